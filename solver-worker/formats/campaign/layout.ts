// Works out what each table of a campaign is. It judges nothing: requirements.ts does.
import { isNumeric } from '../input/cell';
import type { Row, Table } from '../tables/table';
import { keyOf } from '../tables/words';
import { Catalogue } from './catalogue';
import { guessClientColumns, type ProductFacts } from './client-columns';
import { hasRole, headersOf, mapTable, withRole, type MappedTable } from './mapped-table';
import type { Mapping, TableMapping, TableRole } from './mapping';
import { looksLikePairs, mapPairs } from './pairs';
import { listProducts, mapProducts, type ProductList } from './products';
import { findSettings } from './labelled-values';
import { HURDLE, tableRoleOf } from './vocabulary';

export interface Layout {
  /** In the order of the source, with the ignored ones. */
  readonly tables: readonly MappedTable[];
  readonly products: ProductList | null;
}

/** The headers of our plans and mailing lists, which people save beside their campaign. */
const OUR_LISTS = ['client,product', 'client,product,cost,expectedreturn,expectedprofit'];
/** A longer table is not taken for settings unless its name says so. */
const SETTINGS_ROWS = 20;

export const tablesOf = ({ tables }: Pick<Layout, 'tables'>, role: TableRole) =>
  tables.filter((mapped) => mapped.role === role);
export const givesReturns = (mapped: MappedTable) => hasRole(mapped, 'return', 'probability');
export const isLong = (mapped: MappedTable) => hasRole(mapped, 'product');

/** `opened` is the file that the user picked, which wins over others that also give returns. */
export async function understand(
  tables: readonly Table[],
  mapping: Mapping = {},
  opened?: string,
): Promise<Layout> {
  const productTables = chooseProductTables(tables, mapping);
  const products = productTables.length > 0 ? await listProducts(productTables[0]) : null;
  const facts: ProductFacts = {
    catalogue: products?.catalogue ?? new Catalogue([]),
    hasValue: products !== null && hasRole(products.mapped, 'value'),
  };
  const mapped = tables.map(
    (table) =>
      productTables.find((candidate) => candidate.table === table) ??
      mapOther(table, facts, mapping[table.name]),
  );

  const unused = unusedClientTables(tablesOf({ tables: mapped }, 'clients'), mapping, opened);
  return { products, tables: mapped.map((it) => (unused.includes(it) ? ignored(it.table) : it)) };
}

/** Rival tables of returns, and tables such as "Customer feedback" that add nothing to the returns. */
function unusedClientTables(tables: MappedTable[], mapping: Mapping, opened?: string) {
  const isChosen = ({ table }: MappedTable) => mapping[table.name]?.role === 'clients';
  const favourites = best(tables.filter(givesReturns), (it) => [
    isChosen(it),
    it.table.name === opened,
    tableRoleOf(it.table.name) === 'clients',
  ]);
  if (favourites.length === 0) return [];
  const isUsed = (it: MappedTable) =>
    givesReturns(it)
      ? favourites.some((favourite) => favourite === it || continues(it, favourite))
      : isChosen(it) ||
        hasRole(it, 'contactLimit', 'eligible') ||
        it.columns.some(({ product }) => product !== undefined) ||
        /^(clients?|customers?|costs?|values?)(\.|$| \d+$)/i.test(it.table.name);
  return tables.filter((it) => !isUsed(it));
}

/** "Clients 2" under the same header goes on where "Clients" reached Excel's last row. */
export function continues(later: MappedTable, first: MappedTable): boolean {
  const headers = ({ header }: MappedTable) => header && headersOf(header).join('\n');
  const stem = /^(.*) \d+$/.exec(later.table.name)?.[1];
  return stem === first.table.name && headers(later) === headers(first);
}

/** The candidates that do best on the first test that tells them apart. */
function best<T>(candidates: T[], tests: (candidate: T) => boolean[]): T[] {
  const ranks = candidates.map((it) => tests(it).reduce((rank, ok) => 2 * rank + Number(ok), 0));
  return candidates.filter((_, index) => ranks[index] === Math.max(...ranks));
}

function chooseProductTables(tables: readonly Table[], mapping: Mapping): MappedTable[] {
  const hasTerms = (mapped: MappedTable) =>
    hasRole(mapped, 'budget', 'fixedCost') &&
    withRole(mapped, 'product', 'budget', 'minOffers', 'fixedCost').length > 1 &&
    !mapped.columns.some(({ header }) => /^(client|customer)/i.test(header));
  const isNamed = ({ name }: Table) => tableRoleOf(name) === 'products';
  const isChosen = ({ name }: Table) => mapping[name]?.role === 'products';
  const candidates = tables
    .filter(({ name }) => (mapping[name]?.role ?? 'products') === 'products')
    .map((table) => mapProducts(table, mapping[table.name]))
    .filter((it) => isChosen(it.table) || isNamed(it.table) || hasTerms(it));
  return best(candidates, (it) => [
    isChosen(it.table),
    hasTerms(it),
    /^products?(\.|$)/i.test(it.table.name),
    isNamed(it.table),
  ]);
}

function mapOther(table: Table, facts: ProductFacts, corrections?: TableMapping): MappedTable {
  const guess = (row: Row) => guessClientColumns(table, row, facts);
  const asClients = () => mapTable(table, 'clients', guess, corrections);
  const asPairs = () => mapPairs(table, facts.catalogue, corrections);
  const asSettings = () => mapTable(table, 'settings', () => [], { headerLine: 0 });

  const named = tableRoleOf(table.name);
  const role = corrections?.role ?? (named === 'pairs' || named === 'settings' ? named : null);
  if (role === 'ignored') return ignored(table);
  if (role === 'settings') return asSettings();
  if (role === 'pairs') return asPairs();
  const clients = asClients();
  if (role === 'clients' || looksLikeClients(clients, named === 'clients')) return clients;
  if (looksLikePairs(asPairs(), facts.catalogue)) return asPairs();
  const hurdles = table.head.length > SETTINGS_ROWS ? [] : findSettings(HURDLE, table, table.head);
  return hurdles.some(({ value }) => isNumeric(value)) ? asSettings() : ignored(table);
}

function looksLikeClients(mapped: MappedTable, isNamed: boolean): boolean {
  const headers = mapped.columns.map(({ header }) => keyOf(header));
  if (OUR_LISTS.includes(headers.join())) return false;
  if (isNamed) return true;
  const measures = withRole(mapped, 'return', 'probability', 'contactLimit');
  const [id] = withRole(mapped, 'client');
  const isHeader = mapped.table.head.length > 1 && mapped.columns.length > 1;
  return isHeader && measures.length > 0 && (id !== undefined || hasRole(mapped, 'cost'));
}

const ignored = (table: Table) => mapTable(table, 'ignored', () => []);
