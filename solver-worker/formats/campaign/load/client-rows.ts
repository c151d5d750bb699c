// Reads what the rows of one table say of their clients: who they are, their limits and attributes.
import type { Remedy } from '../../../model/errors';
import { NO_CONTACT_LIMIT } from '../../../model/instance';
import { isBlank, textOf, type Cell } from '../../input/cell';
import type { NumberReader, Origin } from '../../input/number-reader';
import { mismatchAt, problemAt, quote } from '../../input/problems';
import type { Row } from '../../tables/table';
import { hasDefaultLimit } from '../layout';
import { isLong, permissionsOf, withRole, type MappedTable } from '../mapped-table';
import { saysNoLimit } from '../words/cells';
import type { AttributeColumn } from './attribute-column';
import { CLIENT_LIMITS, type ClientLimit, type Gathered } from './gathered';
import { PagedIndexes } from './growing';
import { canTakeNewClients } from './new-clients';

/** What becomes of an ID that no table has listed so far. */
export type Newcomers = 'added' | 'passed-over' | { readonly mustBeIn: MappedTable };

const LIMIT_NAMES: Record<ClientLimit, string> = {
  contactLimit: 'contact limit',
  minOffers: 'fewest offers',
  budget: 'budget',
};

export class ClientRows implements Origin {
  /** Rows whose client is not in the campaign. */
  passedOver = 0;
  private readonly idColumn: number | undefined;
  private readonly hasOwnKeys: boolean;
  private readonly numbers: NumberReader;
  private readonly limits: { role: ClientLimit; position: number }[];
  private readonly attributes: { position: number; values: AttributeColumn }[];
  /** Null where a client may have several rows. */
  private readonly listedAt: PagedIndexes | null;
  /** The first line of each client whose contact limit has only been blank so far. */
  private readonly awaitingLimit: Map<number, number> | null;
  /** The cell being read. What names its place is made once, not a million times. */
  private line = 0;
  private column: number | undefined;
  private role: ClientLimit = 'contactLimit';
  private lastId: Cell | undefined | null = null;
  private client = -1;
  readonly place = () => this.mapped.table.place(this.line, this.column);

  /** `firstNew` is the first client that an earlier sheet of the same list does not have. */
  constructor(
    private readonly mapped: MappedTable,
    private readonly gathered: Gathered,
    private readonly newcomers: Newcomers,
    private readonly firstNew = 0,
  ) {
    const { layout, numbersOf } = gathered.reading;
    this.idColumn = withRole(mapped, 'client').at(0)?.position;
    this.numbers = numbersOf(mapped.table);
    this.limits = CLIENT_LIMITS.flatMap((role) =>
      withRole(mapped, role).map(({ position }) => ({ role, position })),
    );
    const own = mapped.columns.filter(({ level }) => level === 'client');
    this.attributes = own.map((it) => ({
      position: it.position,
      values: gathered.attribute(mapped, it, 'client'),
    }));
    const deliveries = withRole(mapped, 'channel', 'date').filter(
      (it) => !own.includes(it) && !it.product,
    );
    const isRanked = withRole(mapped, 'product').length > 1;
    const isFlags = newcomers === 'passed-over' && permissionsOf(mapped).length > 0;
    const mayRepeat = (isLong(mapped) && !isRanked) || deliveries.length > 0 || isFlags;
    this.hasOwnKeys = isFlags && !mapped.part;
    this.listedAt = mayRepeat ? null : new PagedIndexes();
    this.awaitingLimit = hasDefaultLimit(layout) ? null : new Map();
  }

  /** The column of IDs, if every row has a client and says nothing else about it. */
  get onlyIdColumn(): number | undefined {
    const hasFacts = this.listedAt !== null || this.limits.length + this.attributes.length > 0;
    return hasFacts || this.newcomers === 'passed-over' ? undefined : this.idColumn;
  }

  meaning(): string {
    return `the ${LIMIT_NAMES[this.role]} of ${quote(this.gathered.ids.labelOf(this.client))}`;
  }

  /** -1 for one that is passed over. */
  clientIn({ line, cells }: Row): number {
    const { idColumn, newcomers, place } = this;
    const { ids } = this.gathered;
    this.line = line;
    this.column = idColumn;
    if (idColumn === undefined) return (this.client = ids.addNext(place));
    const id = cells[idColumn];
    // Its opt-outs are read by all its keys, which also tells whether one is lost.
    if (this.hasOwnKeys) return (this.client = isBlank(id) ? -1 : ids.find(id, place));
    if (id !== this.lastId) {
      this.client = newcomers === 'added' ? ids.findOrAdd(id, place) : ids.find(id, place);
      this.lastId = id;
    }
    if (this.client >= 0) return this.client;
    if (typeof newcomers === 'object') {
      // An ID such as "Ann Lee" alone on its line looks like a remark, until it has offers.
      if (this.gathered.reading.notes.takeBackRemark(newcomers.mustBeIn.table, textOf(id)))
        return (this.client = ids.findOrAdd(id, place));
      const cause = `client ${quote(textOf(id))} is not in ${quote(newcomers.mustBeIn.table.name)}.`;
      const hint = ids.hintFor(textOf(id));
      const mayBeNew = hint === '' && canTakeNewClients(this.gathered.reading.layout);
      const remedies: Remedy[] = mayBeNew ? [{ kind: 'new-clients' }] : [];
      throw problemAt(place(), cause + hint, ...remedies);
    }
    // An opt-out must not be lost because a spreadsheet dropped the zeros of its ID.
    const hint = this.passedOver++ < 100 ? ids.hintFor(textOf(id)) : '';
    if (hint)
      throw problemAt(place(), `client ${quote(textOf(id))} is not in the campaign.${hint}`);
    return -1;
  }

  /** Of the row whose client was last asked for. */
  takeFacts({ cells }: Row): void {
    if (this.listedAt) this.requireFirstListing(this.listedAt);
    for (const { role, position } of this.limits) {
      this.column = position;
      this.takeLimit(role, cells[position]);
    }
    for (const { position, values } of this.attributes) {
      this.column = position;
      values.set(this.client, cells[position], this.place);
    }
  }

  finish(): void {
    const [column] = withRole(this.mapped, 'contactLimit');
    for (const [client, line] of this.awaitingLimit ?? []) {
      [this.client, this.role] = [client, 'contactLimit'];
      const advice = 'Write "no limit", or add the setting "Contact limit" for such clients.';
      throw mismatchAt(
        this.mapped.table.place(line, column.position),
        this.meaning(),
        'nothing',
        advice,
      );
    }
  }

  private requireFirstListing(listedAt: PagedIndexes): void {
    const earlier = listedAt.get(this.client);
    listedAt.set(this.client, this.line);
    if (earlier < 0 && this.client >= this.firstNew) return;
    const where = earlier < 0 ? 'on an earlier sheet' : `in row ${earlier}`;
    const id = quote(this.gathered.ids.labelOf(this.client));
    throw problemAt(this.place(), `duplicate client ID ${id}: it is also ${where}.`);
  }

  /** In the long layout it may stand in one of the client's rows, or in all of them alike. */
  private takeLimit(role: ClientLimit, cell: Cell | undefined): void {
    const { client } = this;
    const limits = this.gathered.limits[role];
    const known = limits.get(client);
    const awaiting = role === 'contactLimit' ? this.awaitingLimit : null;
    if (isBlank(cell)) {
      if (Number.isNaN(known) && awaiting && !awaiting.has(client)) awaiting.set(client, this.line);
      return;
    }
    this.role = role;
    const isNone =
      (typeof cell === 'string' && cell.length !== 1) || cell === '∞' ? saysNoLimit(cell) : false;
    if (isNone && role !== 'contactLimit') return;
    const limit = isNone
      ? NO_CONTACT_LIMIT
      : this.numbers.read(cell, role === 'budget' ? 'amount' : 'count', this);
    if (known === limit) return;
    if (!Number.isNaN(known)) {
      throw problemAt(this.place(), `${this.meaning()} is ${limit} here, but ${known} before.`);
    }
    limits.set(client, limit);
    if (awaiting?.size) awaiting.delete(client);
  }
}
