import quickselect from 'quickselect';
import type { Instance } from './instance';

/**
 * The costs of a product's offers to the clients who may get it. Those of its minimum quantity's
 * cheapest offers come first, and the dearest of them last among those.
 */
export function costsCheapestFirst(instance: Instance, product: number): Float64Array {
  const { clients, products, cost, eligible, contactLimit } = instance;
  const costs = new Float64Array(clients);
  let count = 0;
  for (let client = 0, cell = product; client < clients; client++, cell += products) {
    if (eligible[cell] && contactLimit[client] > 0) costs[count++] = cost[cell];
  }
  const needed = instance.minOffers[product];
  // Its types ask for a plain array, but it only indexes.
  if (needed > 0 && needed <= count)
    quickselect(costs as unknown as number[], needed - 1, 0, count - 1);
  return costs.subarray(0, count);
}

/** What a product's minimum quantity costs at least; infinite if too few clients may get it. */
export function cheapestMinimumCost(instance: Instance, product: number): number {
  const costs = costsCheapestFirst(instance, product);
  const needed = instance.minOffers[product];
  if (costs.length < needed) return Infinity;
  return costs.subarray(0, needed).reduce((total, value) => total + value, 0);
}

/** False when no plan can open the product, whatever the others do. */
export function isAffordable(instance: Instance, product: number): boolean {
  return cheapestMinimumCost(instance, product) <= instance.budget[product] * (1 + 1e-10);
}
