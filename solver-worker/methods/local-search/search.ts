import { CancelledError } from '../../model/errors';
import type { Assignment } from './assignment';
import type { OfferSet } from './offer-set';
import type { Ranking } from './rankings';

/** What every operator works on. */
export interface Search {
  readonly assignment: Assignment;
  /** Per product. */
  readonly rankings: readonly Ranking[];
  /** Throws `CancelledError` once it is time to stop. Called between moves, never inside one. */
  readonly poll: () => void;
  /** Offers that topping up and filling must leave out. */
  readonly barred?: OfferSet;
}

/** A pass over all clients and products polls once in this many clients. */
export const CLIENTS_PER_POLL = 4096;

export function pollFor(shouldStop: () => boolean): () => void {
  return () => {
    if (shouldStop()) throw new CancelledError();
  };
}

/** Gives the work's result, or null if a poll ended it. */
export function untilStopped<Result>(work: () => Result): Result | null {
  try {
    return work();
  } catch (error) {
    if (error instanceof CancelledError) return null;
    throw error;
  }
}
