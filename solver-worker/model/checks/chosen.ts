// The checker's list of a plan's eligible offers, made once for all the rules.
import type { Instance } from '../instance';
import { firstOfferOf, type OfferVisitor } from '../offers';
import type { Plan } from '../plan';
import type { Selection } from '../selection';

/** Offers are sifted this many at a time, and without branches, which a processor could not predict. */
const BATCH = 1024;

export interface Chosen {
  readonly flags: Uint8Array;
  isOpen(product: number): boolean;
  /** In order. Given selections, it may pass over the products that none of them has. */
  forEach(visit: OfferVisitor, ...selections: Selection[]): void;
}

export class ChosenByPlan implements Chosen {
  readonly flags: Uint8Array;
  /** An offer, its client and its product, again and again. Without rules, nobody asks for it. */
  private triples: Int32Array | undefined;
  private open: Set<number> | undefined;

  constructor(
    private readonly instance: Instance,
    plan: Plan,
  ) {
    this.flags = plan.offers;
  }

  isOpen(product: number): boolean {
    if (!this.open) {
      const offered = (this.open = new Set());
      this.forEach((_, __, each) => offered.add(each));
    }
    return this.open.has(product) || this.instance.forced[product] === 'open';
  }

  forEach(visit: OfferVisitor, ...selections: Selection[]): void {
    const triples = (this.triples ??= this.list());
    const isWanted = Uint8Array.from(
      this.instance.forced,
      (_, j) => +(selections.length === 0 || selections.some(({ products }) => products[j])),
    );
    const places = new Int32Array(BATCH);
    for (let start = 0; start < triples.length; start += 3 * BATCH) {
      let count = 0;
      for (let at = start, end = Math.min(start + 3 * BATCH, triples.length); at < end; at += 3) {
        places[count] = at;
        count += isWanted[triples[at + 2]];
      }
      for (let each = 0; each < count; each++) {
        const at = places[each];
        visit(triples[at], triples[at + 1], triples[at + 2]);
      }
    }
  }

  private list(): Int32Array {
    const { instance, flags } = this;
    const { eligible } = instance;
    const products = instance.index?.product;
    let count = 0;
    for (let offer = 0; offer < flags.length; offer++) count += +(flags[offer] !== 0);
    const triples = new Int32Array(3 * count + 3);
    let at = 0;
    for (let client = 0, offer = 0; client < instance.clients && at < 3 * count; client++) {
      const first = offer;
      for (const end = firstOfferOf(instance, client + 1); offer < end; offer++) {
        triples[at] = offer;
        triples[at + 1] = client;
        triples[at + 2] = products ? products[offer] : offer - first;
        at += 3 * +(flags[offer] * eligible[offer] !== 0);
      }
    }
    return triples.subarray(0, at);
  }
}
