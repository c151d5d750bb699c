// An open table, with what the schema says that it and its columns are.
import { channelsIn } from '../../model/matching';
import { MOST_RULES } from '../../model/rule';
import { isBlank, isNumeric, textOf, type Cell } from '../input/cell';
import { firstRows, HEAD_ROWS, type Row, type Table } from '../tables/table';
import { keyOf } from '../tables/words';
import {
  ATTRIBUTE_PREFIX,
  GAINS,
  LIMIT_ROLES,
  PERMISSION_ROLES,
  type ColumnRole,
  type DeclaredColumn,
  type DeclaredTable,
  type TableRole,
} from './schema';
import { yesOrNo } from './words/cells';

export interface Column extends DeclaredColumn {
  /** From 0. */
  readonly position: number;
}

export interface MappedTable extends Omit<
  DeclaredTable,
  'name' | 'digest' | 'headerLine' | 'columns'
> {
  readonly table: Table;
  readonly header: Row | null;
  readonly columns: readonly Column[];
}

export const NUMERIC_ROLES: readonly ColumnRole[] = [
  ...LIMIT_ROLES,
  ...(['cost', 'return', 'profit', 'probability', 'value'] as const),
  ...(['contactLimit', 'costPerSale', 'fixedCost', 'totalBudget'] as const),
];

export const withRole = ({ columns }: MappedTable, ...roles: ColumnRole[]) =>
  columns.filter(({ role }) => roles.includes(role));
export const hasRole = (mapped: MappedTable, ...roles: ColumnRole[]) =>
  mapped.columns.some(({ role }) => roles.includes(role));

export const tablesOf = (
  { tables }: { readonly tables: readonly MappedTable[] },
  ...roles: TableRole[]
) => tables.filter(({ role }) => roles.includes(role));
export const permissionsOf = (mapped: MappedTable) => withRole(mapped, ...PERMISSION_ROLES);
export const goalColumns = ({ columns }: MappedTable) => columns.filter(({ isGoal }) => isGoal);

export const givesReturns = (mapped: MappedTable) =>
  hasRole(mapped, ...GAINS) || goalColumns(mapped).length > 0;
export const givesAmounts = (mapped: MappedTable) => hasRole(mapped, 'return', 'profit');
export const isLong = (mapped: MappedTable) => hasRole(mapped, 'product');

/** "Clients 2" under the same header goes on where "Clients" reached Excel's last row. */
export function continues(later: MappedTable, first: MappedTable): boolean {
  const headers = ({ header }: MappedTable) => header && headersOf(header).join('\n');
  const stem = /^(.*) \d+$/.exec(later.table.name)?.[1];
  return stem === first.table.name && headers(later) === headers(first);
}

export const headersOf = (row: Row) => row.cells.map(textOf);
export const rowAt = (table: Table, line: number): Row | null =>
  line === 0 ? null : (table.head.find((row) => row.line === line) ?? { line, cells: [] });
export const rowsBelow = (table: Table, line: number) =>
  table.head.filter((row) => row.line > line);
/** All rows of a table of rules or products. What is wrong with it is for its loader to say. */
export const smallTableRows = (table: Table): Promise<readonly Row[]> =>
  firstRows(table.rows(), MOST_RULES + HEAD_ROWS).catch(() => table.head);
export const sampleRows = ({ table, dataAfter }: MappedTable) => rowsBelow(table, dataAfter);
export const filledCells = (rows: readonly Row[], position: number) =>
  rows.map(({ cells }) => cells[position]).filter((cell) => !isBlank(cell));
export const areMostly = (cells: Cell[], test: (cell: Cell) => boolean) =>
  2 * cells.filter(test).length > cells.length;
export const holdsNumbers = (mapped: MappedTable, { position }: Column) =>
  areMostly(filledCells(sampleRows(mapped), position), isNumeric);

/** Columns that mean nothing to Offerplan itself, and of which the user has said nothing either. */
export const unexplained = (mapped: MappedTable) =>
  withRole(mapped, 'ignored', 'attribute').filter(({ chosen, header }) => !chosen && header !== '');

export const unexplainedNumbers = (mapped: MappedTable) =>
  unexplained(mapped).filter((column) => holdsNumbers(mapped, column));

/** Equal for "Branch", "Branches" and "branch_id". */
export const groupKey = (name: string) =>
  keyOf(name.replace(ATTRIBUTE_PREFIX, '').replace(/(?<=...)[ _-]?(id|name|code)$/i, ''))
    .replace(/ies$/, 'y')
    .replace(/(?<=ch|sh|x)es$|s$/, '');

/** A yes or no under the bare name of a channel, such as "SMS". */
export function isChannelFlag(mapped: MappedTable, { header, position }: Column): boolean {
  const { kinds, rest } = channelsIn(header);
  const texts =
    rest === '' && kinds.length > 0 ? filledCells(sampleRows(mapped), position).map(textOf) : [];
  return texts.length > 0 && texts.every((it) => yesOrNo(it) !== undefined);
}
