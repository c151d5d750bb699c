import type { Instance } from '../../solver-worker/model/instance';

/** From here on, a run gains from having every core, and its memory is worth freeing at once. */
const LARGE_CELLS = 1_000_000;

export function isLarge({ clients, products }: Pick<Instance, 'clients' | 'products'>): boolean {
  return clients * products >= LARGE_CELLS;
}
