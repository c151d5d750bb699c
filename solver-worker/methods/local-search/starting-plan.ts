import type { Findings } from '../findings';
import type { Assignment } from './assignment';
import { OfferSet } from './offer-set';

/** Swaps a newly built plan for the one that the run began with, if that is better. */
export function preferStartingPlan(assignment: Assignment, { plan, profit }: Findings): void {
  if (!plan || (assignment.isFeasible() && assignment.profit >= profit)) return;
  assignment.load(OfferSet.of(assignment.instance, plan));
}
