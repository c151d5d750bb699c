// Walks the rows of a history or a list of opt-outs, with the clients that each of them names.
import { clientLabel } from '../../../model/instance';
import { describeCell, isBlank, isFormulaError, textOf } from '../../input/cell';
import { countOf, leaveUnused, mismatchAt, problemAt, quote } from '../../input/problems';
import { forEachRecord } from '../../tables/records';
import type { Row } from '../../tables/table';
import { question } from '../problems';
import type { ClientKeys, Match } from './client-keys';
import type { KeyColumn } from './key-columns';
import type { RecordTable } from './record-table';

/** For each of a row's keys that matched, its clients. IDs come before addresses. */
export type RowVisitor = (row: Row, matches: readonly (readonly number[])[]) => void;

interface Unmatched {
  readonly line: number;
  readonly position: number;
  readonly text: string;
}

export class ContactRows {
  private readonly strangers = { rows: 0, example: '' };
  private hasSoundKeys = false;
  private odd?: Unmatched;
  private respelt?: string;

  constructor(
    readonly records: RecordTable,
    readonly keyColumns: readonly KeyColumn[],
    private readonly keys: ClientKeys,
  ) {}

  /** A row that `mayForbid` something must have a key that could have matched. */
  async forEach(visit: RowVisitor, mayForbid: (row: Row) => boolean = () => false): Promise<void> {
    const { records, keyColumns } = this;
    const { table, header, mapped, options } = records;
    const take = (row: Row) => {
      if (row.line <= mapped.dataAfter) return;
      if (header && row.cells.length > header.cells.length) records.requireHeaded(row);
      const found = keyColumns.map((key) => this.match(row, key));
      const matches = found.flatMap((it) => (it?.clients.length ? [it.clients] : []));
      if (found.some((it) => it?.form === 'sound')) this.hasSoundKeys = true;
      if (matches.length === 0) this.stranger(row, found, mayForbid(row));
      visit(row, matches);
    };
    await forEachRecord(table, { header, width: 0 }, take, options);
    if (this.odd && !this.hasSoundKeys) this.refuseKey(this.odd);

    const [{ column }] = keyColumns;
    if (header && (column.field !== 'client' || keyColumns.length > 1))
      records.notes.addLast(
        records.about(
          `Clients are found by ${keyColumns.map((it) => quote(it.column.header)).join(' or ')}.`,
        ),
      );
    if (this.respelt)
      records.note(
        `IDs such as ${quote(this.respelt)} were matched despite their letter case, leading zeros or ".0".`,
      );
    const { rows, example } = this.strangers;
    if (rows > 0)
      records.note(
        `Left out ${countOf(rows, 'row')} of clients who are not in this campaign, such as ${quote(example)}.`,
      );
    records.notes.add(...(table.notes ?? []));
  }

  /** Undefined for a blank. */
  private match({ cells }: Row, { column, by }: KeyColumn): Match | undefined {
    const cell = cells[column.position];
    if (isBlank(cell) || isFormulaError(cell)) return undefined;
    const text = textOf(cell);
    if (by === 'address') return this.keys.byAddress(text);
    if (by !== 'id') return this.keys.byValue(by, text);
    const match = this.keys.byId(
      text,
      column.field !== 'client' || this.records.mapped.columns.length === 1,
    );
    if (
      match.clients.length > 0 &&
      !this.keys.ids.has(text) &&
      this.keys.ids.findAll(text).length > 0
    )
      this.respelt ??= text;
    return match;
  }

  private stranger({ line, cells }: Row, found: (Match | undefined)[], mayForbid: boolean): void {
    const { keyColumns, records } = this;
    const keyOf = (at: number): Unmatched => {
      const { position } = keyColumns[at].column;
      return { line, position, text: textOf(cells[position]) };
    };
    const where = (form: Match['form']) => found.findIndex((it) => it?.form === form);
    const isNeeded = mayForbid || records.mapped.role === 'history';
    const first = keyOf(Math.max(0, found.findIndex(Boolean)));
    const isLost =
      isFormulaError(cells[first.position]) || keyColumns.every(({ by }) => by !== 'address');
    if (!found.some(Boolean) && isNeeded && isLost) {
      throw mismatchAt(
        records.table.place(line, first.position),
        'a client ID',
        describeCell(cells[first.position]),
      );
    }
    if (isNeeded && where('rounded') >= 0) {
      const { position, text } = keyOf(where('rounded'));
      const cause = `a spreadsheet has rounded the ID ${quote(text)}, so its client is unknown.`;
      throw problemAt(
        records.table.place(line, position),
        `${cause} Export the IDs again, as text.`,
      );
    }
    if (mayForbid && where('sound') < 0) {
      if (where('foreign') >= 0) this.refuseKey(keyOf(where('foreign')));
      if (where('odd') >= 0) this.odd ??= keyOf(where('odd'));
    }
    this.strangers.rows++;
    this.strangers.example ||= first.text;
  }

  private refuseKey({ line, position, text }: Unmatched): void {
    const { table, options } = this.records;
    const asked = `Unmatched keys in ${table.name}`;
    if (options.answers?.[asked] === 'skip') return;
    const example = quote(clientLabel(this.keys.instance, 0));
    throw question(
      table.place(line, position),
      `${quote(text)} may be one of the campaign's clients, but cannot be matched: their IDs look like ${example}, and no column of theirs holds such keys. Add one to the clients, or list them by ID.`,
      asked,
      { skip: 'skip the rows that cannot be matched' },
      leaveUnused(table.name),
    );
  }
}
