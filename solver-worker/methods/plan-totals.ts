import type { Forcing } from '../model/instance';
import { RunningTotals } from './running-totals';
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
 * A grid's running totals, whose rows are the products' budgets, and whether they keep its rules.
 * A subclass stores who gets what, and books every change here.
 */
export abstract class PlanTotals extends RunningTotals {
  /** Per product: its number of offers. */
  readonly count: Int32Array;
  /** Per product: what its offers cost. */
  readonly spend = this.activities;
  /** Per product: what its offers earn, before the fixed cost. */
  readonly earnings: Float64Array;
  /** Offer costs and fixed costs, on which the hurdle rate is due. */
  outlay = 0;

  constructor(readonly rules: ProductRules) {
    super(Float64Array.from(rules.budget, (budget) => relaxedMax(budget)));
    const products = rules.forced.length;
    this.count = new Int32Array(products);
    this.earnings = new Float64Array(products);
    this.clearTotals();
  }

  get profit(): number {
    return this.goal;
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
    return this.slack(product);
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
    for (const product of this.count.keys()) this.clearRow(product);
    this.count.fill(0);
    this.earnings.fill(0);
    this.goal = this.outlay = 0;
    for (const product of this.openProducts()) this.pay(this.rules.fixedCost[product]);
  }

  /** Books offers of one product: made if `offers` is positive, and else withdrawn. */
  protected book(product: number, offers: number, cost: number, margin: number): void {
    if (!this.isOpen(product)) this.pay(this.rules.fixedCost[product]);
    this.addToRow(product, cost);
    this.count[product] += offers;
    this.earnings[product] += margin;
    this.outlay += cost;
    this.goal += margin;
    if (this.count[product] > 0) return;
    this.clearRow(product);
    this.earnings[product] = 0;
    if (!this.isForced(product)) this.pay(-this.rules.fixedCost[product]);
  }

  private pay(fixedCost: number): void {
    this.outlay += fixedCost;
    this.goal -= fixedCost;
  }
}
