import type { Plan } from './plan';

/** `optimal` means that a valid bound puts the plan within the requested gap of the best. */
export type Status = 'optimal' | 'feasible' | 'infeasible';

/** What one more unit of room is worth to the objective, in a rule that ties clients together. */
export interface RulePrice {
  /** The rule's name. */
  readonly rule: string;
  /** The label of one of its groups; null for the whole campaign. */
  readonly group: string | null;
  readonly side: 'min' | 'max';
  /** Under a window: the first and the last day of the offers that this price is charged to. */
  readonly days?: readonly [first: number, last: number];
  /** Per unit of the rule's shortfall, and never negative. */
  readonly price: number;
}

/** What relaxing each rule is worth to the objective, while the plan's products stay open. */
export interface Sensitivities {
  /** Per product: one more unit of budget. 0 for closed products. */
  readonly budget: readonly number[];
  /** Per product: one fewer required offer. 0 for closed products. */
  readonly minimum: readonly number[];
  /** One unit less of the revenue that the hurdle rate requires. */
  readonly hurdle: number;
  /** The instance's further rules. One within a client or a household has no price. */
  readonly rules?: readonly RulePrice[];
}

export interface Solution {
  readonly status: Status;
  /** It has passed the checker. Null, like `profit` and `objective`, only when infeasible. */
  readonly plan: Plan | null;
  readonly profit: number | null;
  /** The goal less penalties: the profit, unless the campaign says otherwise. */
  readonly objective: number | null;
  /** No plan has a higher objective. Null, like `gap`, when the method proves nothing. */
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

/** How far the objective falls short of the bound, as a share of the larger of their sizes. */
export function relativeGap(objective: number, bound: number): number {
  if (!(bound > objective)) return 0;
  return (bound - objective) / Math.max(Math.abs(bound), Math.abs(objective));
}
