import type { Findings } from '../../methods/findings';
import { highsRuntime } from '../../methods/highs/runtime';
import type { SolveOptions } from '../../methods/method';
import type { MethodName } from '../../methods/names';
import { solve } from '../../methods/solve';
import type { Instance } from '../../model/instance';
import type { RunResult } from '../../model/solution';
import type { JobContext } from '../../parallel/job';

export interface SolveRequest {
  readonly instance: Instance;
  readonly method: MethodName;
  readonly options?: Partial<SolveOptions>;
}

export async function solveJob(
  { instance, method, options }: SolveRequest,
  { report, stopRequested }: JobContext<Findings>,
): Promise<RunResult> {
  await highsRuntime();
  return solve(instance, method, options, { onImprovement: report, stopRequested });
}
