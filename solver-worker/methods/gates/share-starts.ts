import { CancelledError } from '../../model/errors';
import { JobPool } from '../../parallel/job-pool';
import type { Progress } from '../progress';
import { runStart, STARTS, type Groundwork, type StartRequest } from './start';

const STOP_POLL_MS = 10;

type Report = (bits: Int32Array) => void;
type Runner = (request: StartRequest, report: Report) => Promise<void> | void;

/** Runs all starts, `threads` at a time, each with its share of the time that is left. */
export async function shareStarts(
  groundwork: Groundwork,
  threads: number,
  progress: Progress,
  onPlan: (start: number, bits: Int32Array) => void,
): Promise<void> {
  let started = 0;
  const takeTurns = async (run: Runner) => {
    while (started < STARTS && !progress.shouldStop()) {
      const seconds = progress.secondsLeft / Math.ceil((STARTS - started) / threads);
      const start = started++;
      await run({ ...groundwork, start, seconds }, (bits) => onPlan(start, bits));
    }
  };
  const stopRequested = () => progress.shouldStop();
  if (threads === 1) {
    return takeTurns((request, report) => runStart(request, { report, stopRequested }));
  }
  await withWorkers(stopRequested, (run) =>
    Promise.all(Array.from({ length: threads }, () => takeTurns(run))),
  );
}

async function withWorkers(stopRequested: () => boolean, work: (run: Runner) => Promise<unknown>) {
  const pool = new JobPool<{ gatesStart: typeof runStart }>();
  const stop = new AbortController();
  const watcher = setInterval(() => stopRequested() && stop.abort(), STOP_POLL_MS);
  try {
    await work((request, onUpdate) =>
      pool.run('gatesStart', request, { onUpdate, signal: stop.signal }),
    );
  } catch (error) {
    if (!(error instanceof CancelledError)) throw error;
  } finally {
    clearInterval(watcher);
    await pool.close();
  }
}
