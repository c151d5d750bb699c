// Reads files of sales as each client's total, and says what was left out of those.
import { counted, exact } from '../analysis/words';
import { textOf } from '../formats/input/cell';
import type { DateOrder } from '../formats/input/dates';
import { NumberReader } from '../formats/input/number-reader';
import { problemAt, quote } from '../formats/input/problems';
import type { ReadOptions } from '../formats/read-options';
import { dateText, dayOfDate } from '../model/attribute';
import { UserError } from '../model/errors';
import { textAt } from '../model/text-column';
import type { Watch } from '../model/watch';
import { matcherOf, type Mailing } from './mailing';
import type { Measurement, MeasureOptions } from './measurement';
import { headerRowOf, openSalesTables, salesLayouts, type SalesLayout } from './sales-columns';
import { Tally, type SalesWindow } from './tally-sales';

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

/** `paths` are files, or folders or archives of part files. */
export async function readSales(
  paths: readonly string[],
  mailing: Mailing,
  options: SalesOptions = {},
): Promise<Sales> {
  const window = windowOf(mailing, options);
  const clients = matcherOf(mailing);
  const tallies: Tally[] = [];
  const notes: string[] = [];
  let couponColumn: string | null = null;
  for (const path of paths) {
    const tables = await openSalesTables(path, options);
    const layouts = await salesLayouts(tables, options, clients);
    for (const layout of layouts) {
      const { table, date, headers, coupon } = layout;
      if (date < 0 && (options.from ?? options.to)) {
        const cause = 'a window needs a column of dates, such as "Date", but there is none.';
        throw problemAt(table.place(layout.headerLine || 1), cause);
      }
      const request = { ...options, mailing, clients, layout, window: date < 0 ? null : window };
      const read = (dateOrder?: DateOrder) =>
        NumberReader.run(
          options.decimal,
          (numbers) => new Tally({ ...request, numbers, dateOrder }).read(),
          () => table.delimiter,
        );
      const first = await read(options.dateOrder);
      const tally = first.dates?.settle() ? await read('mdy') : first;
      tallies.push(tally);
      couponColumn = tallies.every((it) => it.hasOnlyCoupons) ? headers[coupon] : null;
      notes.push(
        ...(table.notes ?? []),
        ...layoutNotes(layout, window),
        ...(tally.dates?.notes ?? []),
      );
    }
    const unused = tables.filter((table) => !layouts.some((layout) => layout.table === table));
    notes.push(...unused.map(({ name }) => `Left ${quote(name)} unused.`));
  }
  const total = tallies.reduce(addUp);
  const days = window && total.lastDay > -Infinity ? inWords(window) : null;
  requireSomeSales(paths.join(', '), total, mailing, days);
  const isOpen = days?.to && window && total.lastDay + QUIET_DAYS < window.to;
  return {
    amounts: total.amounts,
    isListed: total.isListed,
    before: total.before.some((amount) => amount !== 0) ? total.before : null,
    ofOfferedProduct: total.rows.ofProduct > 0 ? total.ofProduct : null,
    window: days,
    couponColumn,
    notes: [...new Set(notes), ...leftOutNotes(total, days)],
    warnings: isOpen
      ? [
          `These results are provisional: the window runs to ${days.to}, but the last sale in the file is of ${dateText(total.lastDay)}.`,
        ]
      : [],
  };
}

/** A file's headers, and the columns that would be read. `problem` says why none could be chosen. */
export async function previewSales(path: string, mailing: Mailing, options: SalesOptions = {}) {
  const clients = matcherOf(mailing);
  const tables = await openSalesTables(path, options);
  try {
    const [layout] = await salesLayouts(tables, options, clients);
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

function windowOf({ days }: Mailing, { from, to }: SalesOptions): SalesWindow | null {
  if (from && to && to < from)
    throw new UserError(`The window ends on ${to}, before it starts on ${from}.`);
  if (!from && !to && !days) return null;
  return {
    from: from ? dayOfDate(from) : (days?.[0] ?? -Infinity),
    to: to ? dayOfDate(to) : Infinity,
  };
}

function inWords({ from, to }: SalesWindow) {
  const dateOf = (day: number) => (Number.isFinite(day) ? dateText(day) : null);
  return { from: dateOf(from), to: dateOf(to) };
}

function addUp(total: Tally, other: Tally): Tally {
  other.amounts.forEach((amount, client) => {
    total.amounts[client] += amount;
    total.before[client] += other.before[client];
    total.isListed[client] |= other.isListed[client];
  });
  other.ofProduct.forEach((amount, offer) => (total.ofProduct[offer] += amount));
  for (const kind of Object.keys(total.rows) as (keyof Tally['rows'])[])
    total.rows[kind] += other.rows[kind];
  total.firstBlank ||= other.firstBlank;
  total.firstUnknown ||= other.firstUnknown;
  total.lastDay = Math.max(total.lastDay, other.lastDay);
  return total;
}

/** A lift of exactly nothing would hide that the file is the wrong one. */
function requireSomeSales(
  source: string,
  total: Tally,
  mailing: Mailing,
  days: Sales['window'],
): void {
  const { rows, firstUnknown, lastDay } = total;
  if (rows.unknown === rows.all) {
    const example = quote(textAt(mailing.clientIds, 0));
    const cause = `no row is of a client of this mailing. It has IDs such as ${quote(firstUnknown)}, and the mailing such as ${example}.`;
    throw problemAt(source, cause);
  }
  if (rows.counted === 0 && rows.early + rows.late > 0) {
    const window = `${days?.from ? ` from ${days.from}` : ''}${days?.to ? ` to ${days.to}` : ''}`;
    const cause = `no sale of these clients lies in the window${window}. Its last sale is of ${dateText(lastDay)}. Choose another window.`;
    throw problemAt(source, cause);
  }
}

function leftOutNotes({ rows, firstBlank, firstUnknown }: Tally, days: Sales['window']): string[] {
  const example = firstUnknown ? `, such as ${quote(firstUnknown)}` : '';
  return [
    rows.unknown > 0 &&
      `Left out ${counted(rows.unknown, 'sale')} of unknown clients, who are in neither group${example}. The file has ${exact(rows.all)} in all.`,
    rows.blank > 0 &&
      `Counted ${counted(rows.blank, 'row')} without an amount as no sale, first at ${firstBlank}.`,
    rows.early > 0 && `Left out ${counted(rows.early, 'sale')} from before ${days?.from}.`,
    rows.late > 0 && `Left out ${counted(rows.late, 'sale')} from after ${days?.to}.`,
  ].filter((note) => note !== false);
}

function layoutNotes(layout: SalesLayout, window: SalesWindow | null): string[] {
  const { headers, headerLine, amount, quantity, date, undone } = layout;
  const times = quantity >= 0 ? ` times ${quote(headers[quantity])}` : '';
  return [
    headerLine === 0
      ? `The sales have no headers, so column ${amount + 1} is taken for the amount.`
      : headers[amount].toLowerCase() !== 'amount' &&
        `The amount of a sale is ${quote(headers[amount])}${times}.`,
    undone >= 0 &&
      `${quote(headers[undone])} marks some rows as refunded or cancelled, but they count as sales. Make a refund negative, and remove a cancelled sale.`,
    date >= 0 &&
      !window &&
      'The mailing has no date and no window was given, so sales of every date count.',
  ].filter((note) => note !== false);
}
