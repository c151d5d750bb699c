// Which opt-out took each forbidden offer away. The offers themselves are simply not eligible.
import type { Instance, SuppressionSource } from './instance';
import { firstOfferOf, type OfferLayout } from './offers';

type Suppressed = OfferLayout & Pick<Instance, 'suppression'>;

/** Empty for a campaign without opt-outs, and for one that an earlier release stored. */
export const suppressedBySource = ({ suppression }: Suppressed) => suppression?.sources ?? [];

/** The list or column that removed an offer, if any did. */
export function suppressionOfOffer({ suppression }: Suppressed, offer: number) {
  if (!suppression) return undefined;
  const at = firstFrom(suppression.offers, offer);
  return suppression.offers[at] === offer
    ? suppression.sources[suppression.sourceOf[at]]
    : undefined;
}

/** The lists and columns that removed some or all of a client's offers. */
export function suppressionsOfClient(instance: Suppressed, client: number): SuppressionSource[] {
  if (!instance.suppression) return [];
  const { sources, offers, sourceOf } = instance.suppression;
  const [from, to] = [client, client + 1].map((it) =>
    firstFrom(offers, firstOfferOf(instance, it)),
  );
  return [...new Set(sourceOf.subarray(from, to))].map((source) => sources[source]);
}

function firstFrom(rising: Int32Array, least: number): number {
  let [low, high] = [0, rising.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rising[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}
