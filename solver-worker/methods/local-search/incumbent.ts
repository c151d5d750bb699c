import type { Findings } from '../findings';
import type { Assignment } from './assignment';
import { OfferSet } from './offer-set';

/** A rise smaller than this share of the profit is the drift of the running totals. */
const DRIFT = 1e-10;

/** The best feasible plan that one search has seen. */
export class Incumbent {
  offers: OfferSet | null = null;
  /** What a plan must earn to be a new best. */
  toBeat = -Infinity;

  constructor(private readonly announce: (offers: OfferSet) => void) {}

  /** Announces the plan, and says so, if it is a new best. */
  consider(assignment: Assignment): boolean {
    const { profit, offers } = assignment;
    if (profit <= this.toBeat || !assignment.isFeasible()) return false;
    this.toBeat = profit + DRIFT * Math.abs(profit);
    this.offers = offers.copy();
    this.announce(this.offers);
    return true;
  }
}

/** Swaps a newly built plan for the one that the run began with, if that is better. */
export function preferStartingPlan(assignment: Assignment, { plan, profit }: Findings): void {
  if (!plan || (assignment.isFeasible() && assignment.profit >= profit)) return;
  assignment.load(OfferSet.of(assignment.instance, plan));
}
