import type { Watch } from '../../model/watch';
import { isBlank, isNumeric, textOf } from '../input/cell';
import { forEachRecord, recordCheck, type RecordShape } from '../tables/records';
import type { Row, Table } from '../tables/table';
import type { ColumnMapping, ColumnRole, TableMapping, TableRole } from './mapping';
import { saysPercent } from './vocabulary';

export interface Column extends ColumnMapping {
  /** From 0. */
  readonly position: number;
  readonly header: string;
  /** The user gave it its role. */
  readonly chosen: boolean;
}

/** A table with what it was understood to be. */
export interface MappedTable {
  readonly table: Table;
  readonly role: TableRole;
  readonly header: Row | null;
  readonly columns: readonly Column[];
}

export const IGNORED: ColumnMapping = { role: 'ignored' };

/** The roles of the columns if `header` is the header row. */
type ColumnGuess = (header: Row) => ColumnMapping[];

export const headersOf = (row: Row) => row.cells.map(textOf);
export const withRole = ({ columns }: MappedTable, ...roles: ColumnRole[]) =>
  columns.filter(({ role }) => roles.includes(role));
export const hasRole = (mapped: MappedTable, ...roles: ColumnRole[]) =>
  withRole(mapped, ...roles).length > 0;
export const sampleRows = ({ table, header }: Pick<MappedTable, 'table' | 'header'>) =>
  table.head.filter(({ line }) => line > (header?.line ?? 0));

/** A product called "0% card" does not put its column in percent. */
export const isInPercent = ({ header, product = '' }: Column) =>
  saysPercent(header.toLowerCase().replace(product.toLowerCase(), ''));

/** The first row in which the most columns are known or, failing that, are filled. */
function findHeader(table: Table, guess: ColumnGuess): Row | null {
  const known = (row: Row) => guess(row).filter(({ role }) => role !== 'ignored').length;
  const filled = (row: Row) => row.cells.filter((cell) => !isBlank(cell)).length;
  for (const score of [known, filled]) {
    const scores = table.head.map(score);
    const best = Math.max(0, ...scores);
    if (best > 1) return table.head[scores.indexOf(best)];
  }
  return table.head[0] ?? null;
}

/** Guesses the header and the columns, and lays the user's corrections over the guesses. */
export function mapTable(
  table: Table,
  role: TableRole,
  guess: ColumnGuess,
  { headerLine, columns: corrections = [] }: TableMapping = {},
  locateHeader = () => findHeader(table, guess),
): MappedTable {
  const header = headerLine === undefined ? locateHeader() : rowAt(table, headerLine);
  const guesses = guess(header ?? { line: 0, cells: [] });
  const rows = [...(header ? [header] : []), ...sampleRows({ table, header })];
  const width = Math.max(
    0,
    ...rows.map(({ cells }) => cells.findLastIndex((it) => !isBlank(it)) + 1),
  );
  const columns = Array.from({ length: width }, (_, position): Column => {
    const correction = corrections[position];
    const mapping = correction ?? guesses[position] ?? IGNORED;
    return { ...mapping, position, header: textOf(header?.cells[position]), chosen: !!correction };
  });
  return { table, role, header, columns };
}

function rowAt(table: Table, line: number): Row | null {
  return line === 0 ? null : (table.head.find((row) => row.line === line) ?? { line, cells: [] });
}

function holdsNumbers(mapped: MappedTable, { position }: Column): boolean {
  const filled = sampleRows(mapped).filter(({ cells }) => !isBlank(cells[position]));
  return 2 * filled.filter(({ cells }) => isNumeric(cells[position])).length > filled.length;
}

/** Columns of numbers that were not understood, and that the user has not dismissed either. */
export function unexplainedNumbers(mapped: MappedTable): Column[] {
  return withRole(mapped, 'ignored').filter(
    (column) => !column.chosen && column.header !== '' && holdsNumbers(mapped, column),
  );
}

/** A line may leave out only trailing remarks, since their absence shifts nothing. */
function shapeOf(mapped: MappedTable): RecordShape {
  const last = mapped.columns.findLastIndex(
    (column) =>
      column.role !== 'pairedWith' &&
      column.role !== 'hurdle' &&
      (column.role !== 'ignored' || (column.header !== '' && holdsNumbers(mapped, column))),
  );
  return { header: mapped.header, width: last + 1 };
}

export const checkRecord = (mapped: MappedTable) => recordCheck(mapped.table, shapeOf(mapped));

export function forEachDataRow(mapped: MappedTable, visit: (row: Row) => void, watch?: Watch) {
  return forEachRecord(mapped.table, shapeOf(mapped), visit, watch);
}
