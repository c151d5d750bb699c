import quickselect from 'quickselect';
import type { Instance } from './instance';
import { offersOf } from './offers';

/**
 * For each client who may get the product, the cost of its cheapest offer. Those that its minimum
 * quantity would take come first, and the dearest of them last among those.
 */
export function costsCheapestFirst(instance: Instance, product: number): Float64Array {
  const { clients, products, index, cost, eligible, contactLimit } = instance;
  const costs = new Float64Array(clients);
  let count = 0;
  for (let client = 0, cell = product; client < clients; client++, cell += products) {
    if (contactLimit[client] === 0) continue;
    if (!index) {
      if (eligible[cell]) costs[count++] = cost[cell];
      continue;
    }
    const offers = offersOf(instance, client, product);
    if (offers.length > 0) costs[count++] = Math.min(...offers.map((offer) => cost[offer]));
  }
  const needed = instance.minOffers[product];
  // Its types ask for a plain array, but it only indexes.
  if (needed > 0 && needed <= count)
    quickselect(costs as unknown as number[], needed - 1, 0, count - 1);
  return costs.subarray(0, count);
}

/** What a product's minimum quantity costs at least; infinite if too few clients may get it. */
export function cheapestMinimumCost(instance: Instance, product: number): number {
  const needed = instance.minOffers[product];
  if (needed === 0) return 0;
  const costs = costsCheapestFirst(instance, product);
  if (costs.length < needed) return Infinity;
  return costs.subarray(0, needed).reduce((total, value) => total + value, 0);
}

/** False when no plan can open the product, whatever the others do. */
export function isAffordable(instance: Instance, product: number): boolean {
  const cost = cheapestMinimumCost(instance, product);
  return cost < Infinity && cost <= instance.budget[product] * (1 + 1e-10);
}
