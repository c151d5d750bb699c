// What is kept of a run to compare it with others, and the published results that it answers to.
import { findReference, type ReferenceResult } from '../formats/reference-csv';
import type { RunResult } from '../model/solution';

export interface RunHeading {
  /** What people call the instance. */
  readonly instanceName: string;
  /** Tells equal names apart, and gives the family and the reference result. */
  readonly instancePath: string;
  readonly method: string;
  readonly scenarioName: string | null;
}

export type RunFigures = Omit<RunResult, 'plan' | 'sensitivities'>;

/** Of a rule with groups: its tightest group's figures, all their shortfall, and its highest price. */
export interface RuleFigures {
  readonly name: string;
  readonly limit: number | null;
  readonly use: number | null;
  readonly shortfall: number | null;
  readonly price: number | null;
}

/** A run without its data: enough to compare it with others. */
export interface RunRecord extends RunHeading {
  readonly result: RunFigures;
  /** What is maximised, in words, where that is not plain profit. */
  readonly goal?: string;
  readonly notes?: readonly string[];
  readonly rules?: readonly RuleFigures[];
}

export function headingOf(run: RunHeading): RunHeading {
  const { instanceName, instancePath, method, scenarioName } = run;
  return { instanceName, instancePath, method, scenarioName };
}

/** A result from before there were other goals has no objective but its profit. */
export function figuresOf(result: Omit<RunFigures, 'objective'> & Partial<RunFigures>): RunFigures {
  const { status, profit, objective = profit, bound, gap, seconds, stoppedBy } = result;
  return { status, profit, objective, bound, gap, seconds, stoppedBy };
}

/** By method. They are for the instance as it is, so a run under a scenario has none. */
export function publishedResults(
  reference: readonly ReferenceResult[],
  { instancePath, scenarioName }: RunHeading,
): ReferenceResult['methods'] {
  return (scenarioName === null && findReference(reference, instancePath)?.methods) || {};
}

export function exactProfit(reference: readonly ReferenceResult[], run: RunHeading): number | null {
  return publishedResults(reference, run).exact?.profit ?? null;
}
