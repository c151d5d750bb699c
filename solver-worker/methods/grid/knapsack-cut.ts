// Where each product makes only a few offers, linear cuts overrate every set alike, and the master
// would try them all. This cut values each product by its exact knapsack instead.
import { Bundle } from './knapsacks/bundle';
import { Knapsack } from './knapsacks/knapsack';
import { Lagrangian } from './knapsacks/lagrangian';
import { Node } from './knapsacks/node';
import type { Pricing } from './pricing/price-search';
import { valueAt, type Cut, type ProductMaster } from '../branch-and-price/product-master';
import { FORBIDDEN } from './pricing/problem';
import { relaxedMax } from '../tolerance';
import { GridDraft } from './plans/grid-draft';
import type { GridContext } from './grid-context';
import { describeCore } from './plans/core';
import { CUTS } from './tuning';

/** Of the set's bound, for each knapsack. */
const TOLERANCE = 1e-7;

/** Gives the master such cuts on a small campaign, once prices have misled it about a few sets. */
export class KnapsackCuts {
  private sets = 0;

  constructor(
    private readonly context: GridContext,
    private readonly master: ProductMaster,
  ) {}

  /** Gives the cut's bound on the priced set, if one is due. */
  tighten(pricing: Pricing): number {
    const { cells, hasFewCosts, cutoff } = this.context;
    const isDue = ++this.sets > CUTS.setsBeforeKnapsacks && pricing.bound > cutoff.proven;
    if (!isDue || hasFewCosts || cells > CUTS.mostCellsForKnapsacks) return Infinity;
    const cut = knapsackCut(this.context, pricing);
    this.master.addCut(cut);
    return valueAt(cut, pricing.weights);
  }
}

/** Valid for every set, and tightest at the priced one. */
export function knapsackCut(context: GridContext, pricing: Pricing): Cut {
  const { problem } = context.pricer;
  const { clients, products, limits, hurdle } = problem;
  const draft = new GridDraft(
    problem,
    [...products.keys()].filter((j) => pricing.weights[j] === 1),
  );
  const { limitPrices, hurdlePrice } = priceLimits(context, draft, pricing);
  const spendFactor = 1 + hurdlePrice * (1 + hurdle);
  const tolerance = TOLERANCE * Math.abs(pricing.bound);

  const knapsack = new Knapsack(clients);
  const terms = Float64Array.from(products, ({ budget, minOffers, fixedCost }, product) => {
    let size = 0;
    for (let client = 0; client < clients; client++) {
      if (draft.returnOf(client, product) === FORBIDDEN) continue;
      const cost = draft.costOf(client, product);
      const gain = (1 + hurdlePrice) * draft.returnOf(client, product);
      knapsack.values[size] = gain - spendFactor * cost - limitPrices[client];
      knapsack.costs[size++] = cost;
    }
    knapsack.solve({
      size,
      budget: relaxedMax(budget),
      least: minOffers,
      floor: -Infinity,
      tolerance,
    });
    return relaxedMax(Math.max(knapsack.bound, -Number.MAX_VALUE / 2)) - spendFactor * fixedCost;
  });
  context.charge(knapsack.work);

  const constant = relaxedMax(limitPrices.reduce((sum, price, i) => sum + price * limits[i], 0));
  // No plan loses money, so a term need go no lower than takes every set below 0.
  const most = terms.reduce((sum, term) => sum + Math.max(term, 0), constant);
  return { constant, terms: terms.map((term) => Math.max(term, -2 * most - 1)) };
}

/** The prices that bound the empty draft's set the lowest. */
function priceLimits(context: GridContext, draft: GridDraft, pricing: Pricing) {
  const { clients, products } = draft.problem;
  const everyOffer = [...draft.taken.keys()].filter((cell) => {
    const [client, product] = [Math.floor(cell / products.length), cell % products.length];
    return pricing.weights[product] === 1 && draft.returnOf(client, product) !== FORBIDDEN;
  });
  const core = describeCore(draft, everyOffer, pricing);
  const bundle = new Bundle(core.problem, new Lagrangian(core.problem));
  const root = Node.root(core.problem, pricing.bound);
  bundle.tighten(root, {
    mostRounds: CUTS.knapsackRounds,
    cutoff: () => -1,
    shouldStop: () => context.shouldStop(),
    onPlan() {},
  });
  context.charge(bundle.work + 20 * everyOffer.length);

  const limitPrices = new Float64Array(clients);
  core.clients.forEach((client, row) => (limitPrices[client] = root.prices[row]));
  return { limitPrices, hurdlePrice: root.prices[core.clients.length] / core.hurdleScale };
}
