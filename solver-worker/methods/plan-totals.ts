import type { Forcing } from '../model/instance';
import { relaxedMax, relaxedMin } from './tolerance';

/** The rules that tie clients together, per product but for the hurdle. A `GridInstance` is one. */
export interface ProductRules {
  readonly budget: ArrayLike<number>;
  readonly minOffers: ArrayLike<number>;
  readonly fixedCost: ArrayLike<number>;
  readonly forced: readonly Forcing[];
  readonly hurdle: number;
}

/**
 * The one bookkeeper of a plan under search: its running totals, and whether they keep the rules.
 * A subclass stores who gets what, and books every change here. The checker has the last word.
 */
export abstract class PlanTotals {
  /** Per product: its number of offers. */
  readonly count: Int32Array;
  /** Per product: what its offers cost. */
  readonly spend: Float64Array;
  /** Per product: what its offers earn, before the fixed cost. */
  readonly earnings: Float64Array;
  profit = 0;
  /** Offer costs and fixed costs, on which the hurdle rate is due. */
  outlay = 0;
  /** Per product: what rounding has added to `spend` (Kahan's), as a million equal costs drift. */
  private readonly spendError: Float64Array;

  constructor(readonly rules: ProductRules) {
    const products = rules.forced.length;
    this.count = new Int32Array(products);
    this.spend = new Float64Array(products);
    this.earnings = new Float64Array(products);
    this.spendError = new Float64Array(products);
    this.clearTotals();
  }

  /** What an open product adds to the profit. */
  gain(product: number): number {
    return this.earnings[product] - this.rules.fixedCost[product];
  }

  isForced(product: number): boolean {
    return this.rules.forced[product] === 'open';
  }

  isOpen(product: number): boolean {
    return this.count[product] > 0 || this.isForced(product);
  }

  openProducts(): number[] {
    return [...this.rules.forced.keys()].filter((product) => this.isOpen(product));
  }

  /** How many offers the product lacks to be open. Negative when it can spare some. */
  shortfall(product: number): number {
    const least = this.rules.minOffers[product] || (this.isForced(product) ? 0 : 1);
    return least - this.count[product];
  }

  /** What is left of the product's budget. */
  unspent(product: number): number {
    return relaxedMax(this.rules.budget[product]) - this.spend[product];
  }

  affords(product: number, extraCost: number): boolean {
    return extraCost <= this.unspent(product);
  }

  /** Whether the product makes its minimum of offers within its budget. */
  isComplete(product: number): boolean {
    return this.shortfall(product) <= 0 && this.affords(product, 0);
  }

  /** The profit above what the hurdle rate asks, after a change. */
  hurdleSlack(gain = 0, extraCost = 0): number {
    const outlay = this.outlay + extraCost;
    return this.profit + gain - relaxedMin(this.rules.hurdle * outlay, outlay);
  }

  meetsHurdle(gain = 0, extraCost = 0): boolean {
    return this.hurdleSlack(gain, extraCost) >= 0;
  }

  /** Judges the rules that a plan under construction may still miss. */
  isFeasible(): boolean {
    return this.meetsHurdle() && this.openProducts().every((product) => this.isComplete(product));
  }

  protected clearTotals(): void {
    for (const totals of [this.count, this.spend, this.earnings, this.spendError]) totals.fill(0);
    this.profit = this.outlay = 0;
    for (const product of this.openProducts()) this.pay(this.rules.fixedCost[product]);
  }

  /** Books offers of one product: made if `offers` is positive, and else withdrawn. */
  protected book(product: number, offers: number, cost: number, margin: number): void {
    if (!this.isOpen(product)) this.pay(this.rules.fixedCost[product]);
    const corrected = cost - this.spendError[product];
    const spend = this.spend[product] + corrected;
    this.spendError[product] = spend - this.spend[product] - corrected;
    this.spend[product] = spend;
    this.count[product] += offers;
    this.earnings[product] += margin;
    this.outlay += cost;
    this.profit += margin;
    if (this.count[product] > 0) return;
    this.spend[product] = this.earnings[product] = this.spendError[product] = 0;
    if (!this.isForced(product)) this.pay(-this.rules.fixedCost[product]);
  }

  private pay(fixedCost: number): void {
    this.outlay += fixedCost;
    this.profit -= fixedCost;
  }
}
