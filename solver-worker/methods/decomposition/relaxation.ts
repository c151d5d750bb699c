import type { Pricing } from '../pricing/pricer';
import { ProductMaster, type Fixings } from '../product-master';
import type { SearchContext } from './context';
import type { ProductRow } from './product-rows';

const TICKS_PER_SOLVE = 3000;
/** A cut need only be as exact as this share of what it takes off the master's bound. */
const CUT_ACCURACY = 0.2;
/** The next three are shares of the profit at stake. */
const FINEST_CUT = 3e-5;
const COARSEST_CUT = 4e-3;
/** An infeasible point is priced this far below the cutoff, so that its cut reaches others too. */
const HOPELESS_DEPTH = 0.1;

/** The master, with the pricing that teaches it what each choice of products is worth. */
export class Relaxation {
  readonly master: ProductMaster;
  /** A point that probably has a fractional plan, and its pricing. */
  readonly start: Pricing;
  private profitAtStake: number;

  constructor(
    private readonly context: SearchContext,
    openingRows: readonly ProductRow[],
    root: Fixings,
    startingSet: Float64Array | null,
  ) {
    const { pricer } = context;
    const { products, capacity } = pricer.problem;
    const demand = products.reduce((total, { minOffers }) => total + minOffers, 0);
    const share = demand > 0 ? Math.min(0.5, (0.8 * capacity) / demand) : 0.5;
    const weights = startingSet ?? root.lower.map((least) => least || share);

    this.profitAtStake = Math.max(1, capacity * pricer.scales.margin);
    this.start = this.price(weights, Infinity);
    const cut = pricer.cut(this.start, this.tolerance(Infinity));
    const mostProfit = cut.terms.reduce((total, term) => total + Math.max(term, 0), cut.constant);
    this.profitAtStake = Math.max(1, mostProfit);
    this.master = new ProductMaster(products.length, this.profitAtStake, (rows) =>
      context.charge(TICKS_PER_SOLVE + 5 * (rows + products.length) * products.length),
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
  }

  /** Prices a point for which the master hopes `hoped`, and adds its cut to the master. */
  cutAt(weights: Float64Array, hoped: number): Pricing {
    const pricing = this.price(weights, hoped);
    this.master.addCut(this.context.pricer.cut(pricing, this.tolerance(hoped - pricing.bound)));
    return pricing;
  }

  private price(weights: Float64Array, hoped: number): Pricing {
    const { pricer, cutoffs } = this.context;
    return pricer.price(weights, {
      tolerance: (bound) => this.tolerance(hoped - bound),
      hopeless: cutoffs.cutoff - HOPELESS_DEPTH * this.profitAtStake,
    });
  }

  private tolerance(shortfall: number): number {
    const share = (CUT_ACCURACY * shortfall) / this.profitAtStake;
    return Math.min(Math.max(share, FINEST_CUT), COARSEST_CUT) * this.profitAtStake;
  }
}
