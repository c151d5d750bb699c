import { UserError } from '../model/errors';
import type { Plan } from '../model/plan';
import { relativeGap, type Sensitivities, type Solution } from '../model/solution';

/** The best that a run knows so far. */
export interface Findings {
  readonly plan: Plan | null;
  /** `-Infinity` without a plan. */
  readonly profit: number;
  /** `Infinity` without a bound. */
  readonly bound: number;
  readonly sensitivities: Sensitivities | null;
}

export const NOTHING_YET: Findings = {
  plan: null,
  profit: -Infinity,
  bound: Infinity,
  sensitivities: null,
};

/** A gap this small is the rounding of the sums, so it counts as none. */
export const ROUNDING_GAP = 1e-9;

/** Neither a plan nor a proof that there is none: only possible with products forced open. */
export class NoPlanError extends UserError {
  constructor() {
    super(
      'No plan was found that opens every forced product, though one may exist. ' +
        'Use the default method, allow more time, or force fewer products open.',
    );
  }
}

export function concludeFrom(findings: Findings, allowedGap: number): Solution {
  const { plan, profit, sensitivities } = findings;
  if (!plan) {
    if (findings.bound > -Infinity) throw new NoPlanError();
    return { status: 'infeasible', plan, profit: null, bound: null, gap: null, sensitivities };
  }
  if (findings.bound === Infinity) {
    return { status: 'feasible', plan, profit, bound: null, gap: null, sensitivities };
  }
  const bound = relativeGap(profit, findings.bound) <= ROUNDING_GAP ? profit : findings.bound;
  const gap = relativeGap(profit, bound);
  const status = gap <= allowedGap ? 'optimal' : 'feasible';
  return { status, plan, profit, bound, gap, sensitivities };
}
