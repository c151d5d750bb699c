// One start of GATeS: a first plan, local search, and the genetic algorithm at each stall.
import type { GridInstance } from '../../model/instance';
import { Random } from '../../model/random';
import type { JobContext } from '../../parallel/job';
import type { Findings } from '../findings';
import { Assignment } from '../local-search/assignment';
import { sweepExchanges } from '../local-search/exchange-sweep';
import { Incumbent, preferStartingPlan } from '../local-search/incumbent';
import type { Ranking } from '../local-search/rankings';
import { sweepReplacements } from '../local-search/replace-sweep';
import { pollFor, untilStopped } from '../local-search/search';
import { hasRisen, TabuMemory } from '../local-search/sweep';
import type { ClientOrders } from './client-orders';
import { construct } from './constructives';
import { effortFor } from './effort';
import { individualOf, type GatesSearch } from './individual';
import { Population } from './population';
import { sweepSwitches } from './switch-sweep';

export const STARTS = 8;

/** What all starts have in common. */
export interface Groundwork {
  readonly instance: GridInstance;
  readonly rankings: readonly Ranking[];
  readonly orders: ClientOrders;
  readonly seed: number;
  /** What the run knew when it began. */
  readonly given: Findings;
}

export interface StartRequest extends Groundwork {
  /** From 0. */
  readonly start: number;
  /** Its share of the time, which it overruns only to find a first plan. */
  readonly seconds: number;
}

/** Runs one start, and reports each of its best plans as the bits of an `OfferSet`. */
export function runStart(request: StartRequest, context: JobContext<Int32Array>): void {
  const { instance, rankings, orders, seed, given, start, seconds } = request;
  const deadline = performance.now() + seconds * 1000;
  const assignment = new Assignment(instance);
  const incumbent = new Incumbent((offers) => context.report(offers.bits));
  const isOverdue = () => incumbent.offers !== null && performance.now() >= deadline;
  const poll = pollFor(() => context.stopRequested() || isOverdue());
  const search = { assignment, rankings, orders, poll, random: new Random(seed * STARTS + start) };
  untilStopped(() => {
    construct(search, start);
    if (start === 0) preferStartingPlan(assignment, given);
    improve(search, incumbent);
  });
  incumbent.consider(assignment);
}

const TENURE = 2;
const MOST_IDLE_STALLS = 30;
/** After this many stalls the window widens and the population is rebuilt. */
const STALLS_PER_ERA = 10;
const FIRST_WINDOW = 0.7;
const WINDOW_STEP = 0.1;
const DEPTH_STEP = 0.03;

/** Local search, resumed from a plan of the genetic algorithm each time that it stalls. */
function improve(search: GatesSearch, incumbent: Incumbent): void {
  const { assignment } = search;
  const { clients, products } = assignment.instance;
  const effort = effortFor(assignment.instance);
  const memory = new TabuMemory(products, TENURE);
  let population: Population | undefined;
  // The stalls since the last new best.
  let idle = 0;
  for (let stalls = 0; ; stalls++) {
    const share = FIRST_WINDOW + WINDOW_STEP * Math.floor(idle / STALLS_PER_ERA);
    const before = incumbent.toBeat;
    descend(search, incumbent, memory, Math.ceil(share * clients));
    idle = incumbent.toBeat > before ? 0 : idle + 1;
    if (idle === MOST_IDLE_STALLS || stalls === effort.mostStalls) return;

    const stalled = individualOf(assignment);
    if (!population || stalls % STALLS_PER_ERA === 0) {
      population = new Population(search, effort.population);
    }
    population.admit(stalled);
    population.evolve();
    const next =
      idle === 0 ? population.fittestBesides(stalled) : population.regress(idle * DEPTH_STEP);
    if (next) assignment.load(next.offers);
  }
}

/**
 * The tolls of the first iterations, as shares of the plan's own margin per cost. Without them the
 * first moves met use up the budgets, however little they earn.
 */
const TOLL_SHARES = [1, 0.5, 0.25];

const sum = (values: Float64Array) => values.reduce((total, value) => total + value, 0);

/** Sweeps the three neighbourhoods until the search stalls. */
function descend(
  search: GatesSearch,
  incumbent: Incumbent,
  memory: TabuMemory,
  window: number,
): void {
  const { assignment } = search;
  const spend = sum(assignment.spend);
  const ratio = spend > 0 ? Math.abs(sum(assignment.earnings)) / spend : 0;
  incumbent.consider(assignment);
  for (let iteration = 0; ; iteration++) {
    const limits = { window, memory, toll: ratio * (TOLL_SHARES[iteration] ?? 0) };
    const before = assignment.profit;
    sweepReplacements(search, limits);
    sweepExchanges(search, limits);
    sweepSwitches(search, limits);
    memory.nextIteration();
    incumbent.consider(assignment);
    if (limits.toll === 0 && !hasRisen(before, assignment.profit)) return;
  }
}
