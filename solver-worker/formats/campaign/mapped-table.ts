// A table with what it and its columns were understood to be.
import { isBlank, isEmpty, isNumeric, textOf, type Cell } from '../input/cell';
import type { Row, Table } from '../tables/table';
import { keyOf } from '../tables/words';
import { headersOf, indexNamesBelow, unitsBelow } from './detect/heading';
import {
  ATTRIBUTE_PREFIX,
  LIMIT_ROLES,
  type ColumnMapping,
  type ColumnRole,
  type TableMapping,
  type TableRole,
} from './schema';
import { contactFlagOf } from './words/doubts';
import type { Unused } from './unused';
import { clientsColumnOf, namesIdentifier, saysPercent } from './words/headers';

export interface Column extends ColumnMapping {
  /** From 0. */
  readonly position: number;
  readonly header: string;
  /** What a row of units under the header says of it. */
  readonly unit: string;
  /** The user gave it its role. */
  readonly chosen: boolean;
  /** The goal of a campaign that has no returns. As a return would, it makes an offer possible. */
  readonly isGoal?: boolean;
}

export interface MappedTable {
  readonly table: Table;
  readonly role: TableRole;
  readonly header: Row | null;
  /** The last line of the header, or of the row of units under it. */
  readonly dataAfter: number;
  readonly columns: readonly Column[];
  /** Even those that look like totals or footers. */
  readonly keepsAllRows?: boolean;
}

/** What the user has said of a table. */
export interface Corrections extends TableMapping {
  readonly unused?: Unused;
  readonly keepsAllRows?: boolean;
}

export const IGNORED: ColumnMapping = { role: 'ignored' };

export const NUMERIC_ROLES: readonly ColumnRole[] = [
  ...LIMIT_ROLES,
  ...(['cost', 'return', 'profit', 'probability', 'value'] as const),
  ...(['contactLimit', 'fixedCost', 'totalBudget'] as const),
];

/** The roles of the columns if `header` is the header row, and their headers where those span rows. */
type ColumnGuess = (header: Row) => ColumnMapping[];

export const withRole = ({ columns }: MappedTable, ...roles: ColumnRole[]) =>
  columns.filter(({ role }) => roles.includes(role));
export const hasRole = (mapped: MappedTable, ...roles: ColumnRole[]) =>
  withRole(mapped, ...roles).length > 0;

export const goalColumns = ({ columns }: MappedTable) => columns.filter(({ isGoal }) => isGoal);

export const rowsBelow = (table: Table, line: number) =>
  table.head.filter((row) => row.line > line);
export const sampleRows = ({ table, dataAfter }: MappedTable) => rowsBelow(table, dataAfter);
export const filledCells = (rows: readonly Row[], position: number) =>
  rows.map(({ cells }) => cells[position]).filter((cell) => !isBlank(cell));
export const areMostly = (cells: Cell[], test: (cell: Cell) => boolean) =>
  2 * cells.filter(test).length > cells.length;
export const holdsNumbers = (mapped: MappedTable, { position }: Column) =>
  areMostly(filledCells(sampleRows(mapped), position), isNumeric);

/** A product called "0% card" does not put its column in percent. */
export const isInPercent = ({ header, unit, product = '' }: Column) =>
  saysPercent(header.toLowerCase().replace(product.toLowerCase(), '') + unit);

function isPlainHeader(headers: string[]): boolean {
  const roles = headers.filter((it) => it.length > 1).map(clientsColumnOf);
  return (
    roles.includes('client') || (roles.includes('product') && roles.filter(Boolean).length > 1)
  );
}

/** No row of data says "Client ID", or "Client" beside another known header. "Member" it may. */
function isSureHeader(headers: string[]): boolean {
  const known = headers.filter((it) => it.length > 2 && (clientsColumnOf(it) ?? contactFlagOf(it)));
  const client = known.find((it) => clientsColumnOf(it) === 'client');
  return client !== undefined && (namesIdentifier(client) || known.length > 1);
}

/** The first row in which the most columns are known or, failing that, are filled. */
function findHeader(table: Table, guess: ColumnGuess): Row | null {
  const known = (row: Row) => guess(row).filter(({ role }) => role !== 'ignored').length;
  const filled = (row: Row) => row.cells.filter((cell) => !isBlank(cell)).length;
  // Under a whole row that heads the IDs, a cell such as "M" or "Loan" is data.
  const widest = Math.max(0, ...table.head.map(filled));
  const isWhole = (row: Row) => filled(row) === widest && !row.cells.some(isNumeric);
  const last = table.head.findLastIndex((row) => isWhole(row) && isPlainHeader(headersOf(row)));
  const upper = last < 0 ? table.head : table.head.slice(0, last + 1);
  // Words such as "Details, Values" above a sure header only name runs of its columns.
  const isGroupNames = (row: Row, next: Row | undefined) => {
    if (!next || !isWhole(next) || row.cells.some(isNumeric)) return false;
    const own = headersOf(next);
    if (filled(row) === widest) return isSureHeader(own) && !isPlainHeader(headersOf(row));
    return isSureHeader(own) || /^(client|customer)$/i.test(own[0]);
  };
  const candidates = upper.filter((row, at) => !isGroupNames(row, upper[at + 1]));
  for (const score of [known, filled]) {
    const scores = candidates.map(score);
    const best = Math.max(0, ...scores);
    if (best > 1) return candidates[scores.indexOf(best)];
  }
  return table.head[0] ?? null;
}

/** Guesses the header and the columns, and lays the user's corrections over the guesses. */
export function mapTable(
  table: Table,
  role: TableRole,
  guess: ColumnGuess,
  { headerLine, columns: corrections = [], unused, keepsAllRows }: Corrections = {},
  locateHeader = () => findHeader(table, guess),
): MappedTable {
  const header = headerLine === undefined ? locateHeader() : rowAt(table, headerLine);
  const guesses = guess(header ?? { line: 0, cells: [] });
  const rows = [...(header ? [header] : []), ...rowsBelow(table, header?.line ?? 0)];
  const width = Math.max(
    0,
    ...rows.map(({ cells }) => cells.findLastIndex((it) => !isEmpty(it)) + 1),
  );
  const texts = header ? headersOf(header) : [];
  const headers = Array.from({ length: width }, (_, at) => guesses[at]?.header ?? texts[at] ?? '');

  const indexNames = header && role === 'clients' ? indexNamesBelow(table, header) : undefined;
  const numeric = [...guesses.keys()].filter((at) => NUMERIC_ROLES.includes(guesses[at].role));
  const units = header ? unitsBelow(table, indexNames ?? header, numeric) : undefined;
  const placed = placeCorrections(corrections, headers);
  const columns = headers.map((text, position): Column => {
    const correction = unused?.has(table, text) ? IGNORED : placed[position];
    const { role, product } = correction ?? guesses[position] ?? IGNORED;
    const unit = textOf(units?.cells[position]);
    return {
      role,
      product,
      position,
      header: text,
      unit,
      chosen: !!correction || text.startsWith(ATTRIBUTE_PREFIX),
    };
  });
  return {
    table,
    role,
    header,
    dataAfter: (units ?? indexNames ?? header)?.line ?? 0,
    columns,
    keepsAllRows,
  };
}

/** By position. One that names its header goes to that column, or to none. */
function placeCorrections(corrections: (ColumnMapping | null)[], headers: string[]) {
  const placed = corrections.map((it) => (it?.header ? null : it));
  corrections.forEach((correction, position) => {
    if (!correction?.header) return;
    const at = positionOfHeader(headers, correction.header, position);
    if (at >= 0) placed[at] = correction;
  });
  return placed;
}

export function positionOfHeader(headers: string[], header: string, likely = 0): number {
  if (headers[likely] === header) return likely;
  const exact = headers.indexOf(header);
  return exact >= 0 ? exact : headers.findIndex((it) => it !== '' && keyOf(it) === keyOf(header));
}

function rowAt(table: Table, line: number): Row | null {
  return line === 0 ? null : (table.head.find((row) => row.line === line) ?? { line, cells: [] });
}

/** Columns that mean nothing to Offerplan itself, and of which the user has said nothing either. */
export const unexplained = (mapped: MappedTable) =>
  withRole(mapped, 'ignored', 'attribute').filter(({ chosen, header }) => !chosen && header !== '');

export const unexplainedNumbers = (mapped: MappedTable) =>
  unexplained(mapped).filter((column) => holdsNumbers(mapped, column));
