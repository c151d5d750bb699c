import type { GridInstance } from '../../model/instance';
import type { Findings } from '../findings';
import { Assignment } from '../local-search/assignment';
import { sweepExchanges } from '../local-search/exchange-sweep';
import { beginWithForced, forcesTheImpossible } from '../local-search/forced';
import { fill, openGreedily, recruitFirst, recruitToBudget } from '../local-search/greedy';
import { Incumbent, preferStartingPlan } from '../local-search/incumbent';
import { transfer, transferGain } from '../local-search/moves';
import { rankClients } from '../local-search/rankings';
import { sweepReplacements } from '../local-search/replace-sweep';
import { pollFor, untilStopped, type Search } from '../local-search/search';
import { sortByKey } from '../local-search/sort-by-key';
import { hasRisen, holdersOf, NO_LIMITS, outsidersOf } from '../local-search/sweep';
import type { Method } from '../method';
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

/**
 * Withdraws the poorest offers of products above their minimum, for better offers of other
 * products: to the client so freed, or else to one who was free already.
 */
function sweepTransfers(search: Search): void {
  const { assignment, rankings } = search;
  const open = assignment.openProducts();
  for (const from of open) {
    for (const to of open) {
      if (assignment.shortfall(from) >= 0) break;
      if (to === from || !assignment.affords(to, rankings[to].leastCost)) continue;
      transferBetween(search, from, to);
    }
  }
}

function transferBetween(search: Search, from: number, to: number): void {
  const { assignment } = search;
  const improves = (first: number, second: number) => {
    const move = { first, from, second, to };
    const isGain = transferGain(assignment, move) > 0;
    if (isGain) transfer(assignment, move);
    return isGain;
  };
  const holders = sortByKey(holdersOf(search, from), (client) => assignment.margin(client, from));
  const outsiders = outsidersOf(search, to);
  const kept = holders.filter((holder) => !improves(holder, holder));
  let poorest = 0;
  for (const outsider of outsiders) {
    if (poorest < kept.length && improves(kept[poorest], outsider)) poorest++;
  }
}
