import type { FailedRun, SolvedRun } from '../../exports/run';
import type { MethodName } from '../../methods/names';
import { CancelledError, UserError } from '../../model/errors';
import type { Instance } from '../../model/instance';
import { offerCount } from '../../model/offers';
import type { Watch } from '../../model/watch';
import type { WorkerPool } from '../../threads/pool';
import { solveInWorker } from '../../threads/solve-in-worker';
import { failureText } from '../failure';
import type { Settings } from '../solve-flags';
import { describeFraction, describeUpdate, type StatusLine } from '../terminal/status-line';
import type { Source } from './sources';

export type Outcome = SolvedRun | FailedRun;

export interface BatchJob {
  readonly sources: readonly Source[];
  readonly methods: readonly MethodName[];
  /** Its `threads` are for the whole batch. */
  readonly options: Settings;
  readonly open: (path: string, watch: Watch) => Promise<Instance>;
  /** Called as soon as a run ends, though earlier ones may still be running. It may add to it. */
  readonly onSolved?: (run: SolvedRun) => Promise<SolvedRun>;
  readonly pool: WorkerPool;
  readonly status: StatusLine;
  /** Ends the running solves with their best plans, and drops those that have not begun. */
  readonly signal: AbortSignal;
}

/** Below this size, a run on each thread gets more done than all threads on one run. */
const FEW_OFFERS = 250_000;
/** How far reading may get ahead of the oldest run not yet handed on. It bounds the memory. */
const READ_AHEAD = { offers: 2_000_000, runsPerThread: 16 };

interface QueuedRun {
  readonly outcome: Promise<Outcome | null>;
  readonly offers: number;
  ended: boolean;
}

/** Solves every source with every method, several at once, and yields the runs in that order. */
export async function* solveBatch(job: BatchJob): AsyncGenerator<Outcome> {
  const queue = new RunQueue(job);
  for (const source of job.sources) {
    if (job.signal.aborted) break;
    await queue.add(source);
    while (queue.oldestHasEnded() || queue.isFull()) yield* await queue.takeOldest();
  }
  while (!queue.isEmpty()) yield* await queue.takeOldest();
}

class RunQueue {
  private readonly runs: QueuedRun[] = [];
  private readonly threads: ThreadBudget;

  constructor(private readonly job: BatchJob) {
    this.threads = new ThreadBudget(job.options.threads);
  }

  async add(source: Source): Promise<void> {
    const reading = this.read(source);
    const offers = await reading.then(offerCount, () => 0);
    for (const method of this.job.methods) {
      const heading = { ...source, method };
      const outcome = reading
        .then((instance) => this.solve(heading, instance))
        .catch((error: unknown) => {
          if (error instanceof CancelledError) return null;
          const place = error instanceof UserError ? error.fault.place : null;
          return { ...heading, error: failureText(error), place };
        })
        .finally(() => {
          run.ended = true;
          this.job.status.countFinished();
        });
      const run: QueuedRun = { outcome, offers, ended: false };
      this.runs.push(run);
    }
  }

  isEmpty(): boolean {
    return this.runs.length === 0;
  }

  isFull(): boolean {
    const offers = this.runs.reduce((total, run) => total + run.offers, 0);
    const mostRuns = READ_AHEAD.runsPerThread * this.job.options.threads;
    return offers >= READ_AHEAD.offers || this.runs.length >= mostRuns;
  }

  oldestHasEnded(): boolean {
    return this.runs[0]?.ended ?? false;
  }

  /** Empty for a run that was dropped. */
  async takeOldest(): Promise<Outcome[]> {
    const outcome = await this.runs.shift()?.outcome;
    return outcome ? [outcome] : [];
  }

  private read({ instanceName, instancePath }: Source): Promise<Instance> {
    const { status, open, signal } = this.job;
    return status.during(`Reading ${instanceName}`, (show) =>
      open(instancePath, {
        onProgress: (fraction) => show(describeFraction(fraction)),
        stopRequested: () => signal.aborted,
      }),
    );
  }

  private async solve(heading: Source & { method: MethodName }, instance: Instance) {
    const { pool, status, signal, options, onSolved } = this.job;
    const { instanceName, method } = heading;
    const threads = this.threadsFor(instance);
    const request = { instance, method, options: { ...options, threads } };
    const result = await this.threads.spend(threads, () =>
      status.during(`${instanceName} (${method})`, (show) =>
        solveInWorker(pool, request, { signal, onUpdate: (now) => show(describeUpdate(now)) }),
      ),
    );
    const run: SolvedRun = { ...heading, instance, result };
    return (await onSolved?.(run)) ?? run;
  }

  private threadsFor(instance: Instance): number {
    const { sources, methods, options } = this.job;
    if (offerCount(instance) >= FEW_OFFERS) return options.threads;
    return Math.max(1, Math.floor(options.threads / (sources.length * methods.length)));
  }
}

interface Waiter {
  readonly threads: number;
  readonly start: () => void;
}

/** Starts work in the order asked, as soon as enough threads are free for it. */
class ThreadBudget {
  private readonly waiting: Waiter[] = [];

  constructor(private free: number) {}

  async spend<T>(threads: number, work: () => Promise<T>): Promise<T> {
    await new Promise<void>((start) => {
      this.waiting.push({ threads, start });
      this.startWhatFits();
    });
    try {
      return await work();
    } finally {
      this.free += threads;
      this.startWhatFits();
    }
  }

  private startWhatFits(): void {
    while (this.waiting.length > 0 && this.waiting[0].threads <= this.free) {
      const [{ threads, start }] = this.waiting.splice(0, 1);
      this.free -= threads;
      start();
    }
  }
}
