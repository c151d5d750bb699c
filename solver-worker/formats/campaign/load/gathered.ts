// All that the tables of clients and offers are read into.
import { nameKey } from '../../../model/lookup';
import { AttributeColumn } from './attribute-column';
import { OpenCatalogue, type Catalogue } from '../catalogue';
import { ClientIds } from './client-ids';
import type { ContactFlags } from './contact-flags';
import { PagedNumbers } from './growing';
import type { Column, MappedTable } from '../mapped-table';
import { withoutProduct } from '../words/offer-header';
import { OfferStore } from './offer-store';
import type { Reading } from './reading';
import { isLong } from '../detect/table-choice';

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
  readonly flags: ContactFlags[] = [];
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

  /** Undefined for a column that is no attribute. */
  levelOf(mapped: MappedTable, column: Column): 'client' | 'offer' | undefined {
    const { layout } = this.reading;
    const { role, header, product } = column;
    const isScores = layout.scores.includes(mapped);
    if (role === 'channel' || role === 'date') {
      const isOfProducts = layout.products?.tables.some((it) =>
        it.mapped.columns.some((own) => own.role === role),
      );
      return isLong(mapped) || product !== undefined || (isScores && !isOfProducts)
        ? 'offer'
        : 'client';
    }
    const isPerProduct =
      isScores &&
      layout.scores.some((it) => it.columns[column.position]?.header === header && it !== mapped) &&
      mapped.columns.some((it) => it.product !== undefined);
    const level = isLong(mapped) || isPerProduct ? 'offer' : 'client';
    if (role === 'attribute') return product === undefined ? level : 'offer';
    if (product !== undefined || ['ignored', 'client', 'product', 'probability'].includes(role))
      return undefined;
    // A rule may name any other column by its header too. The instance has these under their own.
    const isOwnName = /^(cost|(expected)?(return|profit)|contactlimit)$/.test(nameKey(header));
    const isLimit = role === 'minOffers' || role === 'budget';
    return (role === 'value' && level === 'client') ||
      (layout.isMentioned(header) && !isOwnName && !isLimit)
      ? level
      : undefined;
  }

  attribute(mapped: MappedTable, column: Column, level: 'client' | 'offer'): AttributeColumn {
    const { numbersOf, options } = this.reading;
    const isCanonical = column.role === 'channel' || column.role === 'date';
    const twins = mapped.columns
      .slice(0, column.position)
      .filter((it) => it.header === column.header);
    const header =
      (column.product && withoutProduct(column.header, column.product)) || column.header;
    const key = isCanonical ? column.role : `${nameKey(header)} ${twins.length}`;
    const known = this.attributes[level];
    const values =
      known.get(key) ??
      new AttributeColumn(mapped, { ...column, header }, numbersOf(mapped.table), options);
    known.set(key, values);
    return values;
  }
}
