// The two moves that every neighbourhood is made of. Neither opens or closes a product. A gain of
// -Infinity says that the move would break a rule. A toll is charged on each unit of extra cost.
import type { Assignment } from './assignment';

/** `first` holds the product `from`; `second` is to get the product `to`. */
export interface Move {
  readonly first: number;
  readonly from: number;
  readonly second: number;
  readonly to: number;
}

/**
 * A transfer withdraws one offer and makes another. Within one product it replaces a holder, and
 * within one client it switches a product.
 */
export function transferGain(assignment: Assignment, move: Move, toll = 0): number {
  const { first, from, second, to } = move;
  if (first !== second && assignment.room[second] <= 0) return -Infinity;
  if (from !== to && assignment.shortfall(from) >= 0) return -Infinity;
  const cost = assignment.cost(second, to);
  const extraCost = cost - assignment.cost(first, from);
  const gain = assignment.margin(second, to) - assignment.margin(first, from);
  const allowed =
    assignment.affords(to, from === to ? extraCost : cost) &&
    assignment.offers.has(first, from) &&
    assignment.couldSwitchTo(second, to) &&
    assignment.hurdleAllows(gain, extraCost);
  return allowed ? gain - toll * Math.max(extraCost, 0) : -Infinity;
}

export function transfer(assignment: Assignment, { first, from, second, to }: Move): void {
  assignment.add(second, to);
  assignment.remove(first, from);
}

/** What one client's side of an exchange earns. */
export function switchGain(assignment: Assignment, client: number, from: number, to: number) {
  return assignment.margin(client, to) - assignment.margin(client, from);
}

/** In an exchange `first` switches from `from` to `to`, and `second` the other way. */
export function exchangeGain(assignment: Assignment, move: Move, toll = 0): number {
  const { first, from, second, to } = move;
  const extraFrom = assignment.cost(second, from) - assignment.cost(first, from);
  const extraTo = assignment.cost(first, to) - assignment.cost(second, to);
  if (!assignment.affords(from, extraFrom) || !assignment.affords(to, extraTo)) return -Infinity;
  const gain = switchGain(assignment, first, from, to) + switchGain(assignment, second, to, from);
  const allowed =
    assignment.offers.has(first, from) &&
    assignment.offers.has(second, to) &&
    assignment.couldSwitchTo(first, to) &&
    assignment.couldSwitchTo(second, from) &&
    assignment.hurdleAllows(gain, extraFrom + extraTo);
  return allowed ? gain - toll * Math.max(extraFrom + extraTo, 0) : -Infinity;
}

export function exchange(assignment: Assignment, { first, from, second, to }: Move): void {
  transfer(assignment, { first, from, second, to: from });
  transfer(assignment, { first: second, from: to, second: first, to });
}
