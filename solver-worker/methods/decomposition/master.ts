import type { Cut, Pricing } from '../pricing/pricer';
import type { SearchContext } from './context';
import { DualSimplex } from './dual-simplex';
import type { ProductRow } from './product-rows';

/** Per product: the least and the most that it may be open, 0 or 1. */
export interface Fixings {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export function withFixed(fixings: Fixings, product: number, weight: number): Fixings {
  const [lower, upper] = [fixings.lower.slice(), fixings.upper.slice()];
  lower[product] = upper[product] = weight;
  return { lower, upper };
}

/** Whether every product is fully open or closed. */
export function isSet(weights: Float64Array): boolean {
  return weights.every(Number.isInteger);
}

export interface MasterSolution {
  readonly bound: number;
  readonly weights: Float64Array;
  /** Per product: the bound falls by this much if it goes against the sign. */
  readonly slopes: Float64Array;
}

/** `profitFactor × profit <= constant + Σ y[j] × terms[j]`; a rule on `y` alone has factor 0. */
interface Row extends Cut {
  readonly profitFactor: number;
}

const SNAP = 1e-6;
const TICKS_PER_SOLVE = 3000;

/** The linear programme over products alone that every cut goes into. */
class Master {
  private readonly simplex: DualSimplex;
  private readonly rows: Row[] = [];
  private readonly products: number;

  /** Profit is held in multiples of `profitScale`, to suit the simplex's tolerances. */
  constructor(
    private readonly context: SearchContext,
    openingRows: readonly ProductRow[],
    private readonly profitScale: number,
  ) {
    const { problem } = context.pricer;
    this.products = problem.products.length;
    this.simplex = new DualSimplex(this.products + 1);

    this.addRule(
      problem.capacity,
      problem.products.map(({ minOffers }) => -minOffers),
    );
    for (const { limit, opening } of openingRows) {
      this.addRule(
        limit,
        problem.products.map(({ source }) => -opening[source]),
      );
    }
  }

  addCut(cut: Cut): void {
    this.addRow({ ...cut, profitFactor: 1 });
  }

  /** Forbids exactly this set of products. */
  exclude(weights: Float64Array): void {
    const open = weights.reduce((count, weight) => count + weight, 0);
    this.addRule(
      open - 1,
      weights.map((weight) => 1 - 2 * weight),
    );
  }

  /** Null when no set fits the fixings. It needs at least one cut. */
  solve({ lower, upper }: Fixings): MasterSolution | null {
    this.context.charge(TICKS_PER_SOLVE + 5 * (this.rows.length + this.products) * this.products);
    if (!this.simplex.solve(lower, upper)) return null;

    const { solution, duals } = this.simplex;
    const weights = lower.map((least, product) => {
      const weight = Math.min(Math.max(solution[product], least), upper[product]);
      return weight < SNAP ? 0 : weight > 1 - SNAP ? 1 : weight;
    });
    const { constant, terms } = this.combineRows(duals);
    const best = (term: number, product: number) => term * (term > 0 ? upper : lower)[product];
    const bound = terms.reduce((total, term, product) => total + best(term, product), constant);
    return { bound, weights, slopes: terms };
  }

  /** Any non-negative mix of rows is a valid cut, so the bound does not rest on the simplex's accuracy. */
  private combineRows(duals: Float64Array): Cut {
    const terms = new Float64Array(this.products);
    let constant = 0;
    let profitFactor = 0;
    this.rows.forEach((row, index) => {
      const multiplier = duals[index];
      if (!(multiplier > 0)) return;
      constant += multiplier * row.constant;
      profitFactor += multiplier * row.profitFactor;
      row.terms.forEach((term, product) => (terms[product] += multiplier * term));
    });
    if (profitFactor === 0) return { constant: Infinity, terms: terms.fill(0) };
    return { constant: constant / profitFactor, terms: terms.map((term) => term / profitFactor) };
  }

  private addRule(constant: number, terms: ArrayLike<number>): void {
    this.addRow({ constant, terms: Float64Array.from(terms), profitFactor: 0 });
  }

  private addRow({ constant, terms, profitFactor }: Row): void {
    const size = Math.max(profitFactor * this.profitScale, ...terms.map(Math.abs)) || 1;
    const row = {
      constant: constant / size,
      terms: terms.map((term) => term / size),
      profitFactor: profitFactor / size,
    };
    const values = [...row.terms.map((term) => -term), row.profitFactor * this.profitScale];
    this.simplex.addRow({ coefficients: Float64Array.from(values), limit: row.constant });
    this.rows.push(row);
  }
}

/** A cut need only be as exact as this share of what it takes off the master's bound. */
const CUT_ACCURACY = 0.2;
/** The next three are shares of the profit at stake. */
const FINEST_CUT = 3e-5;
const COARSEST_CUT = 4e-3;
/** An infeasible point is priced this far below the cutoff, so that its cut reaches others too. */
const HOPELESS_DEPTH = 0.1;

/** The master, with the pricing that teaches it what each choice of products is worth. */
export class Relaxation {
  readonly master: Master;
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
    this.master = new Master(context, openingRows, this.profitAtStake);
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
