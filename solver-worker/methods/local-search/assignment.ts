import type { GridInstance } from '../../model/instance';
import { PlanTotals } from '../plan-totals';
import { OfferSet } from './offer-set';

/**
 * A plan under local search. Every change goes through `add` and `remove`, which only keep the
 * books: callers ask first whether a change is allowed.
 */
export class Assignment extends PlanTotals {
  readonly offers: OfferSet;
  /** Per client: how many more offers it may get. */
  readonly room: Int32Array;
  /** The sum of `room`. */
  totalRoom = 0;
  /** The sum of all contact limits. */
  private readonly capacity: number;

  constructor(readonly instance: GridInstance) {
    super(instance);
    this.offers = new OfferSet(instance);
    this.room = new Int32Array(instance.clients);
    this.capacity = instance.contactLimit.reduce((total, limit) => total + limit, 0);
    this.clear();
  }

  clear(): void {
    this.offers.bits.fill(0);
    this.room.set(this.instance.contactLimit);
    this.totalRoom = this.capacity;
    this.clearTotals();
  }

  load(offers: OfferSet): void {
    this.clear();
    offers.forEach((client, product) => this.add(client, product));
  }

  add(client: number, product: number): void {
    this.offers.add(client, product);
    this.bookOffer(client, product, 1);
  }

  remove(client: number, product: number): void {
    this.offers.delete(client, product);
    this.bookOffer(client, product, -1);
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

  /** Whether the product is closed, and neither the scenario nor an open cannibal keeps it so. */
  mayOpen(product: number): boolean {
    if (this.isOpen(product) || this.instance.forced[product] === 'closed') return false;
    return !this.instance.pairs.some(
      ([a, b]) => (a === product && this.isOpen(b)) || (b === product && this.isOpen(a)),
    );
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

  /** Forced products can start a plan below the hurdle; a change may then take it no lower. */
  hurdleAllows(gain: number, extraCost: number): boolean {
    return gain >= this.instance.hurdle * extraCost || this.meetsHurdle(gain, extraCost);
  }

  private bookOffer(client: number, product: number, sign: 1 | -1): void {
    this.room[client] -= sign;
    this.totalRoom -= sign;
    this.book(
      product,
      sign,
      sign * this.cost(client, product),
      sign * this.margin(client, product),
    );
  }
}
