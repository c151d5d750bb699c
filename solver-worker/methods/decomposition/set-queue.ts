import { Agenda } from '../agenda';
import { USUAL_IMBALANCE, type Pricing } from '../pricing/pricer';
import type { SearchContext } from './context';
import type { MasterSolution } from '../product-master';
import type { Relaxation } from './relaxation';
import { knapsackCut } from './knapsack-cut';
import { Planner } from './planner';

/** With whole profits, a bound this exact nearly always rounds down to the same number. */
const WHOLE_TOLERANCE = 0.02;
const RELATIVE_TOLERANCE = 1e-8;
/** A set is sketched only if it may beat the best plan by this share. */
const GAIN_WORTH_A_SKETCH = 0.002;
const SETS_BEFORE_KNAPSACK_CUTS = 2;
const MOST_CELLS_FOR_KNAPSACK_CUTS = 50_000;

/**
 * Takes sets over from the master. A set is priced roughly, then finely, then planned again and
 * again, and each step waits on the agenda until the set's bound is the best one left.
 */
export class SetQueue {
  /** The sets that are priced finely. */
  readonly plans = new Agenda();
  private readonly taken = new Set<string>();
  private refined = 0;

  constructor(
    private readonly context: SearchContext,
    private readonly relaxation: Relaxation,
    private readonly agenda: Agenda,
  ) {}

  /** How many sets have been taken. */
  get count(): number {
    return this.taken.size;
  }

  /**
   * Whether it is the turn of `plans`. They go first within half the gap: where many sets nearly
   * tie, one good plan proves them all.
   */
  get isPlanning(): boolean {
    const bound = this.plans.openBound;
    const { cutoffs } = this.context;
    const other = this.agenda.openBound;
    return bound >= other || (bound > cutoffs.proven && bound + this.leadOf(bound) >= other);
  }

  /** Null for a set that was taken before. */
  take({ weights, bound }: MasterSolution): Pricing | null {
    const key = weights.join('');
    if (this.taken.has(key)) {
      // Its cut alone keeps most sets from coming back, which spares the master a row.
      this.relaxation.master.exclude(weights);
      return null;
    }
    this.taken.add(key);
    const rough = this.relaxation.cutAt(weights, bound);
    const lowest = Math.min(bound, rough.bound);
    const isNearBest = lowest + this.leadOf(lowest) >= this.agenda.openBound;
    (isNearBest ? this.plans : this.agenda).add(lowest, () => this.refine(rough));
    return rough;
  }

  /** Plans a set out of turn, so that there is something to show and to keep on a stop. */
  sketch(rough: Pricing): void {
    const worthwhile = this.context.cutoffs.cutoff * (1 + GAIN_WORTH_A_SKETCH);
    if (rough.bound <= worthwhile) return;
    const pricing = this.priceFinely(rough, GAIN_WORTH_A_SKETCH / 20);
    if (pricing.bound > worthwhile) new Planner(this.context, pricing).sketch();
  }

  private refine(rough: Pricing): void {
    const pricing = this.priceFinely(rough, RELATIVE_TOLERANCE);
    const lowest = Math.min(pricing.bound, this.cutByKnapsacks(pricing));
    const bound = this.context.cutoffs.roundDownFor(pricing.weights, lowest);
    this.plans.add(bound, () => this.queue(new Planner(this.context, pricing), bound));
  }

  /** Once prices have misled about a few sets. Gives the cut's bound on this one. */
  private cutByKnapsacks(pricing: Pricing): number {
    const { cells, hasFewCosts, cutoffs } = this.context;
    const isDue = ++this.refined > SETS_BEFORE_KNAPSACK_CUTS && pricing.bound > cutoffs.proven;
    if (!isDue || hasFewCosts || cells > MOST_CELLS_FOR_KNAPSACK_CUTS) return Infinity;
    const cut = knapsackCut(this.context, pricing);
    this.relaxation.master.addCut(cut);
    return cut.terms.reduce((sum, term, j) => sum + term * pricing.weights[j], cut.constant);
  }

  private queue(planner: Planner, knownBound: number): void {
    const bound = Math.min(planner.bound, knownBound);
    if (planner.exhausted) return this.plans.close(bound);
    this.plans.add(bound, () => {
      planner.improve();
      this.queue(planner, bound);
    });
  }

  private leadOf(bound: number): number {
    return (Math.min(this.context.options.gap, 1) / 2) * Math.max(bound, 0);
  }

  private priceFinely(rough: Pricing, relativeTolerance: number): Pricing {
    const { pricer, cutoffs } = this.context;
    const least = pricer.problem.unit.dividesOffers ? WHOLE_TOLERANCE : RELATIVE_TOLERANCE;
    return pricer.price(rough.weights, {
      tolerance: (bound) => Math.max(least, relativeTolerance * bound),
      hopeless: cutoffs.cutoff,
      imbalance: USUAL_IMBALANCE,
      from: rough,
    });
  }
}
