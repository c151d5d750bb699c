// What History and Do not contact share: rows that name a client, and perhaps a product or channel.
import { distance } from 'fastest-levenshtein';
import { cellText, type Attribute } from '../../model/attribute';
import { clientLabel, type Instance } from '../../model/instance';
import { findAmong } from '../../model/lookup';
import { describeCell, isBlank, isEmpty, isFormulaError, textOf, type Cell } from '../input/cell';
import { countOf, leaveUnused, mismatchAt, problemAt, quote } from '../input/problems';
import { LabelIndex } from '../tables/label-index';
import { forEachRecord } from '../tables/records';
import type { Row, Table } from '../tables/table';
import { keyOf } from '../tables/words';
import { Reading, type RuleOptions } from './context';
import { headersOf, ruleTableHeader } from './recognise';
import { CONTACT_FIELDS, fieldsOf } from './vocabulary';

const DAMAGED_ID = /^\d([.,]\d+)?E\+\d+$/i;
const SHARED = -1;

/** As a spreadsheet or pandas may have changed an ID: 00700 to 700, or 700 to 700.0. */
const looseId = (id: string) => id.replace(/^0+(?=\d+(\.0+)?$)|(?<=^\d+)\.0+$/g, '').toLowerCase();

export class ClientFinder {
  private readonly exact = new Map<string, number>();
  /** Only the IDs that are not their own loose form. */
  private loose?: Map<string, number>;

  constructor(instance: Instance) {
    for (let client = 0; client < instance.clients; client++) {
      this.exact.set(clientLabel(instance, client), client);
    }
  }

  find(id: string): number | undefined {
    return this.exact.get(id);
  }

  findLoosely(id: string): number | undefined {
    if (!this.loose) {
      const loose = (this.loose = new Map<string, number>());
      for (const [own, client] of this.exact) {
        const key = looseId(own);
        if (key !== own) loose.set(key, loose.has(key) || this.exact.has(key) ? SHARED : client);
      }
    }
    const key = looseId(id);
    const client = this.loose.get(key) ?? (key === id ? undefined : this.exact.get(key));
    return client === SHARED ? undefined : client;
  }
}

export class ContactRows {
  readonly reading: Reading;
  readonly fields: (keyof typeof CONTACT_FIELDS | undefined)[];
  readonly clientColumn: number;
  /** The clients that have each value, where the rows name households or addresses. */
  private readonly byValue?: Map<string, number[]>;
  private readonly strangers = { rows: 0, example: '' };

  constructor(
    table: Table,
    instance: Instance,
    private readonly finder: ClientFinder,
    options: RuleOptions,
  ) {
    const isClient = (cell: Cell) =>
      finder.findLoosely(textOf(cell)) !== undefined || finder.find(textOf(cell)) !== undefined;
    const keyAttribute = (header: string) => {
      const attribute = findAmong(instance.attributes, header);
      return attribute?.of === 'client' ? attribute : undefined;
    };
    const firstKnown = table.head.find(({ cells }) => cells.some(isClient));
    const above = table.head.filter(({ line }) => line < (firstKnown?.line ?? Infinity));
    const header =
      ruleTableHeader(table, 'history') ??
      above.find((row) => headersOf(row).some(keyAttribute)) ??
      (firstKnown ? above.findLast((row) => !/\d/.test(headersOf(row).join())) : undefined) ??
      null;
    this.reading = new Reading(table, header, options);
    const { headers } = this.reading;
    const own = fieldsOf(CONTACT_FIELDS, headers);
    // Of "Customer ID" and "Customer", or of "Date" and "Time", the first that fits is the one.
    const sample = table.head.filter(({ line }) => line > (header?.line ?? 0));
    const hits = (column: number) =>
      sample.filter(({ cells }) => isClient(cells[column] ?? '')).length;
    const mostHits = (columns: number[]) => columns.sort((a, b) => hits(b) - hits(a)).at(0);
    const all = Array.from({ length: Math.max(headers.length, 1) }, (_, column) => column);
    const named = mostHits(all.filter((column) => own[column] === 'client'));
    const keyed = all.find((column) => keyAttribute(headers[column] ?? ''));
    const mayBeId = (column: number) =>
      !own[column] && (headers[column] !== '' || all.length === 1) && column !== keyed;
    const found = mostHits(all.filter((it) => mayBeId(it) && (hits(it) > 0 || all.length === 1)));
    const column = named ?? found ?? keyed;
    if (column === undefined) {
      const place = table.place(header?.line);
      throw mismatchAt(place, 'a column "Client"', 'none', '', leaveUnused(table.name));
    }
    this.clientColumn = column;
    if (named === undefined && header)
      this.reading.note(`Clients are found by ${quote(headers[column])}.`);
    const attribute = named === undefined && found === undefined && keyAttribute(headers[column]);
    if (attribute) this.byValue = clientsByValue(instance, attribute);
    this.fields = own.map((field, at) =>
      at === column
        ? 'client'
        : field !== 'client' && own.indexOf(field) === at
          ? field
          : undefined,
    );
  }

  /** Visits each row with each of its clients, or once with -1 if it names none of the campaign's. */
  async forEach(visit: (row: Row, client: number) => void): Promise<void> {
    const { reading, clientColumn } = this;
    const { table, header, options } = reading;
    const width = header ? header.cells.length : 1;
    const take = (row: Row) => {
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
    reading.note(
      `Left out ${countOf(rows, 'row')} of clients who are not in this campaign, such as ${quote(example)}.`,
    );
  }

  private nearlyNoted = false;

  private nearly(id: string): number | undefined {
    const client = this.finder.findLoosely(id);
    if (client === undefined || this.nearlyNoted) return client;
    this.nearlyNoted = true;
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

const CHANNEL_NAMES = [
  /^(call|calls|phone|telephone|callcent(er|re)|telemarketing)$/,
  /^(mail|directmail|post|postal|letter|letters)$/,
  /^(sms|text|textmessage)$/,
  /^(email|emails)$/,
];

/** Finds a product or channel of the campaign by the name that another table has for it. */
export class NameFinder {
  private readonly index: LabelIndex;

  constructor(
    readonly labels: readonly string[],
    private readonly what: 'product' | 'channel',
  ) {
    this.index = new LabelIndex(labels);
  }

  find(name: string): number | undefined {
    const whole = name.replace(/^(\d+)\.0+$/, '$1');
    const found = this.index.find(name) ?? this.index.find(whole);
    if (found !== undefined) return found;
    // Products without names go by their numbers.
    if (this.what === 'product') return this.index.find(`Product ${whole}`);
    const family = CHANNEL_NAMES.find((names) => names.test(keyOf(name)));
    const alike = this.labels.filter((label) => family?.test(keyOf(label)));
    return alike.length === 1 ? this.labels.indexOf(alike[0]) : undefined;
  }

  /** A label so near that the name is more likely a slip than something else. */
  misspelt(name: string): string | undefined {
    const key = keyOf(name);
    if (key.length < 4 || /\d/.test(key) || CHANNEL_NAMES.some((it) => it.test(key)))
      return undefined;
    const sorted = (text: string) => [...text].sort().join('');
    return this.labels.find((label) => {
      const own = keyOf(label);
      return distance(key, own) <= (sorted(key) === sorted(own) ? 2 : 1);
    });
  }
}
