import type { GridInstance } from '../../model/instance';
import { OfferSet } from './offer-set';

/** Lets a limit be met exactly in decimals, and leaves half the checker's tolerance for drift. */
const ROUNDING = 5e-13;

/**
 * A plan under search, with its running totals. Every change goes through `add` and `remove`,
 * which only keep the books: callers ask first whether a change is allowed.
 */
export class Assignment {
  readonly offers: OfferSet;
  /** Per client: how many more offers it may get. */
  readonly room: Int32Array;
  /** Per product: its number of offers. */
  readonly count: Int32Array;
  /** Per product: what its offers cost. */
  readonly spend: Float64Array;
  /** Per product: what its offers earn, before the fixed cost. */
  readonly earnings: Float64Array;
  profit = 0;
  /** Offer costs and fixed costs, on which the hurdle rate is due. */
  outlay = 0;
  /** The sum of `room`. */
  totalRoom = 0;
  /** The sum of all contact limits. */
  private readonly capacity: number;

  constructor(readonly instance: GridInstance) {
    this.offers = new OfferSet(instance);
    this.room = new Int32Array(instance.clients);
    this.count = new Int32Array(instance.products);
    this.spend = new Float64Array(instance.products);
    this.earnings = new Float64Array(instance.products);
    this.capacity = instance.contactLimit.reduce((total, limit) => total + limit, 0);
    this.clear();
  }

  clear(): void {
    for (const totals of [this.offers.bits, this.count, this.spend, this.earnings]) totals.fill(0);
    this.room.set(this.instance.contactLimit);
    this.totalRoom = this.capacity;
    this.profit = this.outlay = 0;
    for (const product of this.openProducts()) this.pay(this.instance.fixedCost[product]);
  }

  load(offers: OfferSet): void {
    this.clear();
    offers.forEach((client, product) => this.add(client, product));
  }

  add(client: number, product: number): void {
    if (!this.isOpen(product)) this.pay(this.instance.fixedCost[product]);
    this.offers.add(client, product);
    this.book(client, product, 1);
  }

  remove(client: number, product: number): void {
    this.offers.delete(client, product);
    this.book(client, product, -1);
    if (this.count[product] > 0) return;
    this.spend[product] = this.earnings[product] = 0;
    if (!this.isForced(product)) this.pay(-this.instance.fixedCost[product]);
  }

  withdrawAll(product: number): void {
    for (let client = 0; this.count[product] > 0; client++) {
      if (this.offers.has(client, product)) this.remove(client, product);
    }
  }

  cost(client: number, product: number): number {
    return this.instance.cost[client * this.instance.products + product];
  }

  margin(client: number, product: number): number {
    const cell = client * this.instance.products + product;
    return this.instance.returns[cell] - this.instance.cost[cell];
  }

  /** What an open product adds to the profit. */
  gain(product: number): number {
    return this.earnings[product] - this.instance.fixedCost[product];
  }

  isForced(product: number): boolean {
    return this.instance.forced[product] === 'open';
  }

  isOpen(product: number): boolean {
    return this.count[product] > 0 || this.isForced(product);
  }

  openProducts(): number[] {
    return [...this.instance.forced.keys()].filter((product) => this.isOpen(product));
  }

  /** Whether the product is closed, and neither the scenario nor an open cannibal keeps it so. */
  mayOpen(product: number): boolean {
    if (this.isOpen(product) || this.instance.forced[product] === 'closed') return false;
    return !this.instance.pairs.some(
      ([a, b]) => (a === product && this.isOpen(b)) || (b === product && this.isOpen(a)),
    );
  }

  /** How many offers the product lacks to be open. Negative when it can spare some. */
  shortfall(product: number): number {
    const least = this.instance.minOffers[product] || (this.isForced(product) ? 0 : 1);
    return least - this.count[product];
  }

  /** Whether the client is free and lacks the product. */
  hasRoomFor(client: number, product: number): boolean {
    return this.room[client] > 0 && !this.offers.has(client, product);
  }

  /** Whether the client is eligible for the product and lacks it, free or not. */
  couldSwitchTo(client: number, product: number): boolean {
    const { eligible, products } = this.instance;
    return !this.offers.has(client, product) && eligible[client * products + product] === 1;
  }

  affords(product: number, extraCost: number): boolean {
    return this.spend[product] + extraCost <= this.instance.budget[product] * (1 + ROUNDING);
  }

  /** Whether the product makes its minimum of offers within its budget. */
  isComplete(product: number): boolean {
    return this.shortfall(product) <= 0 && this.affords(product, 0);
  }

  meetsHurdle(gain = 0, extraCost = 0): boolean {
    return this.profit + gain >= (this.instance.hurdle - ROUNDING) * (this.outlay + extraCost);
  }

  /** Forced products can start a plan below the hurdle; a change may then take it no lower. */
  hurdleAllows(gain: number, extraCost: number): boolean {
    return gain >= this.instance.hurdle * extraCost || this.meetsHurdle(gain, extraCost);
  }

  /** Judges the rules that a plan under construction may still miss. */
  isFeasible(): boolean {
    return this.meetsHurdle() && this.openProducts().every((product) => this.isComplete(product));
  }

  private book(client: number, product: number, sign: 1 | -1): void {
    const cost = sign * this.cost(client, product);
    const margin = sign * this.margin(client, product);
    this.room[client] -= sign;
    this.totalRoom -= sign;
    this.count[product] += sign;
    this.spend[product] += cost;
    this.earnings[product] += margin;
    this.outlay += cost;
    this.profit += margin;
  }

  private pay(fixedCost: number): void {
    this.outlay += fixedCost;
    this.profit -= fixedCost;
  }
}
