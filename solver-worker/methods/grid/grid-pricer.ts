import type { Pricing } from './pricing/price-search';
import { ProductMaster, type Fixings } from '../branch-and-price/product-master';
import type { GridContext } from './grid-context';
import type { PricedPoint, Pricer, SetSteps } from '../branch-and-price/pricer';
import { KnapsackCuts } from './knapsack-cut';
import { GridSetSteps } from './set-steps';
import type { ProductRow } from './product-rows';
import { CUTS, TICKS } from './tuning';

type Point = Pricing & PricedPoint;

/** Prices the benchmark's problem for the search over products, with the SIMD kernel and Newton's method. */
export class GridPricer implements Pricer<Point> {
  readonly hasDearCuts = false;
  readonly isSampled = false;
  readonly earlierSet: Pricer<Point>['earlierSet'];
  readonly branchingWeights: number[];
  private readonly knapsackCuts: KnapsackCuts;
  readonly master: ProductMaster;
  /** A point that probably has a fractional plan, and its pricing. */
  readonly start: Point;
  scale: number;

  constructor(
    private readonly context: GridContext,
    openingRows: readonly ProductRow[],
    readonly root: Fixings,
    startingSet: Float64Array | null,
  ) {
    const { pricer } = context;
    const { products, capacity } = pricer.problem;
    const demand = products.reduce((total, { minOffers }) => total + minOffers, 0);
    const share = demand > 0 ? Math.min(0.5, (0.8 * capacity) / demand) : 0.5;
    const weights = startingSet ?? root.lower.map((least) => least || share);

    this.scale = Math.max(1, capacity * pricer.scales.margin);
    this.start = this.price(weights, Infinity);
    const cut = pricer.cut(this.start, this.tolerance(Infinity));
    const mostProfit = cut.terms.reduce((total, term) => total + Math.max(term, 0), cut.constant);
    this.scale = Math.max(1, mostProfit);
    this.master = new ProductMaster(products.length, this.scale, (rows) =>
      context.charge(TICKS.perMasterSolve + 5 * (rows + products.length) * products.length),
    );
    this.master.addRule(
      capacity,
      products.map(({ minOffers }) => -minOffers),
    );
    for (const { limit, opening } of openingRows) {
      this.master.addRule(
        limit,
        products.map(({ source }) => -opening[source]),
      );
    }
    this.master.addCut(cut);
    this.earlierSet = startingSet && { weights: startingSet, point: this.start };
    this.branchingWeights = products.map(({ minOffers }) => 1 + minOffers);
    this.knapsackCuts = new KnapsackCuts(context, this.master);
  }

  cutAt(weights: Float64Array, hoped: number): Point {
    const pricing = this.price(weights, hoped);
    this.master.addCut(this.context.pricer.cut(pricing, this.tolerance(hoped - pricing.bound)));
    return pricing;
  }

  exclude(weights: Float64Array): void {
    this.master.exclude(weights);
  }

  stepsFor(_: Float64Array, point: Point): SetSteps {
    return new GridSetSteps(this.context, point, this.knapsackCuts);
  }

  private price(weights: Float64Array, hoped: number): Point {
    const { pricer, cutoff } = this.context;
    const pricing = pricer.price(weights, {
      tolerance: (bound) => this.tolerance(hoped - bound),
      cutoff: cutoff.value - CUTS.cutoffDepth * this.scale,
    });
    return { ...pricing, isFeasible: pricing.converged };
  }

  private tolerance(shortfall: number): number {
    const share = (CUTS.accuracy * shortfall) / this.scale;
    return Math.min(Math.max(share, CUTS.finest), CUTS.coarsest) * this.scale;
  }
}
