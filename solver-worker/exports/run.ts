// What the exports know of a run.
import { checkPlan, type CheckReport } from '../model/checker';
import { UserError } from '../model/errors';
import type { Instance } from '../model/instance';
import type { Plan } from '../model/plan';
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

/** A run without its data: enough to compare it with others. */
export interface RunRecord extends RunHeading {
  readonly result: RunFigures;
}

export interface SolvedRun extends RunHeading {
  /** With the scenario applied. */
  readonly instance: Instance;
  readonly result: RunResult;
}

export interface FailedRun extends RunHeading {
  readonly error: string;
}

export type BatchRun = SolvedRun | RunRecord | FailedRun;

export function headingOf(run: RunHeading): RunHeading {
  const { instanceName, instancePath, method, scenarioName } = run;
  return { instanceName, instancePath, method, scenarioName };
}

export function figuresOf({ status, profit, bound, gap, seconds, stoppedBy }: RunFigures) {
  return { status, profit, bound, gap, seconds, stoppedBy };
}

/** The checker's totals. No plan leaves the program without them. */
export function verifiedTotals(instance: Instance, plan: Plan): CheckReport {
  const report = checkPlan(instance, plan);
  if (report.feasible) return report;
  throw new UserError(
    `The plan breaks a rule, so it was not exported. ${report.violations[0].message}`,
  );
}
