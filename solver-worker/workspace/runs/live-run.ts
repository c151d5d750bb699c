import { relativeGap } from '../../model/solution';
import type { SolveUpdate } from '../../threads/solve-in-worker';
import type { Run } from '../storage/run';

/** More points than this would not show on a chart. */
const MOST_POINTS = 200;

/** A run under way: how far it is, and the means to stop it. */
export class LiveRun {
  history: Run['history'][number][] = [];
  private goal: string | undefined;
  private readFraction = 0;
  private solvingSince: number | null = null;
  private readonly stopper = new AbortController();
  readonly signal = this.stopper.signal;

  stop(): void {
    this.stopper.abort();
  }

  recordReading(fraction: number): void {
    this.readFraction = fraction;
  }

  /** `goal` is absent where it is the profit. */
  startSolving(goal?: string): void {
    this.goal = goal;
    this.solvingSince = performance.now();
  }

  record(update: SolveUpdate): void {
    if (this.history.length >= MOST_POINTS) {
      this.history = this.history.filter((_, index) => index % 2 === 0);
    }
    this.history.push({ objective: update.profit, ...update });
  }

  snapshot() {
    const { history, readFraction, solvingSince } = this;
    const { profit = null, objective = null, bound = null } = history.at(-1) ?? {};
    const gap = objective === null || bound === null ? null : relativeGap(objective, bound);
    return {
      best: { profit, objective, bound, gap, goal: this.goal },
      history,
      readFraction,
      /** Null while the file is being read. */
      seconds: solvingSince === null ? null : (performance.now() - solvingSince) / 1000,
      stopping: this.signal.aborted,
    };
  }
}
