import type { GridInstance } from '../../model/instance';
import { Random } from '../../model/random';
import type { JobContext } from '../../parallel/job';
import type { Findings } from '../findings';
import { Assignment } from '../local-search/assignment';
import { Incumbent } from '../local-search/incumbent';
import type { Ranking } from '../local-search/rankings';
import { pollFor, untilStopped } from '../local-search/search';
import { preferStartingPlan } from '../local-search/starting-plan';
import type { ClientOrders } from './client-orders';
import { construct } from './constructives';
import { improve } from './improve';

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
