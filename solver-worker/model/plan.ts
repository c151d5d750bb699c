import type { Instance } from './instance';
import { sharedUint8 } from './shared-array';

/** Who gets what. A product is open when it has an offer or is forced open. */
export interface Plan {
  /** Per cell of the instance, 1 byte: 1 makes the offer. */
  readonly offers: Uint8Array;
}

export function emptyPlan({ clients, products }: Pick<Instance, 'clients' | 'products'>): Plan {
  return { offers: sharedUint8(clients * products) };
}

export function copyPlan(plan: Plan): Plan {
  const offers = sharedUint8(plan.offers.length);
  offers.set(plan.offers);
  return { offers };
}
