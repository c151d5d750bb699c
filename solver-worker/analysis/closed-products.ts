import { ExactSums, excessOver } from '../model/check-report';
import type { ProductTotals } from '../model/checker';
import type { Instance } from '../model/instance';
import { goalIsProfit } from '../model/goal';
import { bestOffersOf, contributionCeiling } from './product-ceiling';

/** Why no plan at all can open a product. */
export type Obstacle =
  | { readonly kind: 'too-few-clients' }
  | { readonly kind: 'unaffordable'; readonly cheapestCost: number };

export type ClosedReason =
  | Obstacle
  | { readonly kind: 'forced-out' }
  | { readonly kind: 'cannibal'; readonly rivals: readonly number[] }
  /** Even with every client to itself, it loses at least `leastLoss`. */
  | { readonly kind: 'loses-money'; readonly leastLoss: number }
  /** It cannot reach the hurdle rate alone, so it would need other products to carry it. */
  | { readonly kind: 'below-hurdle' }
  /** It could run, but does not add to the goal. */
  | { readonly kind: 'less-profitable' };

export function obstacleTo(instance: Instance, product: number): Obstacle | null {
  const [needed, budget] = [instance.minOffers[product], instance.budget[product]];
  if (needed === 0) return null;
  const { cost } = bestOffersOf(instance, product);
  if (cost.length < needed) return { kind: 'too-few-clients' };
  if (budget === Infinity) return null;
  const cheapest = new ExactSums(1);
  for (const each of cost.sort().subarray(0, needed)) cheapest.add(0, each);
  const cheapestCost = cheapest.total(0);
  return excessOver(cheapestCost, budget) > 0 ? { kind: 'unaffordable', cheapestCost } : null;
}

/** The most basic reason comes first: one that holds whatever the other products do. */
export function whyClosed(
  instance: Instance,
  totals: readonly ProductTotals[],
  product: number,
): ClosedReason {
  if (instance.forced[product] === 'closed') return { kind: 'forced-out' };
  const obstacle = obstacleTo(instance, product);
  if (obstacle) return obstacle;
  if (bestOffersOf(instance, product).cost.length === 0) return { kind: 'too-few-clients' };

  const rivals = cannibalsOf(instance, product).filter((rival) => totals[rival].open);
  if (rivals.length > 0) return { kind: 'cannibal', rivals };

  const forProfit = goalIsProfit(instance);
  const lossMatters = forProfit || instance.hurdle !== null;
  if (!lossMatters || contributionCeiling(instance, product, instance.hurdle ?? 0) >= 0) {
    return { kind: 'less-profitable' };
  }
  const ceiling = forProfit ? contributionCeiling(instance, product, 0) : 0;
  return ceiling < 0 ? { kind: 'loses-money', leastLoss: -ceiling } : { kind: 'below-hurdle' };
}

function cannibalsOf({ pairs }: Instance, product: number): number[] {
  const members = pairs.filter((pair) => pair.includes(product)).flat();
  return [...new Set(members)].filter((member) => member !== product);
}
