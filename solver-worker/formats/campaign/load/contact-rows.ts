// What History and Do not contact share: rows that name a client, and perhaps a product or channel.
import { cellText, type Attribute } from '../../../model/attribute';
import type { Instance } from '../../../model/instance';
import { findAmong } from '../../../model/lookup';
import {
  describeCell,
  isBlank,
  isEmpty,
  isFormulaError,
  textOf,
  type Cell,
} from '../../input/cell';
import { countOf, leaveUnused, mismatchAt, problemAt, quote } from '../../input/problems';
import { forEachRecord } from '../../tables/records';
import type { Row, Table } from '../../tables/table';
import { Reading, type RuleOptions } from './rule-table';
import type { ClientFinder } from './finders';
import { headersOf, ruleTableHeader } from '../detect/rule-tables';
import { CONTACT_FIELDS, fieldsOf } from '../words/rule-tables';

const DAMAGED_ID = /^\d([.,]\d+)?E\+\d+$/i;

export class ContactRows {
  readonly reading: Reading;
  readonly fields: (keyof typeof CONTACT_FIELDS | undefined)[];
  readonly clientColumn: number;
  /** No header says that the column holds clients, so its values must show it. */
  private readonly isGuessed: boolean;
  /** The clients that have each value, where the rows name households or addresses. */
  private readonly byValue?: Map<string, number[]>;
  private readonly strangers = { rows: 0, example: '' };
  private hasMatchedLoosely = false;

  constructor(
    table: Table,
    private readonly instance: Instance,
    private readonly finder: ClientFinder,
    options: RuleOptions,
  ) {
    this.reading = new Reading(table, this.headerOf(table), options);
    const { headers, header } = this.reading;
    const fields = fieldsOf(CONTACT_FIELDS, headers);
    const all = Array.from({ length: Math.max(headers.length, 1) }, (_, column) => column);
    const named = this.withMostClients(all.filter((column) => fields[column] === 'client'));
    const keyed = all.find((column) => this.clientAttribute(headers[column] ?? ''));
    const unknown = all.filter((it) => !fields[it] && it !== keyed && (headers[it] || !header));
    const guessed = this.withMostClients(unknown, all.length === 1 ? 0 : 1);
    const column = named ?? guessed ?? keyed;
    if (column === undefined) throw this.lackOfClients();
    this.clientColumn = column;
    this.isGuessed = named === undefined && guessed !== undefined;
    if (named === undefined && header)
      this.reading.note(`Clients are found by ${quote(headers[column])}.`);
    const attribute =
      named === undefined && !this.isGuessed && this.clientAttribute(headers[column]);
    if (attribute) this.byValue = clientsByValue(instance, attribute);
    // Of "Date" and "Time", the first is the one.
    const isFirst = (at: number) => fields[at] !== 'client' && fields.indexOf(fields[at]) === at;
    this.fields = all.map((at) =>
      at === column ? 'client' : isFirst(at) ? fields[at] : undefined,
    );
  }

  private isClient(cell: Cell | undefined): boolean {
    const id = textOf(cell);
    return (this.finder.find(id) ?? this.finder.findLoosely(id)) !== undefined;
  }

  private clientAttribute(header: string): Attribute | undefined {
    const own = this.instance.attributes.filter(({ of }) => of === 'client');
    const spellings = [
      header,
      `${header} address`,
      `${header} ID`,
      header.replace(/\W?(address|id)$/i, ''),
    ];
    return header ? spellings.map((name) => findAmong(own, name)).find(Boolean) : undefined;
  }

  /** Null for a plain list of IDs. */
  private headerOf(table: Table): Row | null {
    const firstKnown = table.head.find(({ cells }) => cells.some((cell) => this.isClient(cell)));
    const above = table.head.filter(({ line }) => line < (firstKnown?.line ?? Infinity));
    return (
      ruleTableHeader(table, 'history') ??
      above.find((row) => headersOf(row).some((header) => this.clientAttribute(header))) ??
      (firstKnown && above.findLast((row) => !/\d/.test(headersOf(row).join()))) ??
      null
    );
  }

  /** Judged by the first rows, of which `least` must name a client. */
  private withMostClients(columns: number[], least = 0): number | undefined {
    const { table, header } = this.reading;
    const sample = table.head.filter(({ line }) => line > (header?.line ?? 0));
    const hits = columns.map((it) => sample.filter(({ cells }) => this.isClient(cells[it])).length);
    return columns[hits.indexOf(Math.max(least, ...hits))];
  }

  private lackOfClients() {
    const { table, header } = this.reading;
    const expected = 'a column "Client" with the IDs of clients';
    return mismatchAt(table.place(header?.line), expected, 'none', '', leaveUnused(table.name));
  }

  /** Visits each row with each of its clients, or once with -1 if it names none of the campaign's. */
  async forEach(visit: (row: Row, client: number) => void): Promise<void> {
    const { reading, clientColumn } = this;
    const { table, header, options } = reading;
    const width = header ? header.cells.length : 1;
    let count = 0;
    const take = (row: Row) => {
      count++;
      const cell = row.cells[clientColumn];
      if (row.cells.length > width && !header && !row.cells.slice(1).every(isEmpty)) {
        throw mismatchAt(table.place(row.line), 'a header that names these columns', 'none');
      }
      if (row.cells.length > width) reading.requireHeaded(row);
      const id = textOf(cell);
      if (this.byValue) {
        const clients = this.byValue.get(id.toLowerCase()) ?? [this.stranger(row, id)];
        for (const client of clients) visit(row, client);
      } else {
        visit(row, this.finder.find(id) ?? this.nearly(id) ?? this.stranger(row, id));
      }
    };
    await forEachRecord(table, { header, width: 0 }, take, options);
    const { rows, example } = this.strangers;
    if (rows === 0) return;
    if (rows === count && this.isGuessed) throw this.lackOfClients();
    reading.note(
      `Left out ${countOf(rows, 'row')} of clients who are not in this campaign, such as ${quote(example)}.`,
    );
  }

  private nearly(id: string): number | undefined {
    const client = this.finder.findLoosely(id);
    if (client === undefined || this.hasMatchedLoosely) return client;
    this.hasMatchedLoosely = true;
    this.reading.note(
      `IDs such as ${quote(id)} were matched despite their letter case, leading zeros or ".0".`,
    );
    return client;
  }

  private stranger({ line, cells }: Row, id: string): -1 {
    const cell = cells[this.clientColumn];
    const place = () => this.reading.table.place(line, this.clientColumn);
    if (isBlank(cell) || isFormulaError(cell)) {
      throw mismatchAt(place(), 'a client ID', describeCell(cell));
    }
    if (DAMAGED_ID.test(id)) {
      const cause = `a spreadsheet has rounded the ID ${quote(id)}, so its client is unknown.`;
      throw problemAt(place(), `${cause} Export the IDs again, as text.`);
    }
    if (this.strangers.rows++ === 0) this.strangers.example = id;
    return -1;
  }
}

function clientsByValue({ clients }: Instance, attribute: Attribute): Map<string, number[]> {
  const byValue = new Map<string, number[]>();
  for (let client = 0; client < clients; client++) {
    const value = cellText(attribute, client).toLowerCase();
    if (value !== '' && !byValue.get(value)?.push(client)) byValue.set(value, [client]);
  }
  return byValue;
}
