import type { Watch } from '../../model/watch';
import { forEachClient, type ClientSource } from '../draft';

/** A product's offers that have the same cost and return. There are few, however many clients. */
export interface OfferGroup {
  readonly cost: number;
  readonly returns: number;
  count: number;
}

/** Returns are whole and far below this. */
const KEYS_PER_COST = 2 ** 16;

export const keyOf = (cost: number, returns: number) => cost * KEYS_PER_COST + returns;

/** Per product. */
export function groupOffers(source: ClientSource, watch?: Watch): OfferGroup[][] {
  const tallies = Array.from({ length: source.products }, () => new Map<number, OfferGroup>());
  forEachClient(source, watch, (row) =>
    tallies.forEach((groups, product) => {
      const cost = row.cost[product];
      const returns = row.returns[product];
      const group = groups.get(keyOf(cost, returns));
      if (group) group.count++;
      else groups.set(keyOf(cost, returns), { cost, returns, count: 1 });
    }),
  );
  return tallies.map((groups) => [...groups.values()]);
}
