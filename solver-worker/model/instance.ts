import type { Attribute } from './attribute';
import type { Weekday } from './calendar';
import type { Rule } from './rule';
import { sharedFloat64, sharedInt32, sharedUint8 } from './shared-array';
import { textAt, type TextColumn } from './text-column';

/** Two zero-based products of which at most one may be open. Pairs may overlap or repeat. */
export type CannibalPair = readonly [number, number];

/** `free` leaves it to the method whether a product opens. */
export type Forcing = 'free' | 'open' | 'closed';

/** The contact limit of a client who has none. */
export const NO_CONTACT_LIMIT = 2 ** 31 - 1;

/** Says whose each offer is. A client's offers stand together, by rising product. */
export interface OfferIndex {
  /** Per client and one more, 4 bytes: client `i` has the offers `starts[i]..starts[i + 1]`. */
  readonly starts: Int32Array;
  /** Per offer, 4 bytes. A product repeats where it can go by several channels or on several dates. */
  readonly product: Int32Array;
}

/** Past contacts of the campaign's clients, in any order. */
export interface History {
  /** Per contact. */
  readonly client: Int32Array;
  /** Per contact: -1 where it names none of this campaign's products. */
  readonly product: Int32Array;
  /** Per contact: on the scale of the offers' dates, or NaN. */
  readonly day: Float64Array;
  /**
   * A row per contact, such as its `Channel`, or the `Product` by name. Where these are silent, a
   * contact has the attributes of its client and its product.
   */
  readonly attributes: readonly Attribute[];
}

/** A list of opt-outs, or one column of opt-outs, consent or statuses. */
export interface SuppressionSource {
  /** As a person reads it: `unsubscribes.csv`, or `Consent in clients.csv`. */
  readonly source: string;
  /** The file or sheet. */
  readonly table: string;
  /** Null for a list, whose every row counts. */
  readonly column: string | null;
  /** Those who lost an offer to it. An offer that several sources forbid counts for the first. */
  readonly clients: number;
  readonly offers: number;
}

export interface Suppression {
  /** Also those that removed nobody. */
  readonly sources: readonly SuppressionSource[];
  /** The offers that were removed, in rising order. */
  readonly offers: Int32Array;
  /** For each of `offers`: which of `sources` removed it. */
  readonly sourceOf: Int32Array;
}

/**
 * One campaign. It never changes once read, and its large arrays are on shared memory.
 *
 * Clients, products and offers count from 0 here, and from 1 in everything a person reads. Costs and
 * returns are finite, and only returns may be negative.
 */
export interface Instance {
  readonly clients: number;
  readonly products: number;
  /**
   * Null for a full grid, which needs no index: its offer `i * products + j` is of product `j` to
   * client `i`. The functions of `offers.ts` serve both.
   */
  readonly index: OfferIndex | null;
  /** The least return on all spending, as a fraction. Null sets none. */
  readonly hurdle: number | null;
  /** Per offer, 8 bytes. */
  readonly cost: Float64Array;
  /** Per offer, 8 bytes: the expected return. */
  readonly returns: Float64Array;
  /** Per offer, 1 byte. 0 forbids the offer; its cost and return then mean nothing. */
  readonly eligible: Uint8Array;
  /** Per client: the most offers it may get. */
  readonly contactLimit: Int32Array;
  /** Per product: the fewest offers it must make if open. */
  readonly minOffers: Int32Array;
  /** Per product: the most its offers may cost, or `Infinity`. The fixed cost is outside it. */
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
  /** The further columns of its tables. */
  readonly attributes: readonly Attribute[];
  /** Besides those that the fields above state. `rulesOf` lists them all. */
  readonly rules: readonly Rule[];
  readonly history: History | null;
  /** The measure to maximise, or `least` and the measure to minimise. `goalOf` reads it. */
  readonly goal: string;
  /** The first day of a calendar week. Absent for Monday. */
  readonly weekStart?: Weekday;
  /** What its reader assumed or left unused. */
  readonly notes: readonly string[];
  /** Absent where it has no list or column of opt-outs, or an earlier release stored it. */
  readonly suppression?: Suppression;
  /** The `CampaignSchema` that its tables were read by. Only readers look inside. */
  readonly schema?: object;
}

/** The benchmark's problem: a full grid with finite budgets and a hurdle, and no further rule. */
export interface GridInstance extends Instance {
  readonly index: null;
  readonly hurdle: number;
}

/** A grid of zeros with every offer eligible, for a reader or a generator to fill. */
export function allocateInstance(clients: number, products: number, hurdle: number): GridInstance {
  return { ...allocate(clients, products, clients * products), index: null, hurdle };
}

/** Eligible offers of no cost or return, under no rule at all. The caller fills the index too. */
export function allocateSparseInstance(
  clients: number,
  products: number,
  offers: number,
): Instance & { readonly index: OfferIndex } {
  const instance = allocate(clients, products, offers);
  instance.contactLimit.fill(NO_CONTACT_LIMIT);
  instance.budget.fill(Infinity);
  const index = { starts: sharedInt32(clients + 1), product: sharedInt32(offers) };
  return { ...instance, index, hurdle: null };
}

function allocate(clients: number, products: number, offers: number) {
  return {
    clients,
    products,
    cost: sharedFloat64(offers),
    returns: sharedFloat64(offers),
    eligible: sharedUint8(offers).fill(1),
    contactLimit: sharedInt32(clients),
    minOffers: sharedInt32(products),
    budget: sharedFloat64(products),
    fixedCost: sharedFloat64(products),
    forced: new Array<Forcing>(products).fill('free'),
    pairs: [],
    clientIds: null,
    productNames: null,
    attributes: [],
    rules: [],
    history: null,
    goal: 'profit',
    notes: [],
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
