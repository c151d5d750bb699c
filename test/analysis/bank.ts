import { instanceOfCampaign } from '../support/tiny-campaigns';

const CLIENTS = [
  { Segment: 'senior', Household: 'h1', Age: 70 },
  { Segment: 'senior', Household: 'h1', Age: 66 },
  { Segment: 'young', Household: 'h2', Age: 25 },
  { Segment: 'young; student', Household: '', Age: 20 },
];
const OFFERS = [
  // Client, product, channel, day, cost, return
  [0, 0, 'call', 1, 4, 14],
  [0, 0, 'mail', 3, 1, 9],
  [0, 1, 'mail', 5, 1, 7],
  [1, 0, 'mail', 3, 1, 6],
  [1, 1, 'call', 1, 4, 3],
  [2, 0, 'call', 1, 4, 13],
  [2, 1, 'mail', 5, 1, 4],
  [3, 1, 'mail', 5, 1, 3],
];

/** Four clients, a Card and a Loan, and eight offers with margins 10, 8, 6, 5, −1, 9, 3 and 2. */
export function bank({ card = {}, loan = {}, limit = null, ...rest } = {}) {
  const product = {
    Family: 'all',
    Minutes: 1,
    budget: Infinity,
    minOffers: 0,
    fixedCost: 0,
    forced: 'free',
  };
  return instanceOfCampaign({
    clients: CLIENTS.map((client) => ({ ...client, limit, Cap: 1 })),
    products: [
      { ...product, Product: 'Card', ...card },
      { ...product, Product: 'Loan', ...loan },
    ],
    offers: OFFERS.map(([client, product, Channel, Date, cost, returns]) => ({
      ...{ client, product, Channel, Date, cost, returns },
      ...{ Probability: 0.5, Risk: 0, eligible: true },
    })),
    history: [],
    ...rest,
  });
}

export const limit = (name, measure, rest) => ({ kind: 'limit', name, measure, ...rest });
export const by = (criterion) => [{ attribute: 'Channel', criterion }];
export const making = (...offers) => ({
  offers: Uint8Array.from(OFFERS, (_, offer) => +offers.includes(offer)),
});
