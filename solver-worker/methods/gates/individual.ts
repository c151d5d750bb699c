// What the operators of GATeS work on.
import type { Random } from '../../model/random';
import type { Assignment } from '../local-search/assignment';
import type { OfferSet } from '../local-search/offer-set';
import type { Search } from '../local-search/search';
import type { ClientOrders } from './client-orders';

/** What the operators of one start work on. */
export interface GatesSearch extends Search {
  readonly orders: ClientOrders;
  readonly random: Random;
}

/** A feasible plan in the population. A gene is one client's offers. */
export interface Individual {
  readonly offers: OfferSet;
  readonly open: readonly number[];
  readonly profit: number;
  readonly outlay: number;
}

/** Null if the plan breaks a rule. */
export function individualOf(assignment: Assignment): Individual | null {
  if (!assignment.isFeasible()) return null;
  const { offers, profit, outlay } = assignment;
  return { offers: offers.copy(), open: assignment.openProducts(), profit, outlay };
}

/** Sorts by falling profit. At equal profit, the smaller outlay has the higher return per cost. */
export function fittestFirst(a: Individual, b: Individual): number {
  return b.profit - a.profit || a.outlay - b.outlay;
}
