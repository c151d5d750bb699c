// Finds the table of sales in a file, and which of its columns hold the client, amount, product and date.
import { stat } from 'node:fs/promises';
import { isBlank, isNumeric, textOf, type Cell } from '../formats/input/cell';
import { isDate } from '../formats/input/dates';
import { mismatchAt, orUnreadable, problemAt, quote } from '../formats/input/problems';
import { isArchive } from '../formats/tables/entries';
import { openTables } from '../formats/tables/open-table';
import { openParts } from '../formats/tables/parts';
import { firstRows, type Row, type Table, type TableOptions } from '../formats/tables/table';
import { keyOf, wordsOf } from '../formats/tables/words';
import { UserError } from '../model/errors';
import { suggestion } from '../model/lookup';
import type { ClientMatcher } from '../model/matching';
import type { MeasureOptions } from './measurement';

const SAMPLE_ROWS = 2000;

const CLIENT =
  /^(client|customer|cust|member|account|user|contact|person|subscriber|recipient|buyer|party|kunden?|cliente)s?(id|no|nr|num|number|nummer|key|code|ref)?$/;
/** The first that some header fits decides. */
const AMOUNTS = [
  /^amount$/,
  /^(total|revenue|turnover|sales|spend)$/,
  /\b(amount|amt|revenue|turnover|umsatz|betrag|montant|importe|sales|spend|spent|total|value)\b/,
  /\b(profit|margin|paid|payment|sale|purchases?|donation|net|gross)\b/,
  /\bprice\b/,
];
const NO_AMOUNT =
  /\b(id|no|nr|number|count|qty|quantity|units|items|date|day|time|tax(es)?|vat|discounts?|refund(s|ed)?|returned|fees?|balance|outstanding|coupon|voucher|shipping|cost|rate|pct|percent|expected|before|previous|prior|history)\b/;
const UNIT_PRICE = /^(unit|item)?price(perunit|each)?$/;
const QUANTITY = /^(quantity|qty|units)$/;
const PRODUCT = /^(product|offer|item|sku|article|produkt|produit)s?(name|id|code)?$/;
const DATE = /\b(date|datum|fecha|day|time|timestamp|datetime|at|on)\b/;
const NO_SALE_DATE = /\b(birth|joined|signup|since|ship|shipped|shipping|delivery|due|updated)\b/;
const UNDONE = /^(refund(ed)?|return(ed)?|cancell?(ed|ation)|void(ed)?)$/i;
const COUPON = /\b(coupon|voucher|redemption|redeemed|promo)\b/;

export interface SalesLayout {
  readonly table: Table;
  /** 0 where there are no headers. */
  readonly headerLine: number;
  readonly headers: readonly string[];
  /** Positions from 0. The others may be -1, for none. */
  readonly client: number;
  readonly amount: number;
  /** Multiplies the amount, where that is a price for one. */
  readonly quantity: number;
  readonly product: number;
  readonly date: number;
  readonly coupon: number;
  /** It calls some rows refunds or cancellations, though their amounts are not negative. */
  readonly undone: number;
}

export type ColumnChoices = Pick<MeasureOptions, 'clientColumn' | 'amountColumn'>;

export async function openSalesTables(path: string, options: TableOptions): Promise<Table[]> {
  const isFolder = (await orUnreadable(path, stat(path))).isDirectory() || (await isArchive(path));
  const tables = isFolder
    ? [await openParts(path, options, 'all')]
    : await openTables(path, options);
  const filled = tables.filter((table) => table !== null).filter(({ head }) => head.length > 0);
  if (filled.length === 0) throw problemAt(path, 'it holds no table of sales.');
  // A workbook's other sheets may well have clients and amounts too.
  const isNamed = ({ name }: Table) => Number(/sales|orders|transactions|purchases/i.test(name));
  return filled.sort((first, second) => isNamed(second) - isNamed(first));
}

/** The first table that has sales, and those with the same headers, which continue it. */
export async function salesLayouts(
  tables: readonly Table[],
  choices: ColumnChoices,
  clients: ClientMatcher,
): Promise<SalesLayout[]> {
  const layouts: SalesLayout[] = [];
  let refusal: unknown;
  for (const table of tables) {
    try {
      const layout = await layoutOf(table, choices, clients);
      const [first = layout] = layouts;
      if (layout.headers.join('\n') === first.headers.join('\n')) layouts.push(layout);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      refusal ??= error;
    }
  }
  if (layouts.length === 0) throw refusal;
  return layouts;
}

/** The widest of the first rows that holds only words. Titles above it are narrower. */
export function headerRowOf({ head }: Table): Row | undefined {
  const filled = (row: Row) => row.cells.filter((cell) => !isBlank(cell)).length;
  const isWords = (row: Row) => !row.cells.some((cell) => isNumeric(cell) || isDate(cell));
  const firstData = head.findIndex((row) => filled(row) > 1 && !isWords(row));
  const above = head.slice(0, firstData < 0 ? head.length : firstData).filter(isWords);
  const widest = Math.max(...above.map(filled));
  return above.find((row) => filled(row) === widest);
}

async function layoutOf(
  table: Table,
  { clientColumn, amountColumn }: ColumnChoices,
  clients: ClientMatcher,
): Promise<SalesLayout> {
  const header = headerRowOf(table);
  const headerLine = header?.line ?? 0;
  const headers = (header ?? table.head[0]).cells.map((cell) => (header ? textOf(cell) : ''));
  const rows = (await firstRows(table.rows(), SAMPLE_ROWS)).filter(({ line }) => line > headerLine);
  if (rows.length === 0) throw problemAt(table.place(), 'it has headers, but no sales.');
  const columns = new Columns(table, headerLine, headers, rows);

  const client = clientColumn ? columns.named(clientColumn) : columns.client(clients);
  const amount = amountColumn ? columns.named(amountColumn) : columns.amount(client);
  const isUnitPrice = UNIT_PRICE.test(keyOf(headers[amount]));
  const first = (fits: (column: number) => boolean) =>
    columns.where((at) => at !== client && at !== amount && fits(at))[0] ?? -1;
  const isDated = (at: number) => !columns.says(at, NO_SALE_DATE) && columns.mostly(at, isDate);
  const dates = [
    first((at) => keyOf(headers[at]) === 'date'),
    first((at) => columns.says(at, DATE) && isDated(at)),
    first(isDated),
    first((at) => columns.says(at, /\bdate\b/) && !columns.says(at, NO_SALE_DATE)),
  ];
  return {
    ...{ table, headerLine, headers, client, amount },
    quantity: isUnitPrice ? first((at) => QUANTITY.test(keyOf(headers[at]))) : -1,
    product: first((at) => PRODUCT.test(keyOf(headers[at]))),
    date: dates.find((at) => at >= 0) ?? -1,
    coupon: first((at) => columns.says(at, COUPON)),
    undone: first((at) =>
      rows.some(
        ({ cells }) =>
          UNDONE.test(textOf(cells[at])) && /^[^-(]*[1-9][^-]*$/.test(textOf(cells[amount])),
      ),
    ),
  };
}

class Columns {
  constructor(
    private readonly table: Table,
    private readonly headerLine: number,
    private readonly headers: readonly string[],
    private readonly rows: readonly Row[],
  ) {}

  where(fits: (column: number) => boolean): number[] {
    return [...this.headers.keys()].filter(fits);
  }

  says(column: number, words: RegExp): boolean {
    return words.test(wordsOf(this.headers[column]).join(' '));
  }

  mostly(column: number, fits: (cell: Cell) => boolean): boolean {
    const cells = this.rows.map((row) => row.cells[column]).filter((cell) => !isBlank(cell));
    return cells.filter(fits).length > cells.length / 2;
  }

  named(name: string): number {
    const [column] = this.where((at) => keyOf(this.headers[at]) === keyOf(name));
    if (column !== undefined) return column;
    throw this.refusal(`there is no column ${quote(name)}.${suggestion(name, this.headers)}`);
  }

  /** By its header, or else by whose values are clients of the mailing. Order numbers may be too. */
  client(clients: ClientMatcher): number {
    const isClient = (cell: Cell | undefined) => clients.find(textOf(cell)) !== undefined;
    const matches = this.headers.map(
      (_, at) => new Set(this.rows.map(({ cells }) => cells[at]).filter(isClient)).size,
    );
    const best = (some: number[]) => some.sort((one, other) => matches[other] - matches[one])[0];
    const isId = (at: number) => keyOf(this.headers[at]) === 'id';
    const isOther = (at: number) =>
      this.says(at, /\b(order|invoice|transaction|receipt|row|line|index|unnamed)\b/) ||
      AMOUNTS.some((words) => this.says(at, words)) ||
      (this.headerLine > 0 && this.headers[at] === '');
    const column =
      best(this.where((at) => CLIENT.test(keyOf(this.headers[at])))) ??
      best(this.where((at) => isId(at) || (matches[at] > 0 && !isOther(at))));
    if (column !== undefined) return column;
    throw this.missing('a column of client IDs, such as "Client"');
  }

  amount(client: number): number {
    const possible = this.where((at) => at !== client && !this.says(at, NO_AMOUNT));
    const numeric = possible.filter((at) => this.mostly(at, isNumeric));
    const byWords = (some: number[]) =>
      AMOUNTS.map((words) => some.filter((at) => this.says(at, words)));
    const [exact] = byWords(possible);
    const unnamed = numeric.filter((at) => this.headerLine === 0 || this.headers[at] !== '');
    const found = [exact, ...byWords(numeric), ...byWords(possible), unnamed].find(
      (some) => some.length > 0,
    );
    if (!found) throw this.missing('a column of amounts, such as "Amount"');
    if (found.length === 1) return found[0];
    const names = found.map((at) => quote(this.headers[at])).join(' or ');
    throw this.refusal(`the amount of a sale could be ${names}. Say which column it is.`);
  }

  private missing(expected: string): UserError {
    const found = quote(
      (this.headerLine ? this.headers : this.rows[0].cells.map(textOf)).join(', '),
    );
    return mismatchAt(
      this.table.place(this.headerLine || 1),
      expected,
      found,
      'Say which column it is.',
    );
  }

  private refusal(cause: string): UserError {
    return problemAt(this.table.place(this.headerLine || 1), cause);
  }
}
