import { clientIds, dateOf, rounded, upTo, type Business } from './business';

const PRODUCTS = upTo(5).map((at) => ({ name: `P${at}`, worth: 2 + at }));
const CHANNELS = [
  { channel: 'email', cost: 0.1, lift: 0.5 },
  { channel: 'sms', cost: 0.3, lift: 0.7 },
  { channel: 'call', cost: 6, lift: 2.5 },
  { channel: 'mail', cost: 1.5, lift: 1.2 },
];
const [YOUNGEST, OLDEST] = [18, 85];

/**
 * A month of 20 offers a client, with so many branch budgets and so many further caps, each on a
 * channel, a product and a span of ages. The offers are the same whatever those two numbers are.
 */
export function manyLimits(branches: number, furtherRules: number): Business {
  return (files, clients, draw) => {
    const addClient = files.start('clients', 'Client ID,Branch,Age');
    const addOffer = files.start('offers', 'Client ID,Product,Channel,Date,Cost,Expected return');
    clientIds(clients).forEach((id, at) => {
      const interest = draw.logNormal(0.5);
      addClient(id, `B${at % branches}`, draw.integer(YOUNGEST, OLDEST));
      for (const { name, worth } of PRODUCTS) {
        const liking = worth * interest * draw.logNormal(0.6);
        for (const { channel, cost, lift } of CHANNELS) {
          const expected = rounded(liking * lift * draw.logNormal(0.3));
          addOffer(id, name, channel, dateOf(draw.integer(0, 29)), cost, expected);
        }
      }
    });
    const caps = upTo(furtherRules).map((at) => {
      const years = draw.integer(5, 20);
      const from = draw.integer(YOUNGEST, OLDEST + 1 - years);
      const ofThatAge = (clients * years) / (OLDEST + 1 - YOUNGEST);
      return {
        Rule: `Cap ${at + 1}`,
        Max: Math.ceil(draw.between(0.05, 0.3) * ofThatAge),
        Channel: draw.pick(CHANNELS).channel,
        Product: draw.pick(PRODUCTS).name,
        Age: `${from} to ${from + years - 1}`,
      };
    });
    const branchBudget = rounded((1.6 * clients) / Math.min(branches, clients));
    files.settings({ 'Total budget': 1.5 * clients });
    files.table('rules', [
      { Rule: 'Pressure', Per: 'client', Max: 2, 'Within days': 14 },
      { Rule: 'Call centre', Per: 'week', Max: Math.ceil(0.02 * clients), Channel: 'call' },
      { Rule: 'Branch budget', Measure: 'spend', Per: 'Branch', Max: branchBudget },
      ...caps,
    ]);
  };
}
