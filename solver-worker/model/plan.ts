import { offerCount, type OfferLayout } from './offers';
import { sharedUint8 } from './shared-array';

/** Who gets what. A product is open when it has an offer or is forced open. */
export interface Plan {
  /** Per offer of the instance, 1 byte: 1 makes the offer. */
  readonly offers: Uint8Array;
}

export function emptyPlan(layout: OfferLayout): Plan {
  return { offers: sharedUint8(offerCount(layout)) };
}

export function copyPlan(plan: Plan): Plan {
  const offers = sharedUint8(plan.offers.length);
  offers.set(plan.offers);
  return { offers };
}
