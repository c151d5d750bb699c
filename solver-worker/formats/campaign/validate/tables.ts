// What a campaign's tables and columns must add up to before any number is read.
import { textOf } from '../../input/cell';
import { mismatchAt, problemAt, quote } from '../../input/problems';
import { requireAtMost } from '../../limits';
import { isScaledUnit } from '../detect/heading';
import { isWordedAsHeader } from '../detect/product-tables';
import type { Layout } from '../layout';
import { checkProductRows } from '../load/products';
import {
  continues,
  filledCells,
  hasRole,
  headersOf,
  isLong,
  NUMERIC_ROLES,
  sampleRows,
  tablesOf,
  withRole,
  type Column,
  type MappedTable,
} from '../mapped-table';
import { doubtfulColumn, emptiness, missingColumn, wrongTables } from '../problems';
import { COLUMN_ROLES, PERMISSION_ROLES, type ColumnRole, type TableRole } from '../schema';
import { saysPercent } from '../words/headers';
import { requireOffers } from './offers';

/** Refuses a campaign that is incomplete, or leaves a doubt about its columns. */
export function requireComplete(path: string, layout: Layout): void {
  const { products, scores, catalogue } = layout;
  const rivalsAmong = (role: TableRole) =>
    tablesOf(layout, role).filter(({ aside }) => aside === 'rival');
  const rivals = { products: rivalsAmong('products'), scores: rivalsAmong('clients') };
  requireAtMost(
    () => (products?.tables[0].mapped ?? scores[0])?.table.place() ?? path,
    catalogue.names.length,
    'products',
  );
  const blank = layout.tables.find(({ table, isList }) => isList && table.head.length === 0);
  if (blank) throw emptiness(blank.table.place(), blank.table.name);
  const clientTables = tablesOf(layout, 'clients');
  if (clientTables.length === 0) {
    throw wrongTables(path, 'a Clients table', layout.tables, 'Name its sheet or file "Clients"');
  }
  if (rivals.products.length > 0) {
    const all = new Set([
      ...(products?.tables.slice(0, 1).map((it) => it.mapped) ?? []),
      ...rivals.products,
    ]);
    throw wrongTables(path, 'one Products table', [...all], 'Keep only one');
  }
  if (rivals.scores.length > 0)
    throw wrongTables(path, 'one table of returns', rivals.scores, 'Keep only one');
  if (!products && scores.length === 0) {
    const empty = clientTables.find((it) => sampleRows(it).length === 0);
    if (empty) throw mismatchAt(empty.table.place(), 'a row for each client', 'none');
    throw wrongTables(
      path,
      'a Products table, or returns that name their products',
      layout.tables,
      'Name its sheet or file "Products"',
    );
  }
  for (const mapped of [
    ...tablesOf(layout, 'products'),
    ...clientTables,
    ...tablesOf(layout, 'groups'),
  ]) {
    requireDistinctRoles(mapped);
    requirePlainAmounts(mapped);
  }
  if (products) checkProductRows(products);
  tablesOf(layout, 'products').forEach(requireClearTotalBudget);

  tablesOf(layout, 'pairs').forEach((it) => requireClearPairs(it, layout));

  requireOffers(layout);
  const isJoined = clientTables.some(
    (it) => it !== clientTables[0] && !continues(it, clientTables[0]),
  );
  const unkeyed = clientTables.find(
    (it) => (isJoined || (isLong(it) && !isRanked(it))) && !hasRole(it, 'client'),
  );
  if (unkeyed) throw missingColumn(unkeyed, 'client IDs', 'Client ID');
}

/** Products may be called "A" and "B", as the columns of a table of pairs are. */
function requireClearPairs(mapped: MappedTable, { schema }: Layout): void {
  const { table, header } = mapped;
  const [first] = sampleRows(mapped);
  const isSettled =
    header?.cells.length || schema.choices.mapping?.[table.name]?.headerLine !== undefined;
  if (isSettled || !first || !isWordedAsHeader(first)) return;
  const cause = `${quote(headersOf(first).filter(Boolean).join(', '))} is ambiguous: it could be the header or a pair.`;
  throw problemAt(
    table.place(first.line),
    `${cause} Give the table the header "First product, Second product".`,
  );
}

const isRanked = (mapped: MappedTable) =>
  mapped.role === 'clients' && withRole(mapped, 'product').length > 1;

/** The same "Total budget" on every row is for each product, or for all of them together. */
function requireClearTotalBudget(mapped: MappedTable): void {
  const column = withRole(mapped, 'totalBudget').find(({ chosen }) => !chosen);
  if (!column || hasRole(mapped, 'budget')) return;
  const cells = filledCells(sampleRows(mapped), column.position);
  if (cells.length < 2) return;
  const cause = `${quote(column.header)} is ambiguous: ${textOf(cells[0])} could be the budget of each product, or of all together`;
  throw doubtfulColumn(
    mapped,
    column,
    cause,
    'Call it "Budget", or make it the setting "Total budget"',
  );
}

/** "Minimum (%)" is a share of something, and a budget in "k€" a thousandth of itself. */
function requirePlainAmounts(mapped: MappedTable): void {
  const shares: ColumnRole[] = ['probability', 'saleProbability', 'minShare', 'maxShare'];
  for (const column of withRole(mapped, ...NUMERIC_ROLES)) {
    const { chosen, role, header, unit, product = '' } = column;
    if (chosen || shares.includes(role)) continue;
    if (saysPercent(header + unit) && !saysPercent(product)) {
      const cause = `${quote(header)} is in percent, but an amount is needed`;
      throw doubtfulColumn(
        mapped,
        column,
        cause,
        'Give amounts under a header without the percent',
      );
    }
    if (isScaledUnit(unit)) {
      throw doubtfulColumn(
        mapped,
        column,
        `${quote(header)} is in ${quote(unit)}`,
        'Give all amounts in one plain unit',
      );
    }
  }
}

function requireDistinctRoles(mapped: MappedTable): void {
  const allowed: readonly ColumnRole[] = COLUMN_ROLES[mapped.role];
  const ranks = isRanked(mapped) ? withRole(mapped, 'product').length : 0;
  const seen = new Map<string, Column>();
  for (const column of mapped.columns.filter(({ role }) => role !== 'ignored')) {
    const { role, product, header } = column;
    if (!allowed.includes(role)) {
      throw doubtfulColumn(
        mapped,
        column,
        `a ${mapped.role} table has no ${role} column`,
        'Remove it',
      );
    }
    const twin = seen.get(`${role} ${product}`);
    const mayRepeat = ['attribute', ...PERMISSION_ROLES, 'pairedWith', 'product'].includes(role);
    if (twin && !mayRepeat && withRole(mapped, role).length !== ranks) {
      const cause = `${quote(twin.header)} and ${quote(header)} seem to hold the same thing`;
      throw doubtfulColumn(mapped, column, cause, 'Rename or remove one');
    }
    seen.set(`${role} ${product}`, column);
  }
}
