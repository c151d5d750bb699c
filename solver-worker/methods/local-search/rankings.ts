import type { GridInstance } from '../../model/instance';
import { sharedInt32, sharedUint8 } from '../../model/shared-array';
import { sortByKey } from './sort-by-key';

export const COST_BANDS = 8;

/** The clients who may get one product, 13 bytes each, on shared memory. */
export interface Ranking {
  /** By falling ratio of margin to cost, and then by falling margin. */
  readonly byRatio: Int32Array;
  /** How many at the top of `byRatio` have a positive margin. */
  readonly profitable: number;
  /** By rising cost, and then as in `byRatio`. */
  readonly byCost: Int32Array;
  readonly leastCost: number;
  /** Per client: its band of similar costs. Up to `COST_BANDS` distinct costs get one each. */
  readonly costBand: Uint8Array;
  /**
   * Per client: its margin in single precision, or -Infinity if it may not get the product. Scans
   * pick their candidates by this, since it stays in the cache and the instance's rows do not.
   */
  readonly roughMargin: Float32Array;
}

export function rankClients(instance: GridInstance, poll: () => void): Ranking[] {
  return instance.forced.map((_, product) => rankFor(instance, product, poll));
}

function rankFor(instance: GridInstance, product: number, poll: () => void): Ranking {
  const { clients, products, returns, eligible, contactLimit } = instance;
  const cost = new Float64Array(clients);
  const margin = new Float64Array(clients).fill(-Infinity);
  const allowed: number[] = [];
  let profitable = 0;
  for (let client = 0, cell = product; client < clients; client++, cell += products) {
    if (!eligible[cell] || contactLimit[client] === 0) continue;
    allowed.push(client);
    cost[client] = instance.cost[cell];
    margin[client] = returns[cell] - cost[client];
    if (margin[client] > 0) profitable++;
  }
  const sort = (items: ArrayLike<number>, keyOf: (client: number) => number) => {
    poll();
    return sortByKey(items, keyOf);
  };
  const byMargin = sort(allowed, (client) => -margin[client]);
  const byRatio = toShared(sort(byMargin, (client) => -margin[client] / cost[client]));
  const byCost = toShared(sort(byRatio, (client) => cost[client]));
  const leastCost = allowed.reduce((least, client) => Math.min(least, cost[client]), Infinity);
  const roughMargin = new Float32Array(sharedInt32(clients).buffer);
  roughMargin.set(margin);
  return { byRatio, profitable, byCost, leastCost, costBand: bandsOf(cost, byCost), roughMargin };
}

function bandsOf(cost: Float64Array, byCost: Int32Array): Uint8Array {
  let distinct = 0;
  const levels = byCost.map((client, at) =>
    at > 0 && cost[client] === cost[byCost[at - 1]] ? distinct - 1 : distinct++,
  );
  const bands = sharedUint8(cost.length);
  byCost.forEach((client, at) => (bands[client] = (levels[at] * COST_BANDS) / distinct));
  return bands;
}

export function toShared(clients: Int32Array): Int32Array {
  const shared = sharedInt32(clients.length);
  shared.set(clients);
  return shared;
}
