// Finds a table's header and guesses its columns. What the user or last month's schema says wins.
import { isBlank, isEmpty, isNumeric, textOf } from '../../input/cell';
import type { Row, Table } from '../../tables/table';
import { keyOf } from '../../tables/words';
import {
  headersOf,
  NUMERIC_ROLES,
  rowAt,
  rowsBelow,
  type Column,
  type MappedTable,
} from '../mapped-table';
import {
  ATTRIBUTE_PREFIX,
  type ColumnMapping,
  type DeclaredTable,
  type TableMapping,
  type TableRole,
} from '../schema';
import type { Unused } from '../unused';
import { saysOut } from '../words/cells';
import { clientsColumnOf, namesIdentifier } from '../words/headers';
import { permissionOf } from '../words/permissions';
import { indexNamesBelow, unitsBelow } from './heading';

/** What is known of a table before anything is guessed. */
export interface Corrections extends TableMapping {
  readonly unused?: Unused;
  /** How it, or the table that it follows on from, was last read. */
  readonly earlier?: DeclaredTable;
  /** What a yes or no is, under the bare name of a channel. */
  readonly channelFlags?: 'doNotContact' | 'consent';
  readonly keepsAllRows?: boolean;
}

export const IGNORED: ColumnMapping = { role: 'ignored' };

/** The roles of the columns if `header` is the header row, and their headers where those span rows. */
type ColumnGuess = (header: Row) => ColumnMapping[];

function isPlainHeader(headers: string[]): boolean {
  const roles = headers.filter((it) => it.length > 1).map(clientsColumnOf);
  return (
    roles.includes('client') || (roles.includes('product') && roles.filter(Boolean).length > 1)
  );
}

/** No row of data says "Client ID", or "Client" beside another known header. "Member" it may. */
function isSureHeader(headers: string[]): boolean {
  const known = headers.filter((it) => it.length > 2 && (clientsColumnOf(it) ?? permissionOf(it)));
  const client = known.find((it) => clientsColumnOf(it) === 'client');
  return client !== undefined && (namesIdentifier(client) || known.length > 1);
}

/** The first row in which the most columns are known or, failing that, are filled. */
function findHeader(table: Table, guess: ColumnGuess): Row | null {
  // Beside an address or an ID, "unsubscribed" is a cell, and no header.
  const isRecord = (row: Row) =>
    headersOf(row).some((it) => /^\S+@\S+\.\S+$/.test(it)) ||
    (/^\p{L}*[-_]?\d+$/u.test(textOf(row.cells[0])) && headersOf(row).some(saysOut));
  const known = (row: Row) =>
    isRecord(row) ? 0 : guess(row).filter(({ role }) => role !== 'ignored').length;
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
  { headerLine, columns: corrections = [], unused, earlier, keepsAllRows }: Corrections = {},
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
  // What meant nothing last time is guessed afresh, since it may be a new product or an opt-out.
  const before = new Map(
    (earlier?.role === role ? earlier.columns : [])
      .filter((it) => it.header !== '' && !it.chosen && !['ignored', 'attribute'].includes(it.role))
      .map((it) => [it.header, it]),
  );
  const taken = new Set(guesses.map((it) => `${it.role} ${it.product}`));
  const columns = headers.map((text, position): Column => {
    const correction = unused?.has(table, text) ? IGNORED : placed[position];
    const [guessed = IGNORED, last] = [guesses[position], before.get(text)];
    const isKept =
      last && (guessed.role !== 'ignored' || !taken.has(`${last.role} ${last.product}`));
    const { role, product } = correction ?? (isKept ? last : guessed);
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
