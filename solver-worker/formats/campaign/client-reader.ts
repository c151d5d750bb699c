import type { Watch } from '../../model/watch';
import { isBlank } from '../input/cell';
import type { NumberReader, Origin } from '../input/number-reader';
import { mismatchAt, problemAt, quote } from '../input/problems';
import type { Row } from '../tables/table';
import { PagedNumbers } from './client-store';
import { labelIn, refuseTotalRow } from './labels';
import { forEachDataRow, hasRole, withRole, type MappedTable } from './mapped-table';
import { MEASURES, type ColumnRole } from './mapping';
import { OfferReader, type Campaign } from './offer-reader';

export interface ClientRules {
  /** The table that has listed all clients, if it is not this one. */
  readonly roster: MappedTable | null;
  /** A setting gives the contact limit of clients who have none of their own. */
  readonly hasDefaultLimit: boolean;
}

/** Reads one table of clients, wide or long, into the campaign's store. */
export class ClientReader {
  private readonly offers: OfferReader | null;
  private readonly idColumn: number | undefined;
  private readonly productColumn: number | undefined;
  private readonly limitColumn: number | undefined;
  /** The line that listed each client or, in the long layout, each offer. */
  private readonly listedAt = new PagedNumbers();
  /** The first line of each client whose contact limit has only been blank so far. */
  private readonly awaitingLimit = new Map<number, number>();
  private readonly firstNewClient: number;
  /** The row being read. What names its places is made once, not a million times. */
  private line = 0;
  private client = 0;
  private readonly placeOfId = () => this.mapped.table.place(this.line, this.idColumn);
  private readonly placeOfProduct = () => this.mapped.table.place(this.line, this.productColumn);
  private readonly limitOrigin: Origin = {
    place: () => this.mapped.table.place(this.line, this.limitColumn),
    meaning: () => this.limitOf(this.client),
  };

  constructor(
    private readonly mapped: MappedTable,
    private readonly campaign: Campaign,
    private readonly numbers: NumberReader,
    private readonly rules: ClientRules,
  ) {
    const positionOf = (role: ColumnRole) => withRole(mapped, role).at(0)?.position;
    this.idColumn = positionOf('client');
    this.productColumn = positionOf('product');
    this.limitColumn = positionOf('contactLimit');
    this.offers = hasRole(mapped, ...MEASURES) ? new OfferReader(mapped, campaign, numbers) : null;
    this.firstNewClient = rules.roster ? 0 : campaign.store.ids.length;
  }

  async read(watch?: Watch): Promise<void> {
    const { table } = this.mapped;
    const used = this.mapped.columns.filter(({ role }) => role !== 'ignored');
    let first: Row | undefined;
    let last: Row | undefined;
    const take = (row: Row) => {
      if (used.every(({ position }) => isBlank(row.cells[position]))) return;
      first ??= row;
      last = row;
      this.takeRow(row);
    };
    await forEachDataRow(this.mapped, take, watch);
    if (!first || !last) throw mismatchAt(table.place(), 'a row for each client', 'none');
    if (this.idColumn !== undefined) {
      for (const row of [first, last]) refuseTotalRow(table, row, this.idColumn);
    }
    for (const [client, line] of this.awaitingLimit) {
      const advice = 'For no limit, write the number of products.';
      throw mismatchAt(
        table.place(line, this.limitColumn),
        this.limitOf(client),
        'nothing',
        advice,
      );
    }
  }

  private takeRow(row: Row): void {
    const { catalogue, store } = this.campaign;
    const { productColumn, offers } = this;
    this.line = row.line;
    const client = (this.client = this.clientIn(row));
    if (productColumn === undefined) {
      this.requireFirstListing(row, client);
      for (let product = 0; product < store.products; product++) offers?.take(row, client, product);
    } else {
      const product = catalogue.require(row.cells[productColumn], this.placeOfProduct);
      this.requireFirstListing(row, client, product);
      offers?.take(row, client, product);
    }
    if (this.limitColumn !== undefined) this.takeLimit(row, client, this.limitColumn);
  }

  private clientIn(row: Row): number {
    const { store } = this.campaign;
    const { idColumn, mapped, rules, placeOfId: place } = this;
    if (idColumn === undefined) return store.add(String(store.ids.length + 1), place);
    const id = labelIn(mapped.table, row, idColumn, 'a client ID');
    if (!rules.roster) return store.find(id) ?? store.add(id, place);
    const client = store.find(id) ?? store.findInAnyCase(id);
    if (client !== undefined) return client;
    throw problemAt(place(), `client ${quote(id)} is not in ${quote(rules.roster.table.name)}.`);
  }

  private requireFirstListing({ line }: Row, client: number, product?: number): void {
    const { catalogue, store } = this.campaign;
    const index = product === undefined ? client : client * store.products + product;
    const earlier = this.listedAt.get(index);
    this.listedAt.set(index, line);
    const onEarlierSheet =
      product === undefined
        ? client < this.firstNewClient
        : !Number.isNaN(store.returns.get(index));
    if (Number.isNaN(earlier) && !onEarlierSheet) return;
    const id = quote(store.ids[client]);
    const what =
      product === undefined
        ? `client ID ${id}`
        : `offer of ${quote(catalogue.names[product])} to ${id}`;
    const where = Number.isNaN(earlier) ? 'on an earlier sheet' : `in row ${earlier}`;
    throw problemAt(this.placeOfId(), `duplicate ${what}: it is also ${where}.`);
  }

  /** In the long layout it may stand in one of the client's rows, or in all of them alike. */
  private takeLimit({ line, cells }: Row, client: number, column: number): void {
    const { contactLimit } = this.campaign.store;
    const known = contactLimit.get(client);
    if (isBlank(cells[column])) {
      const isMissing = Number.isNaN(known) && !this.rules.hasDefaultLimit;
      if (isMissing && !this.awaitingLimit.has(client)) this.awaitingLimit.set(client, line);
      return;
    }
    const origin = this.limitOrigin;
    const limit = this.numbers.read(cells[column], 'count', origin);
    if (!Number.isNaN(known) && known !== limit) {
      throw problemAt(origin.place(), `${origin.meaning()} is ${limit} here, but ${known} before.`);
    }
    contactLimit.set(client, limit);
    this.awaitingLimit.delete(client);
  }

  private limitOf(client: number): string {
    return `the contact limit of ${quote(this.campaign.store.ids[client])}`;
  }
}
