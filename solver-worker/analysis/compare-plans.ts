import { clientLabel, type Instance } from '../model/instance';
import { firstOfferOf, productOf } from '../model/offers';
import type { Plan } from '../model/plan';
import { waysOf } from './offer-way';

export interface ChangeCount {
  readonly added: number;
  readonly removed: number;
}

type Fate = 'added' | 'removed' | 'kept';

/** Each fate lists products. One that moves to another channel or date is removed and added. */
export interface ClientChange extends Readonly<Record<Fate, readonly number[]>> {
  readonly client: number;
  readonly label: string;
  /** The channel and date of each, where the campaign has them. */
  readonly ways?: Readonly<Record<Fate, readonly (string | undefined)[]>>;
}

export interface OfferChanges {
  readonly products: readonly ChangeCount[];
  readonly clientsChanged: number;
  /** The requested stretch of the changed clients, in the file's order. */
  readonly clients: readonly ClientChange[];
}

export interface Stretch {
  readonly start: number;
  readonly count: number;
}

/** The offers that differ between two plans for the same possible offers. */
export function offerChanges(
  instance: Instance,
  [before, after]: readonly [Plan, Plan],
  { start, count }: Stretch,
): OfferChanges {
  const products = Array.from({ length: instance.products }, () => ({ added: 0, removed: 0 }));
  const clients: ClientChange[] = [];
  let clientsChanged = 0;
  for (let client = 0, offer = 0; client < instance.clients; client++) {
    let changed = false;
    for (const end = firstOfferOf(instance, client + 1); offer < end; offer++) {
      if (before.offers[offer] === after.offers[offer]) continue;
      products[productOf(instance, offer)][after.offers[offer] ? 'added' : 'removed']++;
      changed = true;
    }
    if (changed && clientsChanged++ >= start && clients.length < count) {
      clients.push(clientChange(instance, before, after, client));
    }
  }
  return { products, clientsChanged, clients };
}

function clientChange(instance: Instance, before: Plan, after: Plan, client: number): ClientChange {
  const first = firstOfferOf(instance, client);
  const offers = Array.from(
    { length: firstOfferOf(instance, client + 1) - first },
    (_, at) => first + at,
  );
  const byFate = <Value>(valueOf: (offer: number) => Value) => {
    const having = (was: number, is: number) =>
      offers
        .filter((offer) => before.offers[offer] === was && after.offers[offer] === is)
        .map(valueOf);
    return { added: having(0, 1), removed: having(1, 0), kept: having(1, 1) };
  };
  const wayOf = waysOf(instance);
  const ways = byFate((offer) => wayOf(offer, client, productOf(instance, offer)));
  return {
    client,
    label: clientLabel(instance, client),
    ...byFate((offer) => productOf(instance, offer)),
    ...(Object.values(ways).flat().some(Boolean) && { ways }),
  };
}
