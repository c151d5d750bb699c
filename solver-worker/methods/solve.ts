import type { Instance } from '../model/instance';
import { requireValidRules } from '../model/scope';
import type { RunResult } from '../model/solution';
import { onGrid } from './as-grid';
import { solveByDefault } from './default-method';
import { solveGates } from './gates/gates';
import { DEFAULT_OPTIONS, type Method, type SolveOptions } from './method';
import { solveMilp } from './milp/milp';
import type { MethodName } from './names';
import { Progress, type ProgressListener } from './progress';
import { solveHr1 } from './removal-rules/hr1';
import { solveHr2 } from './removal-rules/hr2';
import { solveTabu } from './tabu/tabu';

const METHODS: Record<MethodName, Method> = {
  decomposition: solveByDefault,
  milp: solveMilp,
  gates: onGrid('gates', solveGates),
  tabu: onGrid('tabu', solveTabu),
  hr1: onGrid('hr1', solveHr1),
  hr2: onGrid('hr2', solveHr2),
};

/** Solves on this thread. Hosts use `solveInWorker`, which can also stop a method by force. */
export async function solve(
  instance: Instance,
  method: MethodName,
  chosenOptions: Partial<SolveOptions> = {},
  listener: ProgressListener = {},
): Promise<RunResult> {
  const options = { ...DEFAULT_OPTIONS, ...chosenOptions };
  requireValidRules(instance);
  const progress = new Progress(instance, options, listener);
  const solution = await METHODS[method](instance, options, progress);
  const cutShort = solution.status === 'feasible' && progress.shouldStop();
  const cause = progress.secondsLeft <= 0 ? 'time-limit' : 'user';
  return { ...solution, seconds: progress.seconds, stoppedBy: cutShort ? cause : null };
}
