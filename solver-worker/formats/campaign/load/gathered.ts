// All that the tables of clients and offers are read into.
import { nameKey } from '../../../model/lookup';
import { OpenCatalogue, type Catalogue } from '../catalogue';
import type { Column, MappedTable } from '../mapped-table';
import { AttributeColumn } from './attribute-column';
import { Bans } from './bans';
import { ClientIds } from './client-ids';
import { PagedNumbers } from './growing';
import { OfferStore } from './offer-store';
import type { Reading } from './reading';

export const CLIENT_LIMITS = ['contactLimit', 'minOffers', 'budget'] as const;
export type ClientLimit = (typeof CLIENT_LIMITS)[number];

export class Gathered {
  readonly ids: ClientIds;
  readonly catalogue: Catalogue | OpenCatalogue;
  readonly offers = new OfferStore();
  /** Per client. */
  readonly limits: Record<ClientLimit, PagedNumbers> = {
    contactLimit: new PagedNumbers(),
    minOffers: new PagedNumbers(),
    budget: new PagedNumbers(),
  };
  readonly bans: Bans[] = [];
  /** Those of offers go by the rows of the store. Tables that have the same column share it. */
  readonly attributes = {
    client: new Map<string, AttributeColumn>(),
    offer: new Map<string, AttributeColumn>(),
  };

  constructor(readonly reading: Reading) {
    const { catalogue, products } = reading.layout;
    this.ids = new ClientIds(reading.notes, reading.layout.scores[0]?.keepsAllRows);
    this.catalogue = products || catalogue.names.length > 0 ? catalogue : new OpenCatalogue();
  }

  attribute(mapped: MappedTable, column: Column, level: 'client' | 'offer'): AttributeColumn {
    const { numbersOf, options } = this.reading;
    const isCanonical = column.role === 'channel' || column.role === 'date';
    const header = column.name ?? column.header;
    const twins = () =>
      mapped.columns.filter((it) => it.position < column.position && it.header === column.header);
    const key = isCanonical
      ? column.role
      : `${nameKey(header)} ${column.product ? 0 : twins().length}`;
    const known = this.attributes[level];
    const values =
      known.get(key) ??
      new AttributeColumn(mapped, { ...column, header }, numbersOf(mapped.table), options);
    known.set(key, values);
    return values;
  }
}
