import type { Instance } from '../model/instance';
import { firstOfferOf, productOf } from '../model/offers';
import { suppressionOfOffer } from '../model/suppression';

/** By the list or column that says so: the products of the offers that an opt-out took from a client. */
export function optOutsOf(instance: Instance, client: number) {
  const bySource = new Map<string, Set<number>>();
  for (
    let offer = firstOfferOf(instance, client);
    offer < firstOfferOf(instance, client + 1);
    offer++
  ) {
    const source = suppressionOfOffer(instance, offer)?.source;
    if (source !== undefined)
      bySource.set(
        source,
        (bySource.get(source) ?? new Set<number>()).add(productOf(instance, offer)),
      );
  }
  return [...bySource].map(([source, products]) => ({ source, products: [...products] }));
}
