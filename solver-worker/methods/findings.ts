import { UserError } from '../model/errors';
import type { Plan } from '../model/plan';
import { relativeGap, type Sensitivities, type Solution } from '../model/solution';

/** The best that a run knows so far. */
export interface Findings {
  readonly plan: Plan | null;
  /** `-Infinity` without a plan, like `objective`. */
  readonly profit: number;
  readonly objective: number;
  /** On the objective. `Infinity` without a bound. */
  readonly bound: number;
  readonly sensitivities: Sensitivities | null;
  /** While there is no plan: what has been tried, and which rules the nearest miss broke. */
  readonly attempts?: readonly string[];
  readonly nearestMiss?: { readonly count: number; readonly messages: readonly string[] };
}

export const NOTHING_YET: Findings = {
  plan: null,
  profit: -Infinity,
  objective: -Infinity,
  bound: Infinity,
  sensitivities: null,
};

/** A gap this small is the rounding of the sums, so it counts as none. */
export const ROUNDING_GAP = 1e-9;

/** Neither a plan nor a proof that there is none. */
export class NoPlanError extends UserError {
  constructor({ attempts = [], nearestMiss }: Pick<Findings, 'attempts' | 'nearestMiss'> = {}) {
    const more = nearestMiss ? nearestMiss.count - nearestMiss.messages.length : 0;
    const sentences = [
      'No plan was found that meets every minimum and opens every forced product, though one may exist.',
      attempts.length > 0 && `The search tried ${new Intl.ListFormat('en').format(attempts)}.`,
      nearestMiss && `The nearest that it came: ${nearestMiss.messages.join(' ')}`,
      more > 0 && `It missed ${more.toLocaleString('en')} more.`,
      'Allow more time, ask for less, or give those rules a Penalty.',
    ];
    super(sentences.filter(Boolean).join(' '));
  }
}

export function concludeFrom(findings: Findings, allowedGap: number): Solution {
  const { plan, profit, objective, sensitivities } = findings;
  const unproven = { plan, sensitivities, bound: null, gap: null };
  if (!plan) {
    if (findings.bound > -Infinity) throw new NoPlanError(findings);
    return { status: 'infeasible', ...unproven, profit: null, objective: null };
  }
  if (findings.bound === Infinity) return { status: 'feasible', ...unproven, profit, objective };
  const bound = relativeGap(objective, findings.bound) <= ROUNDING_GAP ? objective : findings.bound;
  const gap = relativeGap(objective, bound);
  const status = gap <= allowedGap ? 'optimal' : 'feasible';
  return { status, plan, profit, objective, bound, gap, sensitivities };
}
