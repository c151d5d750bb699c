import { sharedFloat64, sharedInt32, sharedUint8 } from './shared-array';
import { textAt, type TextColumn } from './text-column';

/** Two zero-based products of which at most one may be open. Pairs may overlap or repeat. */
export type CannibalPair = readonly [number, number];

/** `free` leaves it to the method whether a product opens. */
export type Forcing = 'free' | 'open' | 'closed';

/**
 * One campaign. It never changes once read, and its large arrays are on shared memory.
 *
 * Clients and products count from 0 here, and from 1 in everything a person reads. The offer of
 * product `j` to client `i` is cell `i * products + j`. Every number is finite, and only returns
 * may be negative.
 */
export interface Instance {
  readonly clients: number;
  readonly products: number;
  /** The least return on all spending, as a fraction. */
  readonly hurdle: number;
  /** Per cell, 8 bytes. */
  readonly cost: Float64Array;
  /** Per cell, 8 bytes: the expected return. */
  readonly returns: Float64Array;
  /** Per cell, 1 byte. 0 forbids the offer; its cost and return then mean nothing. */
  readonly eligible: Uint8Array;
  /** Per client: the most offers it may get. */
  readonly contactLimit: Int32Array;
  /** Per product: the fewest offers it must make if open. */
  readonly minOffers: Int32Array;
  /** Per product: the most its offers may cost. The fixed cost is outside it. */
  readonly budget: Float64Array;
  /** Per product: paid once if it is open. */
  readonly fixedCost: Float64Array;
  /** Per product. */
  readonly forced: readonly Forcing[];
  readonly pairs: readonly CannibalPair[];
  /** Null where the source only numbers its clients. */
  readonly clientIds: TextColumn | null;
  /** Null where the source only numbers its products. */
  readonly productNames: readonly string[] | null;
}

/** An instance of zeros with every offer eligible, for a reader or a generator to fill. */
export function allocateInstance(clients: number, products: number, hurdle: number): Instance {
  return {
    clients,
    products,
    hurdle,
    cost: sharedFloat64(clients * products),
    returns: sharedFloat64(clients * products),
    eligible: sharedUint8(clients * products).fill(1),
    contactLimit: sharedInt32(clients),
    minOffers: sharedInt32(products),
    budget: sharedFloat64(products),
    fixedCost: sharedFloat64(products),
    forced: new Array<Forcing>(products).fill('free'),
    pairs: [],
    clientIds: null,
    productNames: null,
  };
}

/** The client's own ID, or else its number from 1. */
export function clientLabel({ clientIds }: Instance, client: number): string {
  return clientIds ? textAt(clientIds, client) : String(client + 1);
}

/** The product's own name, or else "Product" and its number from 1. */
export function productLabel({ productNames }: Instance, product: number): string {
  return productNames?.[product] ?? `Product ${product + 1}`;
}
