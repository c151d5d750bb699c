import type { GridInstance } from '../../model/instance';
import { Random } from '../../model/random';
import type { Highs } from '../highs/runtime';
import type { SolveOptions } from '../method';
import type { Pricer, Pricing } from '../pricing/pricer';
import type { Progress } from '../progress';
import type { Draft } from './assignment';
import { Cutoffs } from './cutoffs';

/** What starting any solve takes. */
const FIRST_TICKS = 2e6;
const TICKS_PER_PASS = 2000;

/** What every part of one search works with. */
export class SearchContext {
  readonly cutoffs: Cutoffs;
  readonly random: Random;
  readonly cells: number;
  /** The pricing of the incumbent's set, if this search found it. */
  incumbentPricing: Pricing | null = null;
  /** In ticks. */
  deadline = Infinity;
  private charged = FIRST_TICKS;

  constructor(
    readonly instance: GridInstance,
    readonly options: SolveOptions,
    readonly progress: Progress,
    readonly pricer: Pricer,
    readonly highs: Highs,
  ) {
    this.cutoffs = new Cutoffs(pricer.problem, progress, options.gap);
    this.random = new Random(options.seed);
    this.cells = pricer.problem.clients * pricer.problem.products.length;
  }

  /** The work so far, at about 10 ns a tick. Effort is never set in seconds, so that a run repeats. */
  get ticks(): number {
    const { passes, problem } = this.pricer;
    const perPass = this.cells / 2 + 10 * problem.products.length ** 2 + TICKS_PER_PASS;
    return this.charged + passes * perPass;
  }

  charge(ticks: number): void {
    this.charged += ticks;
  }

  shouldStop(): boolean {
    return this.ticks >= this.deadline || this.progress.shouldStop();
  }

  /** Hands the draft to the checker, if it would be the incumbent. */
  submit(draft: Draft, pricing: Pricing): void {
    const before = this.cutoffs.incumbent;
    if (!(draft.feasibleProfit - before > 1e-12 * Math.abs(draft.profit))) return;
    this.charge(this.instance.cost.length);
    this.progress.submit(draft.toPlan(this.instance));
    if (this.cutoffs.incumbent > before) this.incumbentPricing = pricing;
  }
}
