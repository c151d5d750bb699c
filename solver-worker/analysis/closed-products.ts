import { cheapestMinimumCost, isAffordable } from '../model/affordability';
import type { ProductTotals } from '../model/checker';
import type { Instance } from '../model/instance';
import { contributionCeiling } from './product-ceiling';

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
  | { readonly kind: 'less-profitable' };

export function obstacleTo(instance: Instance, product: number): Obstacle | null {
  if (isAffordable(instance, product)) return null;
  const cheapestCost = cheapestMinimumCost(instance, product);
  return cheapestCost === Infinity
    ? { kind: 'too-few-clients' }
    : { kind: 'unaffordable', cheapestCost };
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

  const rivals = cannibalsOf(instance, product).filter((rival) => totals[rival].open);
  if (rivals.length > 0) return { kind: 'cannibal', rivals };

  if (contributionCeiling(instance, product, instance.hurdle) >= 0)
    return { kind: 'less-profitable' };
  const ceiling = contributionCeiling(instance, product, 0);
  return ceiling < 0 ? { kind: 'loses-money', leastLoss: -ceiling } : { kind: 'below-hurdle' };
}

function cannibalsOf({ pairs }: Instance, product: number): number[] {
  const members = pairs.filter((pair) => pair.includes(product)).flat();
  return [...new Set(members)].filter((member) => member !== product);
}
