import type { Cell, Column, Row, Sheet } from '../formats/xlsx/write';

/** A column that knows how to read its cell from an item. */
export interface Field<Item> extends Column {
  readonly cell: (item: Item) => Cell;
}

const WIDTH_PADDING = 3;
/** A longer header wraps. */
const HEADER_LINE = 16;
/** A longer note wraps. */
const NOTE_LINE = 64;
const SAMPLE_ROWS = 2000;

/** For a limit that is not set. Unlike null, it keeps its row or column on the sheet. */
export const EMPTY_CELL = '';

export const TABLE_VIEW = { frozenColumns: 1, filter: true };

export function rowOf<Item>(fields: readonly Field<Item>[], item: Item): Row {
  return fields.map(({ cell }) => cell(item));
}

/** A sheet with a row for each item, and each column as wide as its content. */
export function tableSheet<Item>(
  name: string,
  fields: readonly Field<Item>[],
  items: readonly Item[],
): Sheet {
  const rows = items.map((item) => rowOf(fields, item));
  return { name, columns: fitColumns(fields, rows), rows, ...TABLE_VIEW };
}

/** A sheet too long to hold in memory. Its first rows set the widths, so `rows` is called twice. */
export function longSheet(
  name: string,
  columns: readonly Column[],
  rows: () => Iterable<Row>,
): Sheet {
  const sample: Row[] = [];
  for (const row of rows()) if (sample.push(row) === SAMPLE_ROWS) break;
  return { name, columns: fitColumns(columns, sample), rows: rows(), ...TABLE_VIEW };
}

/** Widens columns to their longest cell: Excel shows a number that does not fit as ####. */
export function fitColumns(columns: readonly Column[], rows: readonly Row[]): Column[] {
  return columns.map((column, index) => {
    const longest = rows.reduce((most, row) => Math.max(most, lengthOf(row[index] ?? null)), 0);
    const header = Math.min(column.header.length, HEADER_LINE);
    const content = column.format === 'note' ? Math.min(longest, NOTE_LINE) : longest;
    const width = Math.ceil(Math.max(content, header)) + WIDTH_PADDING;
    return { ...column, width: Math.max(width, column.width ?? 0) };
  });
}

function lengthOf(cell: Cell): number {
  if (cell === null) return 0;
  if (typeof cell === 'object') return lengthOf(cell.value);
  // A number takes a third more for its thousands separators.
  return typeof cell === 'string' ? cell.length : cell.toFixed(2).length * 1.3;
}

/** Leaves out the columns that no item fills, such as the scenario when none was used. */
export function withoutEmptyFields<Item>(
  fields: readonly Field<Item>[],
  items: readonly Item[],
): Field<Item>[] {
  return fields.filter(({ cell }) => !items.length || items.some((item) => cell(item) !== null));
}
