import type { Formulation } from '../../formulation/formulation';
import type { Highs } from '../highs/runtime';
import type { Progress } from '../progress';
import type { Ledger } from './ledger';
import type { Team } from './team';

/** What every stage of one solve works with. */
export interface Context {
  readonly formulation: Formulation;
  readonly ledger: Ledger;
  readonly team: Team;
  readonly highs: Highs;
  readonly progress: Progress;
  /** The relative gap that counts as proven. */
  readonly gap: number;
  /** Per linking row: whether it is one of many that each touch few clients. */
  readonly narrow: Uint8Array;
}

/** Keeps the rounding of a bound from taking it just past the gap. */
const GAP_USED = 0.999;
/** In typical offers. */
export const BOUND_ROUNDING = 1e-7;

/** A bound at or below this proves `objective` to be within the gap. */
export function provenBy(
  { gap, ledger, progress }: Context,
  objective = progress.findings.objective,
): number {
  if (objective === -Infinity) return ledger.floor;
  if (gap >= 2) return Infinity;
  return (
    objective +
    Math.max(
      GAP_USED * Math.min(gap, 1) * Math.abs(objective),
      1e-10 * Math.abs(objective),
      (BOUND_ROUNDING * ledger.typicalGain) / 2,
    )
  );
}
