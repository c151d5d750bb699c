import type { Watch } from '../../model/watch';
import { isBlank, textOf } from '../input/cell';
import { countOf, mismatchAt } from '../input/problems';
import { forEachRow, type Row, type Table } from './table';

export interface RecordShape {
  readonly header: Row | null;
  /** The cells that a line of CSV must have, even if they are empty. */
  readonly width: number;
}

/** Visits the rows below the header, and refuses lines whose values cannot be in their columns. */
export function forEachRecord(
  table: Table,
  { header, width }: RecordShape,
  visit: (row: Row) => void,
  watch?: Watch,
): Promise<void> {
  const most = header ? header.cells.findLastIndex((cell) => !isBlank(cell)) + 1 : Infinity;
  const check = ({ line, cells }: Row) => {
    const isShort = cells.length < width;
    if (!isShort && (cells.length <= most || cells.slice(Math.max(most, width)).every(isBlank))) {
      return;
    }
    const advice = isShort
      ? 'The row is short, or the file is cut off.'
      : `Put quotes around values that hold "${table.delimiter}".`;
    const expected = `${countOf(header ? most : width, 'value')}, one per column`;
    throw mismatchAt(table.place(line), expected, String(cells.length), advice);
  };
  // Files that were joined together repeat their header.
  const repeatsHeader = ({ cells }: Row) =>
    header !== null &&
    cells[0] === header.cells[0] &&
    header.cells.every((cell, column) => textOf(cell) === textOf(cells[column]));

  const visitRecord = (row: Row) => {
    if (repeatsHeader(row)) return;
    if (table.delimiter !== null) check(row);
    visit(row);
  };
  return forEachRow(table, header?.line ?? 0, visitRecord, watch);
}
