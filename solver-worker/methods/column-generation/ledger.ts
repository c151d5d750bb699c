// The linking rows as the search sees them: their scales, their limits at a set of open products,
// and what a plan's activities come to.
import type { Formulation } from '../../formulation/formulation';
import type { LinkingRow } from '../../formulation/linking-rows';
import { RunningTotals } from '../running-totals';
import { ordinaryGains, relaxedMax } from '../tolerance';
import { forEachTerm } from './priced-shard';
import { commonDivisor, FINEST_DIVISOR, type Shard } from './shard';

const SEVERAL = -1;
const NO_OFFERS = -2;

const GAINS_SAMPLED_PER_SHARD = 200;

function typicalGainOf(shards: readonly Shard[]): number {
  const gains: number[] = [];
  for (const shard of shards) {
    const step = Math.ceil(shard.offers.length / GAINS_SAMPLED_PER_SHARD);
    for (let item = 0; item < shard.offers.length; item += step) {
      forEachTerm(shard, item, (place, value) => place === 0 && gains.push(value));
    }
  }
  const ordinary = ordinaryGains(gains);
  return ordinary.reduce((total, gain) => total + Math.abs(gain), 0) / ordinary.length;
}

export class Ledger {
  readonly count: number;
  /** The mean size of an offer's goal, and per row that of its coefficients. */
  readonly typicalGain: number;
  readonly typical: Float64Array;
  /** Per row: a price that would outweigh a typical offer. */
  readonly priceScales: Float64Array;
  /** Per product: about the most that its offers could add to the goal. */
  readonly potentials: Float64Array;
  /** No plan has a lower objective, so a bound below this proves that there is none. */
  readonly floor: number;
  /** Per row: the one product whose offers it holds, `SEVERAL` or `NO_OFFERS`. */
  private readonly products: Int32Array;
  /** Per row: a number that divides all its coefficients, or NaN. */
  private readonly divisors: Float64Array;

  constructor(
    private readonly formulation: Formulation,
    private readonly shards: readonly Shard[],
  ) {
    const { rows, instance } = formulation;
    const count = (this.count = rows.length);
    // The goal takes the last place.
    const [sizes, offers] = [new Float64Array(count + 1), new Float64Array(count + 1)];
    const divisors = new Float64Array(count + 1);
    const products = new Int32Array(count + 1).fill(NO_OFFERS);
    this.potentials = new Float64Array(instance.products);
    for (const shard of shards) {
      const { width, termStarts, termFactors, kindSizes, kindDivisors } = shard;
      shard.products.forEach((product, kind) => {
        for (let term = termStarts[kind]; term < termStarts[kind + 1]; term++) {
          const row = shard.termRows[term] === 0 ? count : shard.rows[shard.termRows[term]];
          offers[row] += kindSizes[kind * (width + 1)];
          products[row] =
            products[row] === NO_OFFERS || products[row] === product ? product : SEVERAL;
          for (let at = 0; at <= width; at++) {
            const factor = termFactors[term * (width + 1) + at];
            if (factor === 0) continue;
            sizes[row] += Math.abs(factor) * kindSizes[kind * (width + 1) + at];
            if (row === count)
              this.potentials[product] += factor * kindSizes[kind * (width + 1) + at];
            else
              divisors[row] = commonDivisor(
                divisors[row],
                at === 0 ? factor : factor * kindDivisors[kind * width + at - 1] * FINEST_DIVISOR,
              );
          }
        }
      });
    }
    const means = sizes.map((size, row) => size / offers[row] || 1);
    this.typicalGain = typicalGainOf(shards) || (sizes[count] > 0 ? means[count] : 1);
    this.typical = means.subarray(0, count);
    this.priceScales = this.typical.map((size) => this.typicalGain / size);
    this.products = products;
    this.divisors = divisors.map((divisor) => divisor * FINEST_DIVISOR || NaN);
    this.floor = -1.001 * (sizes[count] + this.mostPenalties(sizes)) - 1e-6 * this.typicalGain;
  }

  /** Whether the row says anything about the offers of these products. */
  isLive(row: number, open: Uint8Array): boolean {
    return this.products[row] === SEVERAL || open[this.products[row]] === 1;
  }

  /** Whether it holds no offers, and so is about open products alone. */
  isAboutOpenings(row: number): boolean {
    return this.products[row] === NO_OFFERS;
  }

  /** Per row: the most that the offers may add up to. A hard row rounds down to what they can reach. */
  limitsAt(open: Uint8Array): Float64Array {
    return Float64Array.from(this.formulation.rows, ({ limit, openings }, row) =>
      this.tightened(
        row,
        openings.reduce((rest, [product, value]) => rest - value * open[product], limit),
      ),
    );
  }

  /** The limits that `valueOfLimits` prices, where products are partly open. */
  relaxedLimitsAt(weights: Float64Array): Float64Array {
    return Float64Array.from(this.formulation.rows, (_, row) => {
      const { constant, openings } = this.relaxedLimit(row);
      return openings.reduce((rest, [product, value]) => rest - value * weights[product], constant);
    });
  }

  /** All limits at their prices, with the openings' own gains: `constant + Σ y[j] × terms[j]`. */
  valueOfLimits(prices: Float64Array): { constant: number; terms: Float64Array } {
    const terms = Float64Array.from(this.formulation.openingGains);
    let constant = 0;
    prices.forEach((price, row) => {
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

  /** Adds up the shards' activities. The goal is of the offers alone, less the penalties inside blocks. */
  total(
    parts: readonly Float64Array[],
    limits: Float64Array,
    partRows: readonly Int32Array[] = this.shards.map(({ rows }) => rows),
  ): RunningTotals {
    const totals = new RunningTotals(limits);
    parts.forEach((part, shard) => {
      const rows = partRows[shard];
      totals.goal += part[0];
      for (let place = 1; place < rows.length; place++) totals.addToRow(rows[place], part[place]);
    });
    return totals;
  }

  /** `-Infinity` if a hard row is broken. The checker has the last word. */
  objective(totals: RunningTotals, open: Uint8Array): number {
    const { rows, penalties } = this.formulation;
    const missed = penalties.map(() => 0);
    for (let row = 0; row < this.count; row++) {
      const excess = -totals.slack(row);
      if (excess <= 0) continue;
      if (rows[row].shortfall < 0) return -Infinity;
      missed[rows[row].shortfall] = Math.max(missed[rows[row].shortfall], excess);
    }
    return missed.reduce(
      (total, amount, at) => total - amount * penalties[at],
      totals.goal + this.openingGain(open),
    );
  }

  /** A bound needs the prices of one shortfall's rows to stay within its penalty together. */
  capAtPenalties(prices: Float64Array): Float64Array {
    const { rows, penalties } = this.formulation;
    const sums = penalties.map(() => 0);
    rows.forEach(({ shortfall }, row) => shortfall >= 0 && (sums[shortfall] += prices[row]));
    return prices.map((price, row) => {
      const { shortfall } = rows[row];
      return shortfall >= 0 && sums[shortfall] > penalties[shortfall]
        ? price * (penalties[shortfall] / sums[shortfall])
        : price;
    });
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
    const divisor = this.formulation.rows[row].shortfall < 0 ? this.divisors[row] : NaN;
    const eased = relaxedMax(limit, this.typical[row]);
    return divisor > 0
      ? relaxedMax(divisor * Math.floor(eased / divisor), this.typical[row])
      : eased;
  }

  private mostPenalties(sizes: Float64Array): number {
    const { rows, penalties, openingGains } = this.formulation;
    let most = -openingGains.reduce((total, gain) => total + Math.min(gain, 0), 0);
    rows.forEach(({ shortfall, limit, openings }, row) => {
      const reach = openings.reduce(
        (total, [, value]) => total + Math.abs(value),
        sizes[row] + Math.abs(limit),
      );
      if (shortfall >= 0) most += penalties[shortfall] * reach;
    });
    return this.shards.reduce((total, shard) => total + shard.mostPenalties, most);
  }
}
