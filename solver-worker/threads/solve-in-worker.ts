import { concludeFrom, NOTHING_YET, type Findings } from '../methods/findings';
import { DEFAULT_OPTIONS } from '../methods/method';
import { CancelledError } from '../model/errors';
import type { RunResult } from '../model/solution';
import type { SolveRequest } from './jobs/solve';
import { assertSolveFits, estimateDataBytes } from './memory';
import type { WorkerPool } from './pool';

export interface SolveUpdate {
  readonly seconds: number;
  readonly profit: number | null;
  /** What `bound` refers to. Absent from the runs that were stored when it was always the profit. */
  readonly objective?: number | null;
  readonly bound: number | null;
}

export interface SolveControls {
  readonly onUpdate?: (update: SolveUpdate) => void;
  readonly signal?: AbortSignal;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

const finiteOrNull = (value: number) => (Number.isFinite(value) ? value : null);

/**
 * Solves on a worker thread. The best plan is kept on this side, so the time limit and Stop hold
 * even when the method, or HiGHS inside it, does not answer.
 */
export async function solveInWorker(
  pool: WorkerPool,
  request: SolveRequest,
  { onUpdate, signal }: SolveControls = {},
): Promise<RunResult> {
  const { instance } = request;
  const { timeLimit, gap } = { ...DEFAULT_OPTIONS, ...request.options };
  assertSolveFits(instance);
  if (signal?.aborted) throw new CancelledError();

  const stop = new AbortController();
  const stopForUser = () => stop.abort('user');
  let best = NOTHING_YET;
  let startedAt: number | undefined;
  let deadline: NodeJS.Timeout | undefined;
  const seconds = () => (performance.now() - (startedAt ?? performance.now())) / 1000;
  const stoppedBy = () => (stop.signal.reason === 'user' ? 'user' : 'time-limit');

  const startClock = () => {
    startedAt = performance.now();
    if (timeLimit === null) return;
    deadline = setTimeout(() => stop.abort(), Math.min(timeLimit * 1000, LONGEST_TIMER_MS));
  };
  const record = (findings: Findings) => {
    best = findings;
    if (startedAt === undefined) startClock();
    const [profit, objective, bound] = [best.profit, best.objective, best.bound].map(finiteOrNull);
    if (best.plan || best.bound < Infinity)
      onUpdate?.({ seconds: seconds(), profit, objective, bound });
  };

  signal?.addEventListener('abort', stopForUser);
  try {
    const result = await pool.run('solve', request, {
      onUpdate: record,
      signal: stop.signal,
      sharedBytes: estimateDataBytes(instance),
    });
    return { ...result, stoppedBy: result.stoppedBy && stoppedBy() };
  } catch (error) {
    // A stop before the first plan has nothing to keep, and is no failure.
    if (signal?.aborted && !best.plan && best.bound > -Infinity) throw new CancelledError();
    if (!(error instanceof CancelledError) || startedAt === undefined) throw error;
    return { ...concludeFrom(best, gap), seconds: seconds(), stoppedBy: stoppedBy() };
  } finally {
    clearTimeout(deadline);
    signal?.removeEventListener('abort', stopForUser);
  }
}
