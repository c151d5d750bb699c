import { ROUNDING_GAP } from '../findings';
import type { Problem } from '../pricing/problem';
import type { Progress } from '../progress';

/** Keeps a bound that is a whole number from rounding down past it. */
const WHISKER = 1e-6;
/** Once the gap is proven, a little more work aims at this share of it. */
const POLISHED_SHARE = 0.01;

/** Says, in the problem's unit, which bounds still matter beside the best plan so far. */
export class Standard {
  private readonly profitsAreWhole: boolean;

  constructor(
    private readonly problem: Problem,
    private readonly progress: Progress,
    private readonly gap: number,
  ) {
    const wholeFixedCosts = problem.products.every(({ fixedCost }) => Number.isInteger(fixedCost));
    this.profitsAreWhole = problem.unit.dividesOffers && wholeFixedCosts;
  }

  get bestProfit(): number {
    return this.progress.findings.profit / this.problem.unit.size;
  }

  /** A bound at or below this proves the best plan to be within the gap. */
  get proven(): number {
    return this.within(this.gap, this.bestProfit);
  }

  /** A bound at or below this leaves nothing worth looking for. */
  get cutoff(): number {
    return this.cutoffBeside(this.bestProfit);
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
    const { products, unit } = this.problem;
    if (!unit.dividesOffers) return this.roundDown(bound);
    const fixedCost = products.reduce((sum, each, j) => sum + weights[j] * each.fixedCost, 0);
    return this.roundDown(Math.floor(bound + fixedCost + WHISKER) - fixedCost);
  }

  private roundDown(bound: number): number {
    // The hurdle keeps every plan's profit at or above 0.
    if (bound < -WHISKER) return -Infinity;
    if (this.profitsAreWhole) return Math.floor(bound + WHISKER);
    return bound <= WHISKER ? 0 : bound;
  }

  private within(gap: number, profit: number): number {
    if (profit === -Infinity) return -2 * WHISKER;
    const allowed = Math.max(Math.min(gap, 1) * (1 - WHISKER), ROUNDING_GAP / 2);
    const noBetter = this.profitsAreWhole ? Math.round(profit) + 1 - 2 * WHISKER : WHISKER;
    return Math.max(profit / (1 - allowed), noBetter);
  }
}
