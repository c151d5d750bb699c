import { isEmpty, textOf } from '../input/cell';
import { countOf, mismatchAt } from '../input/problems';
import { forEachRow, type Row, type RowOptions, type Table } from './table';

export interface RecordShape {
  readonly header: Row | null;
  /** The cells that a line of CSV must have, even if they are empty. */
  readonly width: number;
}

const SPLIT_THOUSANDS = /,[^\w,.]*[1-9]\d{0,2},\d{3}[.,]/;

/** Makes a check that refuses a line of CSV whose values cannot all be in their own columns. */
export function recordCheck(table: Table, { header, width }: RecordShape): (row: Row) => void {
  const named = header?.cells.findLastIndex((cell) => !isEmpty(cell)) ?? -1;
  const most = named < 0 ? Infinity : Math.max(named + 1, width);
  const columns = header?.cells.length ?? Infinity;
  const isEven =
    table.delimiter === ',' &&
    table.head.some((row) => row.line > (header?.line ?? 0) && row.cells.length === columns);
  return ({ line, cells }) => {
    const isShort = cells.length < width;
    // An unquoted 1,200 that pushes only a blank off the end looks like a trailing empty cell.
    const isShifted = isEven && cells.length > columns && SPLIT_THOUSANDS.test(cells.join());
    const isLong = isShifted || (cells.length > most && !cells.slice(most).every(isEmpty));
    if (table.delimiter === null || (!isShort && !isLong)) return;
    const advice = isShort
      ? 'The row is short, or the file is cut off.'
      : `Put quotes around values that hold "${table.delimiter}".`;
    const expected = `${countOf(named < 0 ? width : most, 'value')}, one per column`;
    throw mismatchAt(table.place(line), expected, String(cells.length), advice);
  };
}

/** Visits the checked rows below the header. */
export function forEachRecord(
  table: Table,
  shape: RecordShape,
  visit: (row: Row) => void,
  options?: RowOptions,
): Promise<void> {
  const { header } = shape;
  const check = recordCheck(table, shape);
  // Files that were joined together repeat their header.
  const repeatsHeader = ({ cells }: Row) =>
    header !== null &&
    cells[0] === header.cells[0] &&
    header.cells.every((cell, column) => textOf(cell) === textOf(cells[column]));
  const visitRecord = (row: Row) => {
    if (repeatsHeader(row)) return;
    check(row);
    visit(row);
  };
  return forEachRow(table, header?.line ?? 0, visitRecord, options);
}
