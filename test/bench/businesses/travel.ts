import { dateOf, groupsOf, rounded, score, upTo, type Business } from './business';

const TRIPS = [
  { name: 'Mallorca', kind: 'beach', price: 900 },
  { name: 'Crete', kind: 'beach', price: 1100 },
  { name: 'Antalya', kind: 'beach', price: 750 },
  { name: 'Lisbon', kind: 'city', price: 520 },
  { name: 'Rome', kind: 'city', price: 580 },
  { name: 'Fjords', kind: 'cruise', price: 2600 },
  { name: 'Adriatic', kind: 'cruise', price: 2100 },
];
const DEPARTURES = ['early', 'peak', 'late'];
/** Tuesdays, for nine weeks. */
const SENDING_DAYS = upTo(9).map((week) => 5 + 7 * week);

/**
 * A tour operator seeks the most revenue at a given cost of sales. Each trip and departure has only
 * so many seats, and chartered seats that stay empty cost money. A household books together, so it
 * gets no mixed messages. Brochures go out on two days only. The empty plan is allowed.
 */
export const travel: Business = (files, clients, draw) => {
  const addProduct = files.start('products', 'Product,Kind,Seats,Chartered');
  for (const { name, kind } of TRIPS) {
    const seats = clients * draw.between(0.0008, 0.002);
    addProduct(name, kind, rounded(seats, 3), rounded(0.8 * seats, 3));
  }
  addProduct('Suite upgrade', 'extra', '', '');
  const addClient = files.start('clients', 'Client ID,Household,Tier');
  const addOffer = files.start(
    'offers',
    'Client ID,Product,Channel,Date,Departure,Cost,Probability,Value',
  );
  const addContact = files.start('history', 'Client ID,Date,Product,Channel');
  const addPause = files.start('do-not-contact', 'Client ID,From,To');
  for (const [members, household] of groupsOf(clients, () => draw.pick([1, 1, 2, 2, 2, 3]))) {
    const purse = Math.min(0.7 * draw.pareto(2.2), 15);
    const [wishes, hasChildren] = [draw.sample(TRIPS, 3), draw.chance(0.35)];
    const tier = purse > 1.4 ? 'gold' : 'standard';
    for (const id of members) {
      addClient(id, `H${household}`, tier);
      const interest = 0.004 * draw.logNormal(0.8);
      for (const { name, kind, price } of wishes) {
        const liking = interest * draw.logNormal(0.5);
        for (const departure of hasChildren ? ['peak'] : draw.sample(DEPARTURES, 2)) {
          const value = Math.round(price * purse * (departure === 'peak' ? 1.35 : 1));
          const offerBy = (channel: string, day: number, cost: number, lift: number) => {
            const booking = score(liking * lift * (1 - day / 150));
            addOffer(id, name, channel, dateOf(day), departure, cost, booking, value);
          };
          for (const day of draw.sample(SENDING_DAYS, 2)) offerBy('email', day, 0.02, 0.4);
          offerBy('mail', draw.pick([5, 33]), 2.8, 1.6);
          if (tier === 'gold' || kind === 'cruise')
            offerBy('call', draw.pick(SENDING_DAYS), 9, 3.5);
        }
      }
      if (wishes.some(({ kind }) => kind === 'cruise')) {
        const [day, value] = [draw.pick(SENDING_DAYS), Math.round(600 * purse)];
        addOffer(id, 'Suite upgrade', 'email', dateOf(day), '', 0.02, score(interest), value);
      }
      if (draw.chance(0.4)) {
        const channel = draw.pick(['email', 'email', 'mail']);
        addContact(id, dateOf(-draw.integer(1, 28)), draw.pick(TRIPS).name, channel);
      }
      if (draw.chance(0.06)) addPause(id, dateOf(0), dateOf(draw.integer(7, 40)));
    }
  }
  files.settings({ Goal: 'return' });
  files.table('conflicts', [
    {
      Rule: 'No beach deal after a cruise',
      'First Kind': 'cruise',
      'Then Kind': 'beach',
      'Days apart': 21,
      Per: 'Household',
    },
    {
      Rule: 'Call or write',
      'First Channel': 'call',
      'Then Channel': 'mail',
      Per: 'Household; month',
    },
  ]);
  files.table('only-with', [
    { Rule: 'Upgrade a cruise', 'First Kind': 'cruise', 'Then Kind': 'extra', 'Days apart': 28 },
  ]);
  const seatsSold = { Measure: 'responses', Per: 'Product; Departure' };
  files.table('rules', [
    { Rule: 'Cost of sales', Measure: 'spend / return', Max: 0.04 },
    { Rule: 'Seats', ...seatsSold, Max: 'Seats', Kind: 'not extra' },
    { Rule: 'Fill the charters', ...seatsSold, Min: 'Chartered', Penalty: 300, Kind: 'beach' },
    { Rule: 'Fatigue', Per: 'client', Max: 2, 'Within days': 21 },
    { Rule: 'One brochure', Per: 'Household', Max: 1, Channel: 'mail' },
    { Rule: 'Advisers', Per: 'week', Max: Math.ceil(0.005 * clients), Channel: 'call' },
  ]);
};
