import type { Plan } from './plan';

/** `optimal` means that a valid bound puts the plan within the requested gap of the best. */
export type Status = 'optimal' | 'feasible' | 'infeasible';

/** What relaxing each rule is worth, in profit, while the plan's products stay open. */
export interface Sensitivities {
  /** Per product: one more unit of budget. 0 for closed products. */
  readonly budget: readonly number[];
  /** Per product: one fewer required offer. 0 for closed products. */
  readonly minimum: readonly number[];
  /** One unit less of the revenue that the hurdle rate requires. */
  readonly hurdle: number;
}

export interface Solution {
  readonly status: Status;
  /** It has passed the checker. Null, like `profit`, only when infeasible. */
  readonly plan: Plan | null;
  readonly profit: number | null;
  /** No plan earns more. Null, like `gap`, when the method proves nothing. */
  readonly bound: number | null;
  readonly gap: number | null;
  /** Null when the method has no prices. */
  readonly sensitivities: Sensitivities | null;
}

/** A solution with the facts of the run that found it. */
export interface RunResult extends Solution {
  /** Solving alone, without reading or starting threads. */
  readonly seconds: number;
  /** Null when the method ended by itself. */
  readonly stoppedBy: 'time-limit' | 'user' | null;
}

/** The share of the bound that the profit falls short of; finite even for the empty plan. */
export function relativeGap(profit: number, bound: number): number {
  return bound > profit && bound > 0 ? (bound - profit) / bound : 0;
}
