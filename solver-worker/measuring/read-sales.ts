// Adds up a file of sales for each client of a mailing, in one pass and without keeping its rows.
import { counted, exact } from '../analysis/words';
import { isBlank, textOf, type Cell } from '../formats/input/cell';
import type { DateOrder } from '../formats/input/dates';
import { NumberReader, type Origin } from '../formats/input/number-reader';
import { mismatchAt, problemAt, quote } from '../formats/input/problems';
import type { ReadOptions } from '../formats/read-options';
import { forEachRow, type Row } from '../formats/tables/table';
import { dateText, dayOfDate } from '../model/attribute';
import { UserError } from '../model/errors';
import { ProductMatcher } from '../model/matching';
import { textAt } from '../model/text-column';
import type { Watch } from '../model/watch';
import { ClientFinder, NO_CLIENT } from './client-finder';
import type { Mailing } from './mailing';
import type { Measurement, MeasureOptions } from './measurement';
import { SaleDates } from './sale-dates';
import { headerRowOf, openSalesTables, salesLayouts, type SalesLayout } from './sales-columns';

export type SalesOptions = MeasureOptions &
  Pick<ReadOptions, 'decimal' | 'encoding' | 'dateOrder' | 'timeZone'> &
  Watch;

export interface Sales {
  /** Per client, within the window. */
  readonly amounts: Float64Array;
  /** Per client: 1 if any row is of it. */
  readonly isListed: Uint8Array;
  /** Per client, before the mailing. Null if the file has no such sales. */
  readonly before: Float64Array | null;
  /** Per offer: its client's sales of its product. Null unless the file names the offered products. */
  readonly ofOfferedProduct: Float64Array | null;
  readonly window: Measurement['window'];
  /** A column of coupons that is filled for every sale. */
  readonly couponColumn: string | null;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** A file may end this many days before its window, as over a weekend, and still be complete. */
const QUIET_DAYS = 3;
const NO_COUPON = /^(0|no|n|false|none|-)$/i;

/** `paths` are files, or folders or archives of part files. */
export async function readSales(
  paths: readonly string[],
  mailing: Mailing,
  options: SalesOptions = {},
): Promise<Sales> {
  if (options.from && options.to && options.to < options.from) {
    throw new UserError(`The window ends on ${options.to}, before it starts on ${options.from}.`);
  }
  const clients = new ClientFinder(mailing);
  const total = new Tally(mailing, options, clients);
  for (const path of paths) {
    const tables = await openSalesTables(path, options);
    const layouts = await salesLayouts(tables, options, (cell) => clients.find(cell) !== NO_CLIENT);
    for (const layout of layouts) {
      const read = (dateOrder?: DateOrder) =>
        NumberReader.run(
          options.decimal,
          (numbers) => new Tally(mailing, options, clients).read(layout, numbers, dateOrder),
          () => layout.table.delimiter,
        );
      const first = await read(options.dateOrder);
      total.add(first.hasMonthFirst ? await read('mdy') : first);
    }
    const unused = tables.filter((table) => !layouts.some((layout) => layout.table === table));
    total.notes.push(...unused.map(({ name }) => `Left ${quote(name)} unused.`));
  }
  return total.finish(paths.join(', '));
}

/** A file's headers, and the columns that would be read. `problem` says why none could be chosen. */
export async function previewSales(path: string, mailing: Mailing, options: SalesOptions = {}) {
  const clients = new ClientFinder(mailing);
  const tables = await openSalesTables(path, options);
  try {
    const [layout] = await salesLayouts(
      tables,
      options,
      (cell) => clients.find(cell) !== NO_CLIENT,
    );
    const { headers, client, amount, product, date } = layout;
    const nameOf = (column: number) => (column < 0 ? null : headers[column]);
    const columns = {
      client: headers[client],
      amount: headers[amount],
      product: nameOf(product),
      date: nameOf(date),
    };
    return { headers, columns, problem: null };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const headers = headerRowOf(tables[0])?.cells.map(textOf) ?? [];
    return { headers, columns: null, problem: error.message };
  }
}

class Tally {
  readonly notes: string[] = [];
  /** Dates such as 03/04 were read day first, until a later one showed otherwise. */
  hasMonthFirst = false;
  private readonly amounts: Float64Array;
  private readonly before: Float64Array;
  private readonly isListed: Uint8Array;
  private readonly ofProduct: Float64Array;
  /** Rows, by what became of them. */
  private readonly rows = { all: 0, unknown: 0, early: 0, late: 0, counted: 0, ofProduct: 0 };
  private unknownId = '';
  private lastDay = -Infinity;
  private couponColumn: string | null = null;
  private readonly from: number;
  private readonly to: number;

  constructor(
    private readonly mailing: Mailing,
    private readonly options: SalesOptions,
    private readonly clients: ClientFinder,
  ) {
    const { length } = mailing.group;
    this.amounts = new Float64Array(length);
    this.before = new Float64Array(length);
    this.isListed = new Uint8Array(length);
    this.ofProduct = new Float64Array(mailing.offers.client.length);
    this.from = options.from ? dayOfDate(options.from) : (mailing.days?.[0] ?? -Infinity);
    this.to = options.to ? dayOfDate(options.to) : Infinity;
  }

  async read(layout: SalesLayout, numbers: NumberReader, dateOrder?: DateOrder): Promise<Tally> {
    const { table, headers } = layout;
    const { rows, amounts, before, isListed, ofProduct, clients, from, to } = this;
    // A window may start after the mailing, and sales between the two are no longer "before".
    const mailed = Math.min(from, this.mailing.days?.[0] ?? Infinity);
    const days = this.datesOf(layout, dateOrder);
    const offerOf = offerFinder(this.mailing);
    const blank = { rows: 0, first: '' };
    let line = 0;
    const originOf = (column: number, meaning: string): Origin => ({
      place: () => table.place(line, column),
      meaning: () => meaning,
    });
    const amountOrigin = originOf(layout.amount, 'the amount of a sale');
    const quantityOrigin = originOf(layout.quantity, 'the quantity');
    let hasOnlyCoupons = layout.coupon >= 0;

    const visit = (row: Row) => {
      const { cells } = row;
      line = row.line;
      rows.all++;
      if (cells.length > headers.length && table.delimiter) refuseExtraCells(layout, row);
      const cell = cells[layout.amount];
      let amount = 0;
      if (!isBlank(cell)) amount = numbers.read(cell, 'signed', amountOrigin);
      else if (blank.rows++ === 0) blank.first = table.place(line);
      if (layout.quantity >= 0 && amount !== 0) {
        amount *= numbers.read(cells[layout.quantity], 'signed', quantityOrigin);
      }
      const client = clients.find(cells[layout.client]);
      if (client === NO_CLIENT) {
        if (rows.unknown++ === 0) this.unknownId = textOf(cells[layout.client]);
      } else isListed[client] = 1;
      if (amount === 0) return;

      hasOnlyCoupons &&=
        !isBlank(cells[layout.coupon]) && !NO_COUPON.test(textOf(cells[layout.coupon]));
      const day = days ? days.read(row, client !== NO_CLIENT) : NaN;
      if (day > this.lastDay) this.lastDay = day;
      if (client === NO_CLIENT) return;
      if (day < mailed) before[client] += amount;
      if (day < from) rows.early++;
      else if (day > to) rows.late++;
      else {
        rows.counted++;
        amounts[client] += amount;
        const offer = layout.product < 0 ? -1 : offerOf(client, cells[layout.product]);
        if (offer < 0) return;
        rows.ofProduct++;
        ofProduct[offer] += amount;
      }
    };
    const numeric = {
      columns: [layout.amount, ...(clients.hasNumberIds ? [layout.client] : [])],
      numbers,
    };
    await forEachRow(table, layout.headerLine, visit, { ...this.options, numeric });

    this.hasMonthFirst = days?.settle() ?? false;
    if (hasOnlyCoupons) this.couponColumn = headers[layout.coupon];
    this.notes.push(...(table.notes ?? []), ...columnNotes(layout), ...(days?.notes ?? []));
    if (blank.rows > 0) {
      const which = `${counted(blank.rows, 'row')} without an amount`;
      this.notes.push(`Counted ${which} as no sale, first at ${blank.first}.`);
    }
    return this;
  }

  add(other: Tally): void {
    const isFirst = this.rows.all === 0;
    other.amounts.forEach((amount, client) => {
      this.amounts[client] += amount;
      this.before[client] += other.before[client];
      this.isListed[client] |= other.isListed[client];
    });
    other.ofProduct.forEach((amount, offer) => (this.ofProduct[offer] += amount));
    for (const kind of Object.keys(this.rows) as (keyof Tally['rows'])[]) {
      this.rows[kind] += other.rows[kind];
    }
    this.unknownId ||= other.unknownId;
    this.lastDay = Math.max(this.lastDay, other.lastDay);
    this.couponColumn = isFirst || this.couponColumn ? other.couponColumn : null;
    this.notes.push(...other.notes);
  }

  finish(source: string): Sales {
    const { rows, from, to, lastDay, notes, unknownId } = this;
    if (rows.unknown === rows.all) {
      const example = textAt(this.mailing.clientIds, 0);
      const cause = `none of its ${counted(rows.all, 'row')} is of a client of this mailing. It has IDs such as ${quote(unknownId)}, and the mailing such as ${quote(example)}.`;
      throw problemAt(source, cause);
    }
    const isDated = lastDay > -Infinity;
    const [first, last] = [from, to].map((day) => (Number.isFinite(day) ? dateText(day) : null));
    if (rows.counted === 0 && rows.early + rows.late > 0) {
      const window = `${first ? ` from ${first}` : ''}${last ? ` to ${last}` : ''}`;
      const cause = `no sale of these clients lies in the window${window}. Its last sale is of ${dateText(lastDay)}. Choose another window.`;
      throw problemAt(source, cause);
    }
    if (rows.unknown > 0) {
      const example = unknownId ? `, such as ${quote(unknownId)}` : '';
      notes.push(
        `Left out ${counted(rows.unknown, 'sale')} of unknown clients, who are in neither group${example}. The file has ${exact(rows.all)} in all.`,
      );
    }
    if (rows.early > 0) notes.push(`Left out ${counted(rows.early, 'sale')} from before ${first}.`);
    if (rows.late > 0) notes.push(`Left out ${counted(rows.late, 'sale')} from after ${last}.`);
    const isOpen = isDated && last !== null && lastDay + QUIET_DAYS < to;
    return {
      amounts: this.amounts,
      isListed: this.isListed,
      before: this.before.some((amount) => amount !== 0) ? this.before : null,
      ofOfferedProduct: rows.ofProduct > 0 ? this.ofProduct : null,
      window: isDated ? { from: first, to: last } : null,
      couponColumn: this.couponColumn,
      notes: [...new Set(notes)],
      warnings: isOpen
        ? [
            `These results are provisional: the window runs to ${last}, but the last sale in the file is of ${dateText(lastDay)}.`,
          ]
        : [],
    };
  }

  /** Null where every sale counts. */
  private datesOf(layout: SalesLayout, dateOrder?: DateOrder): SaleDates | null {
    const hasWindow = Number.isFinite(this.from) || Number.isFinite(this.to);
    if (layout.date >= 0 && hasWindow) return new SaleDates(layout, dateOrder);
    if (layout.date >= 0) {
      this.notes.push(
        'The mailing has no date and no window was given, so sales of every date count.',
      );
    } else if (this.options.from ?? this.options.to) {
      const place = layout.table.place(layout.headerLine || 1);
      throw problemAt(
        place,
        'a window needs a column of dates, such as "Date", but there is none.',
      );
    }
    return null;
  }
}

/** Gives the client's offer of the product that a cell names, or -1. */
function offerFinder({ offers, group }: Mailing) {
  const starts = new Int32Array(group.length + 1);
  for (const client of offers.client) starts[client + 1]++;
  for (let client = 0; client < group.length; client++) starts[client + 1] += starts[client];
  const products = new ProductMatcher(offers.product.names);
  const known = new Map<Cell | undefined, number>();
  return (client: number, cell: Cell | undefined): number => {
    let product = known.get(cell);
    if (product === undefined) known.set(cell, (product = products.find(textOf(cell)) ?? -1));
    for (let offer = starts[client]; product >= 0 && offer < starts[client + 1]; offer++) {
      if (offers.product.codes[offer] === product) return offer;
    }
    return -1;
  };
}

/** An unquoted 1,250.00 would otherwise be read as 1. */
function refuseExtraCells({ table, headers }: SalesLayout, { line, cells }: Row): void {
  if (cells.slice(headers.length).every(isBlank)) return;
  const advice = 'A value that holds the separator needs quotation marks.';
  throw mismatchAt(
    table.place(line),
    counted(headers.length, 'value'),
    String(cells.length),
    advice,
  );
}

function columnNotes({ headers, headerLine, amount, quantity }: SalesLayout): string[] {
  if (headerLine === 0)
    return [`The sales have no headers, so column ${amount + 1} is taken for the amount.`];
  if (headers[amount].toLowerCase() === 'amount') return [];
  const times = quantity >= 0 ? ` times ${quote(headers[quantity])}` : '';
  return [`The amount of a sale is ${quote(headers[amount])}${times}.`];
}
