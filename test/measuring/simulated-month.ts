// Months with a known truth: each client's sales with the offer and without it are both drawn.
import { Experiment, liftOf, scaled } from '../../solver-worker/measuring/experiment';
import { HELD_OUT, SENT } from '../../solver-worker/measuring/mailing';
import { Random } from '../../solver-worker/model/random';
import { packTexts } from '../../solver-worker/model/text-column';

const PRODUCTS = ['Loan', 'Card'];
const COST = 0.2;
const idsByCount = new Map();

export function simulateMonth(seed, world = {}) {
  const { clients = 4000, share = 0.1, base = 0.03, added = 0.02, tail = 0.8 } = world;
  const { homeSize = 1, overpromise = 1, pareto = false } = world;
  const random = new Random(seed);
  const normal = () =>
    Math.sqrt(-2 * Math.log(1 - random.fraction())) * Math.cos(2 * Math.PI * random.fraction());
  const meanAmount = pareto ? (20 * tail) / (tail - 1) : 50 * Math.exp(tail ** 2 / 2);
  const amount = () =>
    pareto ? 20 * (1 - random.fraction()) ** (-1 / tail) : 50 * Math.exp(tail * normal());

  const group = new Uint8Array(clients);
  const [amounts, returns] = [0, 1].map(() => new Float64Array(clients));
  const everyone = Int32Array.from({ length: clients }, (_, client) => client);
  let [addedSales, sent, home] = [0, 0, null];
  for (const client of everyone) {
    // A household is held out together, and mostly buys together.
    if (client % homeSize === 0) {
      home = { isHeld: random.fraction() < share, lot: random.fraction(), amount: amount() };
    }
    const own = random.fraction() < 0.8 ? home : { lot: random.fraction(), amount: amount() };
    const uplift = added * random.between(0, 2);
    const sales = (chance) => (own.lot < chance ? own.amount : 0);
    group[client] = home.isHeld ? HELD_OUT : SENT;
    amounts[client] = sales(home.isHeld ? base : base + uplift);
    returns[client] = overpromise * uplift * meanAmount;
    if (home.isHeld) continue;
    sent++;
    addedSales += sales(base + uplift) - sales(base);
  }
  if (!idsByCount.has(clients))
    idsByCount.set(clients, packTexts([...everyone].map((at) => `C${at}`)));
  const mailing = {
    ...{ clientIds: idsByCount.get(clients), group, isStanding: false, traits: [] },
    ...{ fixedCost: 0, days: null },
    household: homeSize > 1 ? everyone.map((client) => Math.floor(client / homeSize)) : null,
    offers: {
      client: everyone,
      product: { names: PRODUCTS, codes: everyone.map((client) => client % 2) },
      channel: { names: [], codes: everyone.map(() => -1) },
      cost: new Float64Array(clients).fill(COST),
      returns,
    },
  };
  const sales = {
    ...{ amounts, isListed: new Uint8Array(clients).fill(1), before: null, window: null },
    ...{ ofOfferedProduct: null, couponColumn: null, notes: [], warnings: [] },
  };
  const spend = sent * COST;
  return {
    ...{ mailing, sales },
    /** What these very clients added, and what such a month adds on average. */
    profit: addedSales - spend,
    meanProfit: sent * added * meanAmount - spend,
  };
}

/** Kinds of month that an interval must hold in. */
export const WORLDS = {
  ordinary: {},
  'no effect': { added: 0 },
  'heavy tails': { tail: 1.6 },
  'heavy tails and no effect': { tail: 1.6, added: 0 },
  'Pareto tails': { pareto: true, tail: 1.7 },
  'rare buyers and a small control group': { base: 0.006, added: 0.006, share: 0.05 },
  households: { homeSize: 4 },
  'households and no effect': { homeSize: 4, added: 0 },
  'an offer that puts clients off': { base: 0.1, added: -0.04 },
  'half held out': { share: 0.5, tail: 1.2 },
};

/** The interval alone, which is quick enough for thousands of months. */
export function realisedIn({ mailing, sales }) {
  const comparison = new Experiment(mailing).compare(sales.amounts);
  const spend = comparison.sent * mailing.offers.cost[0];
  return scaled(liftOf(comparison), comparison.sent, spend);
}

export const covers = ({ low, high }, truth) => low <= truth && truth <= high;
