// Finds offers by client and product, whether they are a full grid or sparse rows.
import type { Instance } from './instance';

export type OfferLayout = Pick<Instance, 'clients' | 'products'> & Partial<Pick<Instance, 'index'>>;

/** Forbidden offers included. */
export function offerCount({ clients, products, index }: OfferLayout): number {
  return index ? index.product.length : clients * products;
}

/** A client's offers run from here up to the first offer of `client + 1`. */
export function firstOfferOf({ products, index }: OfferLayout, client: number): number {
  return index ? index.starts[client] : client * products;
}

export function productOf({ products, index }: OfferLayout, offer: number): number {
  return index ? index.product[offer] : offer % products;
}

/** A search. A loop over many offers goes client by client instead. */
export function clientOf({ clients, products, index }: OfferLayout, offer: number): number {
  if (!index) return Math.floor(offer / products);
  let [low, high] = [0, clients - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (index.starts[middle] <= offer) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The eligible offers of one product to one client: none, one, or one per channel and date. */
export function offersOf(instance: Instance, client: number, product: number): number[] {
  const first = firstOfferOf(instance, client);
  if (!instance.index) return instance.eligible[first + product] ? [first + product] : [];
  const offers = [];
  for (let offer = first; offer < instance.index.starts[client + 1]; offer++) {
    if (instance.index.product[offer] === product && instance.eligible[offer]) offers.push(offer);
  }
  return offers;
}

export type OfferVisitor = (offer: number, client: number, product: number) => void;

/** Visits the offers that `flags` marks, in order: a plan's `offers`, or `instance.eligible`. */
export function forEachOffer(layout: OfferLayout, flags: Uint8Array, visit: OfferVisitor): void {
  const products = layout.index?.product;
  for (let client = 0, offer = 0; client < layout.clients; client++) {
    const first = offer;
    for (const end = firstOfferOf(layout, client + 1); offer < end; offer++) {
      if (flags[offer] !== 0) visit(offer, client, products ? products[offer] : offer - first);
    }
  }
}

/** Whether some client can get one product in several ways. */
export function hasAlternativeOffers(instance: Instance): boolean {
  if (!instance.index) return false;
  let [found, lastClient, lastProduct] = [false, -1, -1];
  forEachOffer(instance, instance.eligible, (_, client, product) => {
    found ||= client === lastClient && product === lastProduct;
    lastClient = client;
    lastProduct = product;
  });
  return found;
}
