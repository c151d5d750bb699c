import type { Watch } from '../../model/watch';
import { isEmpty, type Cell } from '../input/cell';
import { quote } from '../input/problems';

export interface Row {
  /** The line of the file or the row of the sheet, from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
}

/** Cell `column` of row `row` is at `column * capacity + row` in `numbers` and `codes`. */
export interface BatchMemory {
  readonly width: number;
  readonly capacity: number;
  /** NaN where the cell is no number, and its code counts. */
  readonly numbers: Float64Array;
  /** Places in `texts`, or else with their bits flipped, in `bytes`. */
  readonly codes: Int32Array;
  /** Of each row. */
  readonly lines: Int32Array;
}

/** Some thousands of rows, held by column. It is plain data, so threads can share it. */
export interface CellBatch extends BatchMemory {
  /** Its rows are those from `start` up to `end`. */
  readonly start: number;
  readonly end: number;
  /** The cells that are no numbers. One that repeats is mostly here once. */
  readonly texts: readonly Cell[];
  /** The UTF-8 of the columns that were left undecoded. `END_OF_TEXT` follows each cell. */
  readonly bytes?: Uint8Array;
  /** The rows that are not in the columns, such as a header or a footer. */
  readonly odd: ReadonlyMap<number, readonly Cell[]>;
  /** The share of the table that has been read. */
  readonly done: number;
  /** With the last batch: what the reading left out, in whole sentences. */
  readonly notes?: readonly string[];
}

export interface TableOptions extends Watch {
  /** A label such as `windows-1251`, for text that is neither Unicode nor Windows-1252. */
  readonly encoding?: string;
  /** A name such as `Europe/Berlin`: where Parquet's instants are dated. Otherwise it is UTC. */
  readonly timeZone?: string;
}

export interface RowOptions extends Watch {
  /**
   * Columns that are only ever read as numbers, and their reader, which knows the decimal mark.
   * A table of text may hand their plain cells over as numbers, which saves making the strings.
   */
  readonly numeric?: {
    readonly columns: readonly number[];
    readonly numbers: { readonly markCode: number };
  };
  /** A column of IDs. One of bare digits may come as the number that is written the same way. */
  readonly idColumn?: number;
  /** Columns whose texts a batch may leave as bytes, as few of them will be asked for. */
  readonly undecoded?: readonly number[];
}

/** A CSV, JSON or Parquet file, a set of part files, or a sheet of a workbook. */
export interface Table {
  /** The file's or the sheet's own name. */
  readonly name: string;
  /** Null for a sheet, where a row that stops early simply has empty cells. */
  readonly delimiter: string | null;
  /** Of its text, to weigh progress. */
  readonly bytes: number;
  /** The files on the disk that it is read from. */
  readonly files?: readonly string[];
  /** What was assumed or left out, in whole sentences. Complete once all rows have been read. */
  readonly notes?: readonly string[];
  /** A sheet that its workbook does not show. */
  readonly hidden?: boolean;
  /** Its workbook counts days from 1904, as old Macs did. */
  readonly from1904?: boolean;
  /** Its first rows, without blank ones. */
  readonly head: readonly Row[];
  /** All rows but the blank ones, a batch at a time. */
  rows(options?: RowOptions): AsyncIterable<Row[]>;
  /** The same by column, where its format allows. Each lasts until the next is asked for. */
  batches?(options?: RowOptions): AsyncIterable<CellBatch>;
  /** Names the table, one of its rows or a cell, for a message. Columns count from 0. */
  place(line?: number, column?: number): string;
}

export const HEAD_ROWS = 40;

/** A table that was typed, and is read as if it were a CSV file. */
export function tableOfCells(name: string, cells: readonly (readonly Cell[])[]): Table {
  const rows = cells
    .map((row, index) => ({ line: index + 1, cells: row }))
    .filter((row) => !row.cells.every(isEmpty));
  return {
    name,
    delimiter: null,
    bytes: 0,
    files: [],
    head: rows.slice(0, HEAD_ROWS),
    async *rows() {
      yield rows;
    },
    place: placesIn(`Table ${quote(name)}`, 'row'),
  };
}

export function placesIn(source: string, unit: 'line' | 'row'): Table['place'] {
  return (line, column) =>
    source +
    (line === undefined ? '' : `, ${unit} ${line}`) +
    (column === undefined ? '' : `, column ${columnLetters(column)}`);
}

export async function firstRows(batches: AsyncIterable<Row[]>, count: number): Promise<Row[]> {
  let rows: Row[] = [];
  for await (const batch of batches) {
    rows = rows.concat(batch);
    if (rows.length >= count) break;
  }
  return rows.slice(0, count);
}

export async function forEachRow(
  table: Table,
  afterLine: number,
  visit: (row: Row) => void,
  options?: RowOptions,
): Promise<void> {
  for await (const batch of table.rows(options)) {
    for (const row of batch) if (row.line > afterLine) visit(row);
  }
}

/** A spreadsheet's letters for a column counted from 0. */
export function columnLetters(column: number): string {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : columnLetters(Math.floor(column / 26) - 1) + last;
}

/** The column of an address such as AB12, from 0. */
export function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) >= 65; at++) {
    column = column * 26 + (address.charCodeAt(at) & 31);
  }
  return column - 1;
}
