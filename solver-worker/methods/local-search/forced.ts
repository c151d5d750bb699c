import { isAffordable } from '../../model/affordability';
import type { GridInstance } from '../../model/instance';
import { topUp, type Recruiter } from './greedy';
import { squeezeIn } from './relief';
import { rescue } from './rescue';
import type { Search } from './search';

/** The impossible scenarios that show without a search. */
export function forcesTheImpossible(instance: GridInstance): boolean {
  const isForced = (product: number) => instance.forced[product] === 'open';
  return (
    instance.pairs.some((pair) => pair.every(isForced)) ||
    instance.forced.some((_, product) => isForced(product) && !isAffordable(instance, product))
  );
}

/** Begins a plan with the forced products alone, each at its minimum where a way is found. */
export function beginWithForced(search: Search, recruit: Recruiter = topUp): void {
  const { assignment } = search;
  assignment.clear();
  for (const product of assignment.openProducts()) {
    for (const attempt of [recruit, rescue, squeezeIn]) {
      if (assignment.isComplete(product)) break;
      assignment.withdrawAll(product);
      attempt(search, product);
    }
  }
}
