// What a campaign's tables and columns must add up to before any number is read.
import { problemAt, quote } from '../input/problems';
import { continues, givesReturns, isLong, tablesOf, type Layout } from './layout';
import {
  hasRole,
  unexplainedNumbers,
  withRole,
  type Column,
  type MappedTable,
} from './mapped-table';
import { COLUMN_ROLES, type ColumnRole } from './mapping';
import { doubtfulColumn, missingColumn, wrongTables } from './mapping-problems';
import { requireOffers } from './offer-requirements';
import { checkProductRows, type ProductList } from './products';
import { hasDefaultLimit, unknownSettings } from './settings';
import { saysPercent } from './vocabulary';

/** Returns the products of a campaign that is complete and leaves no doubt about its columns. */
export function requireComplete(path: string, layout: Layout): ProductList {
  const { products, tables } = layout;
  const clientTables = tablesOf(layout, 'clients');
  if (!products || clientTables.length === 0) {
    const missing = products ? 'Clients' : 'Products';
    throw wrongTables(path, `a ${missing} table`, tables, `Name its sheet or file "${missing}"`);
  }
  const sources = clientTables.filter(givesReturns);
  const firsts = sources.filter((it) => !sources.some((other) => continues(it, other)));
  requireOne(path, 'Products table', tablesOf(layout, 'products'));
  requireOne(path, 'table of returns', firsts);
  for (const mapped of [products.mapped, ...clientTables]) {
    requireDistinctRoles(mapped);
    requireNoPercentages(mapped);
  }

  if (!hasRole(products.mapped, 'budget'))
    throw missingColumn(products.mapped, 'budgets', 'Budget');
  requireNotOverlooked([products.mapped], 'minOffers', 'Minimum offers');
  requireNotOverlooked([products.mapped], 'fixedCost', 'Fixed cost');
  checkProductRows(products);

  requireOffers(firsts[0] ?? clientTables[clientTables.length - 1], clientTables, products);
  const isJoined = clientTables.length > sources.length;
  const unkeyed = clientTables.find((it) => (isJoined || isLong(it)) && !hasRole(it, 'client'));
  if (unkeyed) throw missingColumn(unkeyed, 'client IDs', 'Client ID');
  requireLimitNotOverlooked(layout, clientTables);
  return products;
}

function requireLimitNotOverlooked(layout: Layout, clientTables: MappedTable[]): void {
  if (hasDefaultLimit(layout) || clientTables.some((it) => hasRole(it, 'contactLimit'))) return;
  requireNotOverlooked(clientTables, 'contactLimit', 'Contact limit');
  const [suspect] = unknownSettings(layout);
  if (!suspect) return;
  throw problemAt(
    suspect.place,
    `there is no "Contact limit", and ${quote(suspect.label)} was not understood. Rename it if ` +
      'it is that setting; if not, remove it or add that setting.',
  );
}

/** "Minimum (%)" or "Return (%)" is a share of something, and would pass for an amount. */
function requireNoPercentages(mapped: MappedTable): void {
  const amounts = withRole(mapped, 'cost', 'return', 'value', 'budget', 'minOffers', 'fixedCost');
  const share = amounts.find(
    ({ chosen, header, product = '' }) => !chosen && saysPercent(header) && !saysPercent(product),
  );
  if (!share) return;
  const cause = `${quote(share.header)} is in percent, but an amount is needed`;
  throw doubtfulColumn(mapped, share, cause, 'Give amounts under a header without the percent');
}

function requireOne(path: string, what: string, candidates: MappedTable[]): void {
  if (candidates.length > 1) throw wrongTables(path, `one ${what}`, candidates, 'Keep only one');
}

function requireDistinctRoles(mapped: MappedTable): void {
  const allowed: readonly ColumnRole[] = COLUMN_ROLES[mapped.role];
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
    const mayRepeat = mapped.role === 'products' && (role === 'product' || role === 'pairedWith');
    if (twin && !mayRepeat) {
      const cause = `${quote(twin.header)} and ${quote(header)} seem to hold the same thing`;
      throw doubtfulColumn(mapped, column, cause, 'Rename or remove one');
    }
    seen.set(`${role} ${product}`, column);
  }
}

/** An optional column may be absent, but not while some unknown column could be it. */
function requireNotOverlooked(tables: MappedTable[], role: ColumnRole, header: string): void {
  if (tables.some((mapped) => hasRole(mapped, role))) return;
  for (const mapped of tables) {
    const [suspect] = unexplainedNumbers(mapped);
    if (!suspect) continue;
    const cause = `there is no "${header}" column, and ${quote(suspect.header)} was not understood`;
    throw doubtfulColumn(
      mapped,
      suspect,
      cause,
      'Rename it if it is that column; if not, remove it or add that column',
    );
  }
}
