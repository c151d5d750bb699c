import { clientLabel, type Instance } from '../model/instance';
import type { Plan } from '../model/plan';

export interface ChangeCount {
  readonly added: number;
  readonly removed: number;
}

export interface ClientChange {
  readonly client: number;
  readonly label: string;
  /** Each lists products. */
  readonly added: readonly number[];
  readonly removed: readonly number[];
  readonly kept: readonly number[];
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

/** The offers that differ between two plans for the same clients and products. */
export function offerChanges(
  instance: Instance,
  [before, after]: readonly [Plan, Plan],
  { start, count }: Stretch,
): OfferChanges {
  const products = Array.from({ length: instance.products }, () => ({ added: 0, removed: 0 }));
  const clients: ClientChange[] = [];
  let clientsChanged = 0;
  for (let client = 0, cell = 0; client < instance.clients; client++) {
    let changed = false;
    for (let product = 0; product < instance.products; product++, cell++) {
      if (before.offers[cell] === after.offers[cell]) continue;
      products[product][after.offers[cell] ? 'added' : 'removed']++;
      changed = true;
    }
    if (changed && clientsChanged++ >= start && clients.length < count) {
      clients.push(clientChange(instance, before, after, client));
    }
  }
  return { products, clientsChanged, clients };
}

function clientChange(instance: Instance, before: Plan, after: Plan, client: number): ClientChange {
  const first = client * instance.products;
  const productsWith = (was: number, is: number) =>
    [...Array(instance.products).keys()].filter(
      (product) => before.offers[first + product] === was && after.offers[first + product] === is,
    );
  return {
    client,
    label: clientLabel(instance, client),
    added: productsWith(0, 1),
    removed: productsWith(1, 0),
    kept: productsWith(1, 1),
  };
}
