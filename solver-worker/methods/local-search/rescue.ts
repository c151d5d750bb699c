import { topUp } from './greedy';
import { replaceHolders } from './replace-sweep';
import type { Search } from './search';
import { NO_LIMITS } from './sweep';

const MOST_PASSES = 5;

/** For a product that cannot afford its best clients: takes the cheapest, and then trades up. */
export function rescue(search: Search, product: number): void {
  topUp(search, product, search.rankings[product].byCost);
  if (!search.assignment.isComplete(product)) return;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    if (!replaceHolders(search, product, NO_LIMITS)) return;
  }
}
