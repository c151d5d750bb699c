import type { Watch } from '../../model/watch';
import type { Cell } from '../input/cell';

export interface Row {
  /** The line of the file or the row of the sheet, from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
}

/** A CSV file or a sheet of a workbook. */
export interface Table {
  /** The file's or the sheet's own name. */
  readonly name: string;
  /** Null for a sheet, where a row that stops early simply has empty cells. */
  readonly delimiter: string | null;
  /** Of its text, to weigh progress. */
  readonly bytes: number;
  /** Its first rows, without blank ones. */
  readonly head: readonly Row[];
  /** All rows but the blank ones, a batch at a time. */
  rows(watch?: Watch): AsyncIterable<Row[]>;
  /** Names the table, one of its rows or a cell, for a message. Columns count from 0. */
  place(line?: number, column?: number): string;
}

export const HEAD_ROWS = 40;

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
  watch?: Watch,
): Promise<void> {
  for await (const batch of table.rows(watch)) {
    for (const row of batch) if (row.line > afterLine) visit(row);
  }
}

/** A spreadsheet's letters for a column counted from 0. */
export function columnLetters(column: number): string {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : columnLetters(Math.floor(column / 26) - 1) + last;
}
