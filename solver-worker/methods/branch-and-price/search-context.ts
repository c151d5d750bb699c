import { Random } from '../../model/random';
import type { Highs } from '../highs/runtime';
import type { SolveOptions } from '../method';
import type { Progress } from '../progress';
import { Cutoff, type ObjectiveFacts } from './cutoff';

/** What starting any solve takes. */
const FIRST_TICKS = 2e6;

/** What every stage of one solve works with, whichever the pricer. */
export class SearchContext {
  readonly cutoff: Cutoff;
  readonly random: Random;
  private deadline = Infinity;
  private charged = FIRST_TICKS;

  constructor(
    facts: ObjectiveFacts,
    readonly options: SolveOptions,
    readonly progress: Progress,
    readonly highs: Highs,
  ) {
    this.cutoff = new Cutoff(facts, progress, options.gap);
    this.random = new Random(options.seed);
  }

  /** The work so far, at about 10 ns a tick. Effort is never set in seconds, so that a run repeats. */
  get ticks(): number {
    return this.charged;
  }

  charge(ticks: number): void {
    this.charged += ticks;
  }

  /** Makes all work stop after this many more ticks. */
  allow(ticks: number): void {
    this.deadline = this.ticks + ticks;
  }

  shouldStop(): boolean {
    return this.ticks >= this.deadline || this.progress.shouldStop();
  }
}
