import type { GridInstance } from '../../model/instance';
import { toShared } from '../local-search/rankings';
import { CLIENTS_PER_POLL } from '../local-search/search';
import { sortByKey } from '../local-search/sort-by-key';

/** The orders in which GATeS visits all clients, on shared memory. */
export interface ClientOrders {
  /** By falling variance of return across products. */
  readonly byVariance: Int32Array;
  /** By falling sum of positive margins. */
  readonly byPotential: Int32Array;
}

export function orderClients(instance: GridInstance, poll: () => void): ClientOrders {
  const everyone = new Int32Array(instance.clients).map((_, client) => client);
  const byFalling = (measure: (instance: GridInstance, client: number) => number) =>
    toShared(
      sortByKey(everyone, (client) => {
        if (client % CLIENTS_PER_POLL === 0) poll();
        return -measure(instance, client);
      }),
    );
  return { byVariance: byFalling(varianceOf), byPotential: byFalling(potentialOf) };
}

function varianceOf({ products, returns, eligible }: GridInstance, client: number): number {
  let [count, total, squares] = [0, 0, 0];
  for (let cell = client * products; cell < (client + 1) * products; cell++) {
    if (!eligible[cell]) continue;
    count++;
    total += returns[cell];
    squares += returns[cell] ** 2;
  }
  return count === 0 ? 0 : (count * squares - total ** 2) / count ** 2;
}

function potentialOf({ products, cost, returns, eligible }: GridInstance, client: number): number {
  let total = 0;
  for (let cell = client * products; cell < (client + 1) * products; cell++) {
    if (eligible[cell]) total += Math.max(returns[cell] - cost[cell], 0);
  }
  return total;
}
