import type { GridInstance } from '../../model/instance';
import type { Plan } from '../../model/plan';

type Size = Pick<GridInstance, 'clients' | 'products'>;

export const wordsPerClient = (products: number) => Math.ceil(products / 32);

/** Offers at one bit each, so that whole populations of plans fit in memory. */
export class OfferSet {
  private readonly words: number;

  constructor(
    private readonly size: Size,
    readonly bits: Int32Array = new Int32Array(size.clients * wordsPerClient(size.products)),
  ) {
    this.words = wordsPerClient(size.products);
  }

  static of(size: Size, { offers }: Plan): OfferSet {
    const set = new OfferSet(size);
    for (let cell = offers.indexOf(1); cell >= 0; cell = offers.indexOf(1, cell + 1)) {
      set.add(Math.floor(cell / size.products), cell % size.products);
    }
    return set;
  }

  has(client: number, product: number): boolean {
    return (this.bits[client * this.words + (product >> 5)] & (1 << product)) !== 0;
  }

  add(client: number, product: number): void {
    this.bits[client * this.words + (product >> 5)] |= 1 << product;
  }

  delete(client: number, product: number): void {
    this.bits[client * this.words + (product >> 5)] &= ~(1 << product);
  }

  /** The client's first product from `product` on, or -1. */
  next(client: number, product: number): number {
    let wanted = ~0 << product;
    for (let word = product >> 5; word < this.words; word++, wanted = ~0) {
      const rest = this.bits[client * this.words + word] & wanted;
      if (rest !== 0) return word * 32 + 31 - Math.clz32(rest & -rest);
    }
    return -1;
  }

  agreesOn(client: number, other: OfferSet): boolean {
    for (let word = client * this.words; word < (client + 1) * this.words; word++) {
      if (this.bits[word] !== other.bits[word]) return false;
    }
    return true;
  }

  forEach(visit: (client: number, product: number) => void): void {
    for (let client = 0; client < this.size.clients; client++) {
      for (let held = this.next(client, 0); held >= 0; held = this.next(client, held + 1)) {
        visit(client, held);
      }
    }
  }

  copy(): OfferSet {
    return new OfferSet(this.size, this.bits.slice());
  }

  toPlan(): Plan {
    const { clients, products } = this.size;
    const offers = new Uint8Array(clients * products);
    this.forEach((client, product) => (offers[client * products + product] = 1));
    return { offers };
  }
}
