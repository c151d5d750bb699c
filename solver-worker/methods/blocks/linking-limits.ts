// The linking rows as the search sees them: their scales, their limits at a set of open products,
// and what a plan's totals come to.
import type { Formulation } from '../../formulation/formulation';
import type { LinkingRow } from '../../formulation/linking-rows';
import { sharedFloat64, sharedInt32, sharedUint8 } from '../../model/shared-array';
import type { ObjectiveFacts } from '../branch-and-price/cutoff';
import type { Cut } from '../branch-and-price/product-master';
import { relaxedMax } from '../tolerance';
import { commonDivisor, FINEST_DIVISOR, type Census } from './packing/census';
import type { Coefficients } from './packing/coefficients';
import { TRUST_REGION } from './tuning';

const SEVERAL = -1;
const NO_OFFERS = -2;
/** In typical offers. */
const BOUND_ROUNDING = 5e-8;

/** What any thread may know of the rows. `LinkingLimits` says what each is. */
export type RowFacts = Pick<
  LinkingLimits,
  | 'count'
  | 'width'
  | 'totals'
  | 'totalFactors'
  | 'typical'
  | 'itemCounts'
  | 'priceScales'
  | 'shortfalls'
  | 'penalties'
  | 'onlyGrow'
>;

export class LinkingLimits {
  /** Of the rows. What is said to be per row holds the totals after them, up to `width`. */
  readonly count: number;
  readonly width: number;
  /** Per row: the total that it holds a share of, as a row number, or -1; and that share's factor. */
  readonly totals: Int32Array;
  readonly totalFactors: Float64Array;
  /** The rows that hold one. */
  readonly shareRows: readonly number[];
  /** The mean size of an item's goal, and per row that of its coefficients. */
  readonly typicalGain: number;
  readonly typical: Float64Array;
  /** Per row: how many items it holds. */
  readonly itemCounts: Float64Array;
  /** Per row: a price that would outweigh a typical offer. */
  readonly priceScales: Float64Array;
  /** Per row: its entry in the penalties, or -1; and its penalty, which is infinite if it is hard. */
  readonly shortfalls: Int32Array;
  readonly penalties: Float64Array;
  /** Per row: 1 if no item lowers it. */
  readonly onlyGrow: Uint8Array;
  /** Per product: about the most that its offers could add to the goal. */
  readonly potentials: Float64Array;
  readonly objectiveFacts: ObjectiveFacts;
  /** Per row: the one product whose offers it holds, `SEVERAL` or `NO_OFFERS`. */
  private readonly products: Int32Array;
  /** Per row: a number that divides all its coefficients, or NaN. */
  private readonly divisors: Float64Array;

  /** The blocks' own soft rows cannot cost more than `blockPenalties`. */
  constructor(
    private readonly formulation: Formulation,
    private readonly coefficients: Coefficients,
    private readonly census: Census,
    blockPenalties: number,
  ) {
    const { rows, instance, openingGains } = formulation;
    const { goal, slots, starts, termRows, termSlots, termFactors } = coefficients;
    const [sizes, items, divisors] = [0, 1, 2].map(() => new Float64Array(goal + 1));
    const products = (this.products = new Int32Array(goal + 1).fill(NO_OFFERS));
    this.count = rows.length;
    this.width = goal;
    const perRow = <Value>(of: (row: LinkingRow) => Value, ofTotals: Value) =>
      Array.from({ length: goal }, (_, row) => (row < rows.length ? of(rows[row]) : ofTotals));
    this.totals = Int32Array.from(perRow(({ share }) => (share ? rows.length + share[0] : -1), -1));
    this.totalFactors = Float64Array.from(perRow(({ share }) => share?.[1] ?? 0, 0));
    this.shareRows = [...rows.keys()].filter((row) => rows[row].share);
    this.onlyGrow = new Uint8Array(goal + 1).fill(1);
    let losses = 0;
    this.potentials = new Float64Array(instance.products);
    coefficients.products.forEach((own, each) => {
      const product = own < 0 ? SEVERAL : own;
      for (let term = starts[each]; term < starts[each + 1]; term++) {
        const [row, factor, at] = [
          termRows[term],
          termFactors[term],
          each * slots + termSlots[term],
        ];
        if (term === starts[each] || row !== termRows[term - 1])
          items[row] += census.sizes[each * slots];
        products[row] =
          products[row] === NO_OFFERS || products[row] === product ? product : SEVERAL;
        sizes[row] += Math.abs(factor) * census.sizes[at];
        const canLower = factor < 0 || census.hasNegatives[termSlots[term]];
        if (canLower) this.onlyGrow[row] = 0;
        if (canLower && row === goal) losses += Math.abs(factor) * census.sizes[at];
        if (row === goal && own >= 0) this.potentials[own] += factor * census.sizes[at];
        if (!Number.isNaN(divisors[row]))
          divisors[row] = commonDivisor(
            divisors[row],
            factor * census.divisors[at] * FINEST_DIVISOR,
          );
      }
    });
    const means = sizes.map((size, row) => size / items[row] || 1);
    for (const row of this.shareRows) {
      sizes[row] += Math.abs(this.totalFactors[row]) * sizes[this.totals[row]];
      [products[row], this.onlyGrow[row]] = [SEVERAL, 0];
    }
    this.typicalGain = census.typicalGain || means[goal];
    this.typical = means.subarray(0, goal);
    this.itemCounts = items.subarray(0, goal);
    this.priceScales = this.typical.map((size) => this.typicalGain / size);
    this.divisors = divisors.map((divisor) => divisor * FINEST_DIVISOR || NaN);
    this.shortfalls = Int32Array.from(perRow(({ shortfall }) => shortfall, -1));
    this.penalties = Float64Array.from(
      this.shortfalls,
      (own) => formulation.penalties[own] ?? Infinity,
    );
    const mostPenalties = blockPenalties + this.mostPenalties(sizes);
    const fixedCosts = -openingGains.reduce((total, gain) => total + Math.min(gain, 0), 0);
    const step = mostPenalties > 0 ? 0 : this.divisors[goal] || 0;
    const noise = BOUND_ROUNDING * this.typicalGain;
    this.objectiveFacts = {
      unit: 1,
      // Rounding to a step needs a bound that is far more exact than the step.
      step: step > 1e-10 * sizes[goal] ? step : 0,
      openingGains,
      floor: -1.001 * (losses + mostPenalties + fixedCosts) - 1e-6 * this.typicalGain,
      noise: Math.max(noise, step > 1e-10 * sizes[goal] ? 1e-3 * step : 0),
    };
  }

  /** On shared memory, so that no task copies them. */
  get facts(): RowFacts {
    const share = <Items extends Int32Array | Float64Array | Uint8Array>(
      items: Items,
      allocate: (length: number) => Items,
    ) => {
      const copy = allocate(items.length);
      copy.set(items);
      return copy;
    };
    return {
      count: this.count,
      width: this.width,
      totals: share(this.totals, sharedInt32),
      totalFactors: share(this.totalFactors, sharedFloat64),
      typical: share(this.typical, sharedFloat64),
      itemCounts: share(this.itemCounts, sharedFloat64),
      priceScales: share(this.priceScales, sharedFloat64),
      shortfalls: share(this.shortfalls, sharedInt32),
      penalties: share(this.penalties, sharedFloat64),
      onlyGrow: share(this.onlyGrow, sharedUint8),
    };
  }

  /** Whether the row says anything about the offers of these products. */
  isLive(row: number, open: ArrayLike<number>): boolean {
    return this.products[row] === SEVERAL || open[this.products[row]] === 1;
  }

  /** Whether it holds no offers, and so is about open products alone. */
  isAboutOpenings(row: number): boolean {
    return this.products[row] === NO_OFFERS;
  }

  /** About how many offers decide the row's price: those that fit it, or with a limit of 0 a part of all. */
  offersAtStake(row: number, limit: number): number {
    const fitting = Math.abs(limit) / this.typical[row];
    return Math.min(this.itemCounts[row] / 3, fitting > 1e-6 ? fitting : Infinity);
  }

  /** What a hard row's own offers, or a total's, add up to is a multiple of this; or it is NaN. */
  stepOf(row: number): number {
    return this.shortfalls[row] < 0 ? this.divisors[row] : NaN;
  }

  /** For a price that may be off by this share of itself. */
  radiusOf(row: number, price: number, error: number): number {
    const { largestError, idlePrice } = TRUST_REGION;
    return Math.min(error, largestError) * (Math.abs(price) + idlePrice * this.priceScales[row]);
  }

  /** The one product whose offers it holds, or a negative number. */
  productOf(row: number): number {
    return this.products[row];
  }

  /** Per row: the most that the offers may add up to. A hard row rounds down to what they can reach. */
  limitsAt(open: ArrayLike<number>): Float64Array {
    const limits = new Float64Array(this.width);
    this.formulation.rows.forEach(({ limit, openings }, row) => {
      const left = openings.reduce((rest, [product, value]) => rest - value * open[product], limit);
      limits[row] = this.tightened(row, left);
    });
    return limits;
  }

  /** The limits that `valueOfLimits` prices, where products are partly open. */
  relaxedLimitsAt(weights: Float64Array): Float64Array {
    return Float64Array.from(this.typical, (_, row) => {
      if (row >= this.count) return 0;
      const { constant, openings } = this.relaxedLimit(row);
      return openings.reduce((rest, [product, value]) => rest - value * weights[product], constant);
    });
  }

  /** All limits at their prices, with the openings' own gains. */
  valueOfLimits(prices: Float64Array): Cut {
    const terms = Float64Array.from(this.formulation.openingGains);
    let constant = 0;
    prices.forEach((price, row) => {
      if (price === 0 || row >= this.count) return;
      const limit = this.relaxedLimit(row);
      constant += price * limit.constant;
      for (const [product, value] of limit.openings) terms[product] -= price * value;
    });
    return { constant, terms };
  }

  openingGain(open: ArrayLike<number>): number {
    return this.formulation.openingGains.reduce(
      (total, gain, product) => total + gain * open[product],
      0,
    );
  }

  /** Per shortfall: by how much the worst of its rows is missed. */
  shortfallsOf(slackOf: (row: number) => number): Float64Array {
    const missed = new Float64Array(this.formulation.penalties.length);
    this.shortfalls.forEach(
      (own, row) => own >= 0 && (missed[own] = Math.max(missed[own], -slackOf(row))),
    );
    return missed;
  }

  /** What the rows cost at these slacks: infinite if a hard one is broken. */
  penaltyAt(slackOf: (row: number) => number): number {
    for (let row = 0; row < this.count; row++)
      if (this.shortfalls[row] < 0 && slackOf(row) < 0) return Infinity;
    const { penalties } = this.formulation;
    return this.shortfallsOf(slackOf).reduce(
      (total, amount, own) => total + amount * penalties[own],
      0,
    );
  }

  /**
   * Makes prices fit for a bound. Those of one shortfall's rows must stay within its penalty together,
   * and a total's is what its shares' rows pass on to it.
   */
  settle(proposed: Float64Array): Float64Array {
    const { shortfalls, penalties, totals, totalFactors } = this;
    const prices = proposed.slice().fill(0, this.count);
    const sums = new Float64Array(this.formulation.penalties.length);
    for (let row = 0; row < this.count; row++)
      if (shortfalls[row] >= 0) sums[shortfalls[row]] += prices[row];
    for (let row = 0; row < this.count; row++) {
      if (shortfalls[row] >= 0 && sums[shortfalls[row]] > penalties[row])
        prices[row] *= penalties[row] / sums[shortfalls[row]];
      if (totals[row] >= 0) prices[totals[row]] += totalFactors[row] * prices[row];
    }
    return prices;
  }

  /** Gives each total the radius that its shares' prices imply. Their errors mostly cancel. */
  withTotalRadii(own: Float64Array): Float64Array {
    const radii = own.slice().fill(0, this.count);
    for (const row of this.shareRows)
      radii[this.totals[row]] += (this.totalFactors[row] * radii[row]) ** 2;
    return radii.map((radius, row) => (row < this.count ? radius : Math.sqrt(radius)));
  }

  /** Per class: how far a typical item's margin can move while each price stays within its radius. */
  spreadsWithin(radii: Float64Array, spreads: Float64Array): Float64Array {
    const { goal, slots, starts, termRows, termSlots, termFactors } = this.coefficients;
    const { sizes } = this.census;
    for (let each = 0; each < spreads.length; each++) {
      let spread = 0;
      for (let term = starts[each]; term < starts[each + 1]; term++) {
        if (termRows[term] !== goal)
          spread +=
            radii[termRows[term]] *
            Math.abs(termFactors[term]) *
            sizes[each * slots + termSlots[term]];
      }
      spreads[each] = spread / (sizes[each * slots] || 1);
    }
    return spreads;
  }

  /** `constant − Σ openings`, at every set of products. */
  private relaxedLimit(row: number): { constant: number; openings: LinkingRow['openings'] } {
    const { limit, openings } = this.formulation.rows[row];
    if (openings.length > 0) return { constant: relaxedMax(limit, this.typical[row]), openings };
    const constant = this.tightened(row, limit);
    // A closed product cannot use its budget.
    const isOwn = this.products[row] >= 0 && constant > 0;
    return isOwn
      ? { constant: 0, openings: [[this.products[row], -constant]] }
      : { constant, openings };
  }

  private tightened(row: number, limit: number): number {
    const divisor = this.totals[row] < 0 ? this.stepOf(row) : NaN;
    const eased = relaxedMax(limit, this.typical[row]);
    return divisor > 0
      ? relaxedMax(divisor * Math.floor(eased / divisor), this.typical[row])
      : eased;
  }

  private mostPenalties(sizes: Float64Array): number {
    return this.formulation.rows.reduce((most, { shortfall, limit, openings }, row) => {
      const reach = openings.reduce(
        (total, [, value]) => total + Math.abs(value),
        sizes[row] + Math.abs(limit),
      );
      return shortfall < 0 ? most : most + this.penalties[row] * reach;
    }, 0);
  }
}
