// Names a campaign's attributes, and keeps each at the level that it really describes.
import {
  BLANK,
  cellText,
  CHANNEL,
  DATE,
  isBlank,
  PROBABILITY,
  rowOf,
  type Attribute,
} from '../../../model/attribute';
import type { Instance } from '../../../model/instance';
import { nameKey } from '../../../model/lookup';
import { forEachOffer, offerCount } from '../../../model/offers';
import { sharedFloat64, sharedInt32 } from '../../../model/shared-array';
import { problemAt, quote } from '../../input/problems';
import type { Column } from '../mapped-table';
import type { Notes } from '../notes';
import { ATTRIBUTE_PREFIX, type ColumnRole } from '../schema';
import type { Values } from './attribute-column';
import { TextPool } from './growing';

export type Level = Attribute['of'];

const CANONICAL: Partial<Record<ColumnRole, string>> = {
  channel: CHANNEL,
  date: DATE,
  probability: PROBABILITY,
  costPerSale: 'Cost per sale',
};
/** Rules mean the client or the product itself by these. */
const RESERVED = /^(clients?|customers?|products?|offer)$/;
const OWNERS: Record<Level, string> = { client: 'Client', product: 'Product', offer: 'Offer' };

const cellsOf = (values: Values) => (values.kind === 'text' ? values.codes : values.numbers);

/** The values of the given rows, where -1 gives a blank. */
export function gather(values: Values, rows: Int32Array): Values {
  const from = cellsOf(values);
  const [cells, blank] =
    values.kind === 'text' ? [sharedInt32(rows.length), BLANK] : [sharedFloat64(rows.length), NaN];
  for (let at = 0; at < rows.length; at++) cells[at] = rows[at] < 0 ? blank : from[rows[at]];
  return values.kind === 'text'
    ? { kind: 'text', texts: values.texts, codes: cells as Int32Array }
    : { kind: values.kind, numbers: cells as Float64Array };
}

export class AttributeList {
  readonly all: Attribute[] = [];
  private readonly byRole = new Map<ColumnRole, Attribute>();

  constructor(
    private readonly instance: Instance,
    private readonly notes: Notes,
  ) {}

  /** Add those of products first, then those of offers, and those of clients last. */
  add(
    column: Pick<Column, 'role' | 'header' | 'product'>,
    of: Level,
    values: Values,
    owner = OWNERS[of],
  ): Attribute {
    const header = column.header.startsWith(ATTRIBUTE_PREFIX)
      ? column.header.slice(ATTRIBUTE_PREFIX.length)
      : column.header;
    const canonical = CANONICAL[column.role];
    const wanted = canonical ?? (header || column.role);
    const namesake = this.named(wanted);
    if (canonical && namesake?.of === 'product' && of === 'offer') {
      this.all.splice(this.all.indexOf(namesake), 1);
      return this.add(column, of, this.overlay({ ...values, name: header, of }, namesake));
    }
    const [level, kept] = of === 'offer' ? this.hoisted(values, !canonical) : [of, values];
    const name = this.freeName(wanted, owner);
    if (name !== wanted && column.role === 'attribute') {
      this.notes.add(
        `Rules know the ${owner.toLowerCase()}'s ${quote(header)} as ${quote(name)}, since that name is taken.`,
      );
    }
    const isAlias = name === canonical && header !== name && header !== '' && !column.product;
    const attribute = { ...kept, name, of: level, ...(isAlias && { aliases: [header] }) };
    this.all.push(attribute);
    this.byRole.set(column.role, attribute);
    return attribute;
  }

  /** The last one that was made of such a column. */
  withRole(role: ColumnRole): Attribute | undefined {
    return this.byRole.get(role);
  }

  private named(name: string): Attribute | undefined {
    return this.all.find((attribute) => nameKey(attribute.name) === nameKey(name));
  }

  private freeName(wanted: string, owner: string): string {
    const isReserved = RESERVED.test(nameKey(wanted));
    if (!isReserved && !this.named(wanted)) return wanted;
    const base = isReserved ? `${wanted} column` : `${owner} ${wanted}`;
    let name = base;
    for (let count = 2; this.named(name); count++) name = `${base} ${count}`;
    return name;
  }

  /** A long table repeats a client's or a product's cell in each of its rows. */
  private hoisted(values: Values, mayBeOfClient: boolean): [Level, Values] {
    for (const level of mayBeOfClient ? (['client', 'product'] as const) : (['product'] as const)) {
      const offers = this.representatives(cellsOf(values), level);
      if (offers) return [level, gather(values, offers)];
    }
    return ['offer', values];
  }

  /** An offer of each client or product. Null unless some have several, and all of those agree. */
  private representatives(
    cells: ArrayLike<number>,
    level: 'client' | 'product',
  ): Int32Array | null {
    const { clients, products, index, eligible } = this.instance;
    const firsts = new Int32Array(level === 'client' ? clients : products).fill(-1);
    let repeats = false;
    for (let client = 0, offer = 0; client < clients; client++) {
      for (
        const start = offer, end = index ? index.starts[client + 1] : offer + products;
        offer < end;
        offer++
      ) {
        if (!eligible[offer]) continue;
        const owner = level === 'client' ? client : index ? index.product[offer] : offer - start;
        if (firsts[owner] < 0) firsts[owner] = offer;
        else if (Object.is(cells[firsts[owner]], cells[offer])) repeats = true;
        else return null;
      }
    }
    return repeats ? firsts : null;
  }

  /** An offer's own channel or date, and its product's where it has none. */
  private overlay(own: Attribute, fallback: Attribute): Values {
    const { instance } = this;
    if (own.kind !== 'text' && fallback.kind !== 'text') {
      forEachOffer(instance, instance.eligible, (offer, _, product) => {
        if (!isBlank(own, offer) || isBlank(fallback, product)) return;
        if (own.kind !== fallback.kind) {
          throw problemAt(
            quote(own.name),
            'the offers and the products mix dates with day numbers.',
          );
        }
        own.numbers[offer] = fallback.numbers[product];
      });
      return own;
    }
    const [pool, codes] = [new TextPool(), sharedInt32(offerCount(instance)).fill(BLANK)];
    forEachOffer(instance, instance.eligible, (offer, client, product) => {
      const source = isBlank(own, offer) ? fallback : own;
      const text = cellText(source, rowOf(source, offer, client, product));
      if (text !== '') codes[offer] = pool.codeOf(text);
    });
    return { kind: 'text', codes, texts: pool.pack() };
  }
}
