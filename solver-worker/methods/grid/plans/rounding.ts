import type { Pricing } from '../pricing/price-search';
import { budgetPrice, marginRule } from '../pricing/prices';
import type { Problem } from '../pricing/problem';
import type { Scales } from '../pricing/scales';
import { GridDraft } from './grid-draft';

interface CloseCall {
  readonly product: number;
  /** In multiples of the product's typical cost. */
  readonly cost: number;
  /** How much taking the offer would add to the squared drift. */
  readonly addedError: number;
}

/**
 * Rounds the fractional plan of the latest pass. Each close call goes the way that cancels the
 * errors made so far, so every product's count and spend end within a few offers of that plan's.
 */
export function roundPricing(problem: Problem, pricing: Pricing, scales: Scales): GridDraft {
  const { weights, prices, softness } = pricing;
  const open = [...weights.keys()].filter((product) => weights[product] === 1);
  const draft = new GridDraft(problem, open);
  const { returnFactor, costFactors, bonuses } = marginRule(prices, problem.hurdle);
  const countDrift = new Float64Array(weights.length);
  const spendDrift = new Float64Array(weights.length);

  const { cells, layout } = problem;
  const calls: CloseCall[] = [];

  for (let client = 0; client < problem.clients; client++) {
    const threshold = problem.thresholds[client];
    let room = problem.limits[client];
    for (let at = 0, row = 2 * layout.width * client; at < open.length; at++) {
      const product = open[at];
      const gain = returnFactor * cells[row + product] + bonuses[product];
      const excess = gain - costFactors[product] * cells[row + layout.width + product] - threshold;
      if (excess <= -softness / 2) continue;
      const share = excess / softness + 0.5;
      if (share >= 1 && room > 0) {
        draft.set(client, product, true);
        room--;
        continue;
      }
      const cost = draft.costOf(client, product) / scales.perOffer[budgetPrice(product)];
      countDrift[product] -= share;
      spendDrift[product] -= share * cost;
      const addedError = 2 * countDrift[product] + 1 + cost * (2 * spendDrift[product] + cost);
      calls.push({ product, cost, addedError });
    }

    if (calls.length === 0) continue;
    if (calls.length > 1) calls.sort((first, second) => first.addedError - second.addedError);
    for (const { product, cost, addedError } of calls) {
      // A client whose limit has a price must use all of it.
      if (room-- <= 0 || (addedError > 0 && threshold === 0)) break;
      draft.set(client, product, true);
      countDrift[product] += 1;
      spendDrift[product] += cost;
    }
    calls.length = 0;
  }
  return draft;
}
