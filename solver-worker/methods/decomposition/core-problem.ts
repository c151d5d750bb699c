// States a core of a draft in the terms of branch and price.
import type { CoreProblem } from '../branch-and-price/node';
import type { Pricing } from '../pricing/pricer';
import {
  budgetPrice,
  hurdlePrice,
  marginRule,
  minimumPrice,
  type MarginRule,
} from '../pricing/prices';
import type { Draft } from './assignment';
import type { Core } from './core';

/** `cells` says which cell of the draft each of the problem's offers is. */
export function describeCore(draft: Draft, core: Core, { prices }: Pricing) {
  const { open, problem } = draft;
  const products = problem.products.length;
  const byProduct = problem.products.map((): number[] => []);
  const numbers = new Map<number, number>();
  for (const cell of core) {
    const client = Math.floor(cell / products);
    byProduct[cell % products].push(cell);
    if (!numbers.has(client)) numbers.set(client, numbers.size);
  }
  const cells = open.flatMap((product) => byProduct[product]);
  const clients = [...numbers.keys()];
  const room = Float64Array.from([
    ...clients.map((client) => draft.roomOf(client)),
    draft.hurdleSlack(),
  ]);
  const budget = Float64Array.from(open, (product) => draft.unspent(product));
  const minOffers = Float64Array.from(open, (product) => draft.shortfall(product));
  const starts = new Int32Array(open.length + 1);
  const client = new Int32Array(cells.length);
  const [cost, margin, hurdleUse] = [0, 1, 2].map(() => new Float64Array(cells.length));
  let fixedProfit = draft.profit;
  let totalUse = 0;
  open.forEach((product, at) => {
    starts[at + 1] = starts[at] + byProduct[product].length;
    for (let offer = starts[at]; offer < starts[at + 1]; offer++) {
      const source = Math.floor(cells[offer] / products);
      client[offer] = numbers.get(source) ?? 0;
      cost[offer] = draft.costOf(source, product);
      margin[offer] = draft.returnOf(source, product) - cost[offer];
      hurdleUse[offer] = problem.hurdle * cost[offer] - margin[offer];
      totalUse += Math.abs(hurdleUse[offer]);
      if (!draft.has(source, product)) continue;
      room[client[offer]]++;
      room[clients.length] += hurdleUse[offer];
      budget[at] += cost[offer];
      minOffers[at]++;
      fixedProfit -= margin[offer];
    }
  });

  // The hurdle counts in typical offers, so that one step size suits its price and the clients'.
  const scale = totalUse / cells.length || 1;
  room[clients.length] /= scale;
  const rule = marginRule(prices, problem.hurdle);
  const limitPrices = clients.map((each) => limitPrice(draft, rule, each));
  const described: CoreProblem = {
    ...{ starts, client, cost, margin, budget, minOffers, room, fixedProfit },
    budgetPrices: Float64Array.from(open, (product) => prices[budgetPrice(product)]),
    minimumPrices: Float64Array.from(open, (product) => prices[minimumPrice(product)]),
    hurdleUse: hurdleUse.map((use) => use / scale),
    prices: Float64Array.from([...limitPrices, prices[hurdlePrice(products)] * scale]),
  };
  return { cells, problem: described };
}

/** Halfway between the last priced margin that the client's limit lets in and the next. */
function limitPrice(draft: Draft, rule: MarginRule, client: number): number {
  const margins = draft.open
    .map((j) => {
      const gain = rule.returnFactor * draft.returnOf(client, j) + rule.bonuses[j];
      return gain - rule.costFactors[j] * draft.costOf(client, j);
    })
    .filter((margin) => margin > 0)
    .sort((a, b) => b - a);
  const limit = draft.problem.limits[client];
  return margins.length > limit ? (margins[limit - 1] + margins[limit]) / 2 : 0;
}
