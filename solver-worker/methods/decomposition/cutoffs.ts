import { ROUNDING_GAP } from '../findings';
import type { Problem } from '../pricing/problem';
import type { Progress } from '../progress';

/** Keeps a bound that is a whole number from rounding down past it. */
const ROUNDING_MARGIN = 1e-6;
/** Once the gap is proven, a little more work aims at this share of it. */
const POLISHED_SHARE = 0.01;

/** Says, in the problem's unit, which bounds still matter beside the best plan so far. */
export class Cutoffs {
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
