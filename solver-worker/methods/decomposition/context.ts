import type { GridInstance } from '../../model/instance';
import { Random } from '../../model/random';
import { ROUNDING_GAP } from '../findings';
import type { Highs } from '../highs/runtime';
import type { SolveOptions } from '../method';
import type { Pricer, Pricing } from '../pricing/pricer';
import type { Problem } from '../pricing/problem';
import type { Progress } from '../progress';
import type { Draft } from './assignment';
import { hasFewCosts } from './moves';

/** What starting any solve takes. */
const FIRST_TICKS = 2e6;
const TICKS_PER_PASS = 2000;

/** What every part of one search works with. */
export class SearchContext {
  readonly cutoffs: Cutoffs;
  readonly random: Random;
  readonly cells: number;
  /** Then offers tie in bulk, which suits the move model and not the knapsacks. */
  readonly hasFewCosts: boolean;
  /** The pricing of the incumbent's set, if this search found it. */
  incumbentPricing: Pricing | null = null;
  private deadline = Infinity;
  private charged = FIRST_TICKS;

  constructor(
    readonly instance: GridInstance,
    readonly options: SolveOptions,
    readonly progress: Progress,
    readonly pricer: Pricer,
    readonly highs: Highs,
  ) {
    this.cutoffs = new Cutoffs(pricer.problem, progress, options.gap);
    this.hasFewCosts = hasFewCosts(pricer.problem);
    this.random = new Random(options.seed);
    this.cells = pricer.problem.clients * pricer.problem.products.length;
  }

  /** The work so far, at about 10 ns a tick. Effort is never set in seconds, so that a run repeats. */
  get ticks(): number {
    return this.charged + this.pricer.passes * this.ticksPerPass;
  }

  private get ticksPerPass(): number {
    return this.cells / 2 + 10 * this.pricer.problem.products.length ** 2 + TICKS_PER_PASS;
  }

  /** Makes all work stop after this many more ticks. */
  allow(ticks: number): void {
    this.deadline = this.ticks + ticks;
    this.pricer.mostPasses = this.pricer.passes + ticks / this.ticksPerPass;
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

/** Keeps a bound that is a whole number from rounding down past it. */
const ROUNDING_MARGIN = 1e-6;
/** Once the gap is proven, a little more work aims at this share of it. */
const POLISHED_SHARE = 0.01;

/** Says, in the problem's unit, which bounds still matter beside the best plan so far. */
class Cutoffs {
  private readonly profitsAreWhole: boolean;

  constructor(
    private readonly problem: Problem,
    private readonly progress: Progress,
    private readonly gap: number,
  ) {
    const wholeFixedCosts = problem.products.every(({ fixedCost }) => Number.isInteger(fixedCost));
    this.profitsAreWhole = problem.unit.dividesOffers && wholeFixedCosts;
  }

  get incumbent(): number {
    return this.progress.findings.profit / this.problem.unit.size;
  }

  /** A bound at or below this proves the best plan to be within the gap. */
  get proven(): number {
    return this.provenBeside(this.incumbent);
  }

  /** Whether the published bound proves it. */
  get isGapProven(): boolean {
    return this.progress.findings.bound / this.problem.unit.size <= this.proven;
  }

  /** A bound at or below this leaves nothing worth looking for. */
  get cutoff(): number {
    return this.cutoffBeside(this.incumbent);
  }

  provenBeside(profit: number): number {
    return this.within(this.gap, profit);
  }

  cutoffBeside(profit: number): number {
    return this.within(this.gap * POLISHED_SHARE, profit);
  }

  /** Publishes a bound on every plan that is better than the best so far. */
  publish(bound: number): void {
    const rounded = this.roundDown(bound) * this.problem.unit.size;
    this.progress.tighten(Math.max(rounded, this.progress.findings.profit));
  }

  /** The highest profit that a bound on one set leaves possible. */
  roundDownFor(weights: Float64Array, bound: number): number {
    if (!this.problem.unit.dividesOffers) return this.roundDown(bound);
    const fixedCost = this.fixedCostOf(weights);
    return this.roundDown(Math.floor(bound + fixedCost + ROUNDING_MARGIN) - fixedCost);
  }

  /** The highest bound on one set that `roundDownFor` takes to `threshold` or below. */
  roundUpFor(weights: Float64Array, threshold: number): number {
    if (!this.problem.unit.dividesOffers || threshold < 0) return threshold;
    const fixedCost = this.fixedCostOf(weights);
    const whole = Math.floor(threshold + fixedCost) + 1 - 2 * ROUNDING_MARGIN - fixedCost;
    return Math.max(threshold, whole);
  }

  private fixedCostOf(weights: Float64Array): number {
    return this.problem.products.reduce((sum, each, j) => sum + weights[j] * each.fixedCost, 0);
  }

  private roundDown(bound: number): number {
    // The hurdle keeps every plan's profit at or above 0.
    if (bound < -ROUNDING_MARGIN) return -Infinity;
    if (this.profitsAreWhole) return Math.floor(bound + ROUNDING_MARGIN);
    return bound <= ROUNDING_MARGIN ? 0 : bound;
  }

  private within(gap: number, profit: number): number {
    if (profit === -Infinity) return -2 * ROUNDING_MARGIN;
    const allowed = Math.max(Math.min(gap, 1) * (1 - ROUNDING_MARGIN), ROUNDING_GAP / 2);
    const noBetter = this.profitsAreWhole
      ? Math.round(profit) + 1 - 2 * ROUNDING_MARGIN
      : ROUNDING_MARGIN;
    return Math.max(profit / (1 - allowed), noBetter);
  }
}
