// Businesses whose limits span the whole campaign: its calendar, its mix of clients, or its sales.
import { clientIds, dateOf, rounded, score, Tally, upTo, type Business } from './business';

/** 108 dated offers for each client over a quarter, under rolling windows, conflicts and history. */
export const telecom: Business = (files, clients, draw) => {
  const lines = ['upgrade', 'data', 'tv', 'retain'];
  const channels = [
    { channel: 'sms', cost: 0.04, lift: 0.5 },
    { channel: 'email', cost: 0.01, lift: 0.3 },
    { channel: 'call', cost: 3.5, lift: 2.5 },
  ];
  const addProduct = files.start('products', 'Product,Line');
  const products = upTo(12).map((at) => ({ name: `P${at}`, value: draw.between(60, 240) }));
  products.forEach(({ name }, at) => addProduct(name, lines[at % lines.length]));
  const addOffer = files.start('offers', 'Client ID,Product,Channel,Date,Cost,Expected return');
  const addContact = files.start('history', 'Client ID,Date,Product,Channel');
  const [quarter, lastMonth] = [upTo(91), upTo(30).map((day) => day - 30)];
  for (const id of clientIds(clients)) {
    const [interest, contractEnd] = [draw.logNormal(0.6), draw.pick(quarter)];
    for (const { name, value } of draw.sample(products, 9)) {
      const atBest = 0.012 * value * interest * draw.logNormal(0.6);
      for (const { channel, cost, lift } of channels) {
        for (const day of draw.sample(quarter, 4)) {
          const expected = atBest * lift * (1 - Math.abs(day - contractEnd) / 200);
          addOffer(id, name, channel, dateOf(day), cost, rounded(expected));
        }
      }
    }
    for (const day of draw.sample(lastMonth, draw.integer(0, 2)))
      addContact(id, dateOf(day), draw.pick(products).name, draw.pick(channels).channel);
  }
  files.settings({ 'Total budget': 2 * clients });
  files.table('conflicts', [
    { Rule: 'Quiet', 'First Channel': 'call', 'Then Channel': 'sms; email', 'Days apart': 10 },
    { Rule: 'Just retained', 'First Line': 'retain', 'Then Line': 'upgrade', 'Days apart': 21 },
  ]);
  files.table('rules', [
    { Rule: 'Weekly pressure', Per: 'client', Max: 1, 'Within days': 7 },
    { Rule: 'Monthly pressure', Per: 'client', Max: 3, 'Within days': 30 },
    { Rule: 'Call seldom', Per: 'client', Max: 1, 'Within days': 60, Channel: 'call' },
    { Rule: 'Call centre', Per: 'Date', Max: Math.ceil(0.006 * clients), Channel: 'call' },
    { Rule: 'Text gateway', Max: Math.ceil(0.2 * clients), 'Within days': 7, Channel: 'sms' },
  ]);
};

/** A lender whose plan must mirror its clients by district, age and sex, and not favour the rich. */
export const fairness: Business = (files, clients, draw) => {
  const districts = upTo(Math.min(40, Math.ceil(clients / 50))).map((at) => ({
    district: `D${at}`,
    prosperity: draw.logNormal(0.35),
  }));
  const addClient = files.start('clients', 'Client ID,Band,District,Female,Income');
  const addOffer = files.start('offers', 'Client ID,Product,Cost,Expected return');
  const residents = new Tally();
  for (const id of clientIds(clients)) {
    const { district, prosperity } = draw.pick(districts);
    const [band, isFemale] = [draw.integer(0, 5), draw.chance(0.5)];
    const income = rounded(38 * prosperity * (0.7 + 0.12 * band) * draw.logNormal(0.4), 1);
    residents.add(district);
    addClient(id, `Age${band}`, district, +isFemale, income);
    for (const product of draw.sample(upTo(6), 4)) {
      const taste = 1 + (isFemale ? 0.1 : -0.1) * (product - 3);
      const expected = ((1.5 + product) * taste * income * draw.logNormal(0.6)) / 30;
      const cost = (1 + product) * draw.between(0.8, 1.2);
      addOffer(id, `P${product}`, rounded(cost), rounded(expected));
    }
  }
  const addDistrict = files.start('districts', 'District,Floor,Ceiling');
  for (const [district, count] of residents)
    addDistrict(district, ...[0.9, 1.1].map((leeway) => rounded((leeway * count) / clients, 5)));
  files.settings({ 'Contact limit': 2, 'Total budget': 2 * clients });
  files.table('rules', [
    { Rule: 'By place', Measure: 'share of offers', Per: 'District', Min: 'Floor', Max: 'Ceiling' },
    { Rule: 'By age', Measure: 'share of spend', Per: 'Band', Min: 0.15, Max: 0.19 },
    { Rule: 'By sex', Measure: 'average Female', Per: 'Product', Min: 0.48, Max: 0.52 },
    { Rule: 'By income', Measure: 'average Income', Per: 'Product', Max: 48 },
  ]);
};

/**
 * Ten sales targets, at `ambition` times what a witness plan sells on the same budget. No plan beats
 * the witness in weighted sales less spend, so there is a plan just when `ambition` is at most 1.
 */
export function salesTargets(ambition: number): Business {
  return (files, clients, draw) => {
    const products = upTo(10).map((at) => ({
      name: `P${at}`,
      weight: draw.between(60, 140),
      value: draw.between(40, 400),
    }));
    const addOffer = files.start('offers', 'Client ID,Product,Channel,Cost,Probability,Value');
    const sales = new Tally();
    let budget = 0;
    for (const id of clientIds(clients)) {
      const interest = draw.logNormal(0.5);
      const candidates = draw.sample(products, 5).map(({ name, weight, value }) => {
        const response = 0.02 * interest * draw.logNormal(0.6);
        const ownValue = rounded(value * draw.logNormal(0.5));
        const offerBy = (channel: string, cost: number, probability: number) => {
          addOffer(id, name, channel, cost, probability, ownValue);
          return { name, cost, probability, merit: weight * probability - cost };
        };
        const mail = offerBy('mail', 1.2, score(response));
        const call = offerBy('call', 6.5, score(2.6 * response));
        return call.merit > mail.merit ? call : mail;
      });
      const worthwhile = candidates.filter(({ merit }) => merit > 0);
      for (const chosen of worthwhile.sort((a, b) => b.merit - a.merit).slice(0, 2)) {
        sales.add(chosen.name, chosen.probability);
        budget += chosen.cost;
      }
    }
    files.settings({ 'Contact limit': 2, 'Total budget': rounded(budget) });
    files.table(
      'rules',
      products.map(({ name }) => ({
        Rule: `Sales of ${name}`,
        Measure: 'responses',
        Min: rounded(ambition * sales.of(name), 4),
        Product: name,
      })),
    );
  };
}
