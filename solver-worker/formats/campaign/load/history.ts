// Reads past contacts, which may run to millions of rows, from any number of tables.
import { BLANK, CHANNEL, PRODUCT, type Attribute } from '../../../model/attribute';
import type { History, Instance } from '../../../model/instance';
import { datesOf, fieldNamed, findAmong } from '../../../model/lookup';
import {
  channelMatcher,
  ChannelMatcher,
  ProductMatcher,
  productMatcher,
} from '../../../model/matching';
import { Growing } from '../../../model/growing';
import { sharedFloat64, sharedInt32 } from '../../../model/shared-array';
import { packTexts } from '../../../model/text-column';
import {
  blanksAmong,
  describeCell,
  isBlank,
  isFormulaError,
  textOf,
  type Cell,
} from '../../input/cell';
import { DateColumn, readDates } from '../../input/dates';
import { NumberReader } from '../../input/number-reader';
import { countOf, leaveUnused, mismatchAt, problemAt, quote } from '../../input/problems';
import { showCount } from '../../limits';
import type { Row } from '../../tables/table';
import type { ContactRows } from './contact-rows';
import { RecordTable } from './record-table';

export const MOST_CONTACTS = 200_000_000;
/** A column that the campaign lacks and that has more values is an ID or free text. */
const MOST_VALUES_OF_OWN_COLUMN = 2000;

/** A column of one table, as its distinct cells and a code for each contact. */
class CodedColumn {
  readonly codes = new Growing<Int32Array>(Int32Array);
  readonly cells: Cell[] = [];
  /** Where each of the cells first stands. */
  readonly lines: number[] = [];
  private readonly known = new Map<string | number, number>();

  constructor(
    readonly name: string,
    readonly reading: RecordTable,
    readonly position: number,
    /** The table's first contact. */
    readonly start: number,
    private readonly mostValues: number,
  ) {}

  get isTooVaried(): boolean {
    return this.cells.length > this.mostValues;
  }

  place(code: number): string {
    return this.reading.table.place(this.lines[code], this.position);
  }

  take({ line, cells }: Row): void {
    if (this.isTooVaried) return;
    const cell = cells[this.position] ?? '';
    const key = typeof cell === 'object' ? cell.text : cell;
    let code = this.known.get(key);
    if (code === undefined) {
      this.known.set(key, (code = this.cells.push(cell) - 1));
      this.lines.push(line);
    }
    this.codes.push(code);
  }

  /** Writes what each contact's cell stands for. */
  fill(into: Int32Array | Float64Array, meanings: ArrayLike<number>): void {
    const codes = this.codes.items.subarray(0, this.codes.length);
    for (let at = 0; at < codes.length; at++) into[this.start + at] = meanings[codes[at]];
  }
}

export class HistoryReader {
  private readonly client = new Growing<Int32Array>(Int32Array);
  private readonly day = new Growing<Float64Array>(Float64Array);
  private readonly columns: CodedColumn[] = [];

  constructor(private readonly instance: Instance) {}

  async take(rows: ContactRows): Promise<void> {
    const { records: reading } = rows;
    const { table, options, header, fields } = reading;
    const dateColumn = fields.indexOf('date');
    const offerDates = datesOf(this.instance);
    if (dateColumn < 0 && offerDates) {
      throw mismatchAt(
        table.place(header?.line),
        'a column "Date"',
        'none',
        '',
        leaveUnused(table.name),
      );
    }
    const start = this.client.length;
    const columns = this.columnsOf(rows, start);
    const dates = new DateColumn({ dateOrder: options.dateOrder, from1904: table.from1904 });
    let [line, firstDated, undated] = [0, 0, 0];
    const place = () => table.place(line, dateColumn);
    await rows.forEach((row, [clients = []]) => {
      line = row.line;
      // The dates of other clients help to tell the order of day and month.
      const day = dateColumn < 0 ? NaN : dates.read(row.cells[dateColumn], place);
      // An ID that could be either of two clients is neither's. A household's contact is everyone's.
      if (clients.length === 0 || (clients.length > 1 && rows.keyColumns[0].by === 'id')) return;
      if (Number.isNaN(day)) undated++;
      else firstDated ||= line;
      if (this.client.length >= MOST_CONTACTS) {
        throw problemAt(
          table.place(line),
          `the limit is ${showCount(MOST_CONTACTS)} past contacts.`,
        );
      }
      for (const client of clients) {
        this.client.push(client);
        this.day.push(day);
        for (const column of columns) column.take(row);
      }
    });
    dates.settle(this.day.items.subarray(start, this.day.length));
    for (const note of dates.notes) reading.note(note);
    if (firstDated && offerDates && offerDates.kind !== dates.kind) {
      const [own, found] =
        dates.kind === 'date' ? ['day numbers', 'dates'] : ['dates', 'day numbers'];
      throw mismatchAt(table.place(firstDated, dateColumn), `${own}, as the offers have`, found);
    }
    const limited = 'count only in conflicts without days';
    if (!offerDates && this.client.length > start)
      reading.note(`The offers have no dates, so past contacts ${limited}.`);
    else if (undated > 0)
      reading.note(`Contacts without a date (${countOf(undated, 'row')}) ${limited}.`);
    for (const column of columns) {
      if (column.isTooVaried) reading.passOver(column.position, 'is no attribute of the campaign');
      else this.columns.push(column);
    }
  }

  private columnsOf({ records: reading, keyColumns }: ContactRows, start: number): CodedColumn[] {
    const { instance } = this;
    const { fields } = reading;
    if (findAmong(instance.attributes, CHANNEL)?.of === 'offer' && !fields.includes('channel')) {
      reading.note('It has no Channel, so its contacts count in no rule about a channel.');
    }
    const taken = new Set<string>();
    return reading.headers.flatMap((header, position) => {
      // Of "Date" and "Time", the first is the one.
      const field = ['product', 'channel', 'date'].find((it) => fields.indexOf(it) === position);
      const isKey = keyColumns.some(({ column }) => column.position === position);
      if (isKey || field === 'date' || reading.isDismissed(position)) return [];
      const attribute = findAmong(instance.attributes, header);
      const name = field ? (field === 'product' ? PRODUCT : CHANNEL) : (attribute?.name ?? header);
      const isFixed =
        !field && (attribute ? attribute === datesOf(instance) : fieldNamed(instance, header));
      if (header === '' || isFixed || taken.has(name)) {
        const isEmpty = reading.table.head.every(({ cells }) => isBlank(cells[position]));
        if (!isEmpty) reading.passOver(position, 'says nothing that a past contact counts by');
        return [];
      }
      taken.add(name);
      if (!field && !attribute)
        reading.note(`The column ${quote(header)} counts only where a rule names it.`);
      const most = field || attribute ? Infinity : MOST_VALUES_OF_OWN_COLUMN;
      return new CodedColumn(name, reading, position, start, most);
    });
  }

  async finish(): Promise<History | null> {
    const { length } = this.client;
    if (length === 0) return null;
    const product = sharedInt32(length).fill(-1);
    const attributes: Attribute[] = [];
    for (const name of new Set(this.columns.map((column) => column.name))) {
      const columns = this.columns.filter((column) => column.name === name);
      const kind = findAmong(this.instance.attributes, name)?.kind ?? 'text';
      if (name === PRODUCT) attributes.push(...this.products(columns, product));
      else if (kind === 'text') attributes.push(this.texts(name, columns, this.channelNames(name)));
      else attributes.push(await this.numbers(name, kind, columns));
    }
    return {
      client: this.client.copy(sharedInt32),
      product,
      day: this.day.copy(sharedFloat64),
      attributes,
    };
  }

  /** Fills `product`. Only names that the campaign lacks need an attribute. */
  private products(columns: CodedColumn[], product: Int32Array): Attribute[] {
    const finder = productMatcher(this.instance);
    let hasOthers = false;
    for (const column of columns) {
      const found = column.cells.map((cell) => finder.find(textOf(cell)) ?? -1);
      hasOthers ||= found.some((at, code) => at < 0 && !isBlank(column.cells[code]));
      column.fill(product, found);
    }
    return hasOthers ? [this.texts(PRODUCT, columns, finder)] : [];
  }

  private channelNames(name: string): ChannelMatcher | undefined {
    const isKnown = name === CHANNEL && findAmong(this.instance.attributes, CHANNEL);
    return isKnown ? channelMatcher(this.instance) : undefined;
  }

  /** `finder` turns names into the campaign's own. */
  private texts(
    name: string,
    columns: CodedColumn[],
    finder?: ChannelMatcher | ProductMatcher,
  ): Attribute {
    const known = new Map<string, number>();
    const codes = sharedInt32(this.client.length).fill(BLANK);
    for (const column of columns) {
      const blanks = blanksAmong(column.cells.map(textOf), name);
      const others: string[] = [];
      const meanings = column.cells.map((cell, code) => {
        const written = textOf(cell);
        if (finder && isFormulaError(cell))
          throw mismatchAt(column.place(code), 'a name', describeCell(cell));
        const found = finder?.find(written);
        if (found === undefined && blanks.has(written)) return BLANK;
        const isOther = written.split(';').some((part) => finder?.find(part.trim()) === undefined);
        if (finder && found === undefined && isOther) others.push(quote(written));
        const text = finder?.names[found ?? -1] ?? written;
        return known.get(text) ?? known.set(text, known.size).size - 1;
      });
      column.fill(codes, meanings);
      if (others.length === 0) continue;
      const some =
        others.slice(0, 3).join(', ') + (others.length > 3 ? ` and ${others.length - 3} more` : '');
      column.reading.note(`No offer has the ${name} ${some}. Those contacts count all the same.`);
    }
    return { name, of: 'offer', kind: 'text', codes, texts: packTexts([...known.keys()]) };
  }

  private async numbers(
    name: string,
    kind: 'number' | 'date',
    columns: CodedColumn[],
  ): Promise<Attribute> {
    const numbers = sharedFloat64(this.client.length).fill(NaN);
    for (const column of columns) {
      const { table, options } = column.reading;
      const read = (reader: NumberReader) =>
        column.cells.map((cell, code) => {
          const origin = { place: () => column.place(code), meaning: () => quote(name) };
          return isBlank(cell) ? NaN : reader.read(cell, 'figure', origin);
        });
      const dateOptions = { dateOrder: options.dateOrder, from1904: table.from1904 };
      const meanings =
        kind === 'date'
          ? readDates(column.cells, (code) => column.place(code), dateOptions).days
          : await NumberReader.run(options.decimal, read, () => table.delimiter);
      column.fill(numbers, meanings);
    }
    return { name, of: 'offer', kind, numbers };
  }
}
