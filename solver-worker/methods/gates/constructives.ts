import { fill } from '../local-search/fill';
import { beginWithForced } from '../local-search/forced';
import {
  openGreedily,
  recruitFirst,
  recruitToBudget,
  type Recruiter,
} from '../local-search/greedy';
import { rescue } from '../local-search/rescue';
import type { Search } from '../local-search/search';
import type { GatesSearch } from './gates-search';
import { overbookAndRepair } from './overbook';
import { recruitFromPool } from './random-recruiters';

const MOST_RANDOM_ATTEMPTS = 20;

/** Those of the first starts. The rest are randomised. */
const FIXED_CONSTRUCTIVES = [
  (search: Search) => buildGreedily(search, recruitFirst),
  overbookAndRepair,
  (search: Search) => buildGreedily(search, recruitToBudget),
];

/** Builds the first plan of a start, counted from 0. */
export function construct(search: GatesSearch, start: number): void {
  const { assignment, random } = search;
  if (start < FIXED_CONSTRUCTIVES.length) {
    FIXED_CONSTRUCTIVES[start](search);
    if (assignment.isFeasible()) return;
  }
  for (let attempt = 0; attempt < MOST_RANDOM_ATTEMPTS; attempt++) {
    buildGreedily(search, recruitFromPool(random));
    if (assignment.isFeasible() && assignment.profit > 0) return;
  }
}

/** Builds a plan from the forced products and the best of `products`, or of all. */
export function buildGreedily(search: Search, recruit: Recruiter, products?: number[]): void {
  beginWithForced(search, recruit);
  // The last pass finds products that only cover their fixed cost well above their minimum.
  for (const pass of [recruit, rescue, recruitToBudget]) openGreedily(search, pass, products);
  fill(search);
}
