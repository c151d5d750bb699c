import type { GridInstance } from '../../model/instance';
import type { Findings } from '../findings';
import { Assignment } from '../local-search/assignment';
import { sweepExchanges } from '../local-search/exchange-sweep';
import { fill } from '../local-search/fill';
import { beginWithForced, forcesTheImpossible } from '../local-search/forced';
import { openGreedily, recruitFirst, recruitToBudget } from '../local-search/greedy';
import { Incumbent } from '../local-search/incumbent';
import { rankClients } from '../local-search/rankings';
import { sweepReplacements } from '../local-search/replace-sweep';
import { pollFor, untilStopped, type Search } from '../local-search/search';
import { preferStartingPlan } from '../local-search/starting-plan';
import { hasRisen, NO_LIMITS } from '../local-search/sweep';
import type { Method } from '../method';
import { sweepTransfers } from './transfer-sweep';
import { TabuWalk } from './walk';

/** The published start, and one for products that only pay well above their minimum. */
const RECRUITERS = [recruitFirst, recruitToBudget];
const MOST_IDLE_STEPS = 100;
/** Each step scans every offer, so this keeps a large instance from walking for hours. */
const MOST_CELLS_WALKED = 1e8;

/** The tabu search of Talla Nobibon, Leus and Spieksma. Its start fixes the open products. */
export const solveTabu: Method<GridInstance> = async (instance, _options, progress) => {
  if (forcesTheImpossible(instance)) {
    progress.tighten(-Infinity);
    return progress.conclude();
  }
  const assignment = new Assignment(instance);
  const incumbent = new Incumbent((offers) => progress.submit(offers.toPlan()));
  const given = progress.findings;
  const poll = pollFor(() => progress.shouldStop());
  untilStopped(() => {
    const search = { assignment, poll, rankings: rankClients(instance, poll) };
    start(search, incumbent, given);
    walk(search, incumbent);
  });
  incumbent.consider(assignment);
  return progress.conclude();
};

/** Leaves the search at the best of the local optima below the greedy plans and the given one. */
function start(search: Search, incumbent: Incumbent, given: Findings): void {
  const { assignment } = search;
  for (const recruit of RECRUITERS) {
    beginWithForced(search);
    openGreedily(search, recruit);
    openGreedily(search, recruitToBudget);
    fill(search);
    if (recruit === RECRUITERS[0]) preferStartingPlan(assignment, given);
    descend(search, incumbent);
  }
  if (incumbent.offers) assignment.load(incumbent.offers);
}

function walk(search: Search, incumbent: Incumbent): void {
  const { clients, products } = search.assignment.instance;
  const walker = new TabuWalk(search);
  let stepsLeft = MOST_CELLS_WALKED / (clients * products);
  for (let idle = 0; idle < MOST_IDLE_STEPS && stepsLeft > 0; stepsLeft--) {
    if (!incumbent.offers || !walker.step(incumbent.toBeat)) return;
    idle = incumbent.consider(search.assignment) ? 0 : idle + 1;
  }
}

/** At the best plan every improving move is taken, tabu or not, so sweeps take them in bulk. */
function descend(search: Search, incumbent: Incumbent): void {
  const { assignment } = search;
  let before: number;
  do {
    incumbent.consider(assignment);
    before = assignment.profit;
    sweepReplacements(search, NO_LIMITS);
    sweepExchanges(search, NO_LIMITS);
    sweepTransfers(search);
    fill(search);
  } while (hasRisen(before, assignment.profit));
  incumbent.consider(assignment);
}
