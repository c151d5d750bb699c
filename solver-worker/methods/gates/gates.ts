import { CancelledError } from '../../model/errors';
import type { GridInstance } from '../../model/instance';
import { copyPlan } from '../../model/plan';
import { JobPool } from '../../parallel/job-pool';
import { concludeFrom } from '../findings';
import { forcesTheImpossible } from '../local-search/forced';
import { OfferSet } from '../local-search/offer-set';
import { rankClients } from '../local-search/rankings';
import { pollFor, untilStopped } from '../local-search/search';
import type { Method } from '../method';
import type { Progress } from '../progress';
import { orderClients } from './client-orders';
import { startsThatFit } from './effort';
import { runStart, STARTS, type Groundwork, type StartRequest } from './start';

/** GATeS, by Müller and others: eight starts of local search with a genetic algorithm. */
export const solveGates: Method<GridInstance> = async (instance, options, progress) => {
  if (forcesTheImpossible(instance)) {
    progress.tighten(-Infinity);
    return progress.conclude();
  }
  const poll = pollFor(() => progress.shouldStop());
  const groundwork = untilStopped(() => ({
    instance,
    rankings: rankClients(instance, poll),
    orders: orderClients(instance, poll),
    seed: options.seed,
    given: progress.findings,
  }));
  if (!groundwork) return progress.conclude();

  // A tie goes to the lowest start, not to the first to report, so threads cannot change the plan.
  let winner = { start: -1, findings: progress.findings };
  const threads = Math.min(options.threads, STARTS, startsThatFit(instance));
  await shareStarts(groundwork, threads, progress, (start, bits) => {
    const plan = new OfferSet(instance, bits).toPlan();
    const profit = progress.submit(plan);
    if (profit === null || profit < winner.findings.profit) return;
    if (profit > winner.findings.profit) winner = { start, findings: progress.findings };
    else if (start < winner.start) {
      winner = { start, findings: { ...winner.findings, plan: copyPlan(plan) } };
    }
  });
  return concludeFrom(winner.findings, options.gap);
};

const STOP_POLL_MS = 10;

type Report = (bits: Int32Array) => void;
type Runner = (request: StartRequest, report: Report) => Promise<void> | void;

/** Runs all starts, `threads` at a time, each with its share of the time that is left. */
async function shareStarts(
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
