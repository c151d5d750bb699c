// Which tables count where several could hold the products or the offers.
import { textOf } from '../../input/cell';
import { withoutTableType } from '../../tables/file-names';
import type { Table } from '../../tables/table';
import { keyOf } from '../../tables/words';
import {
  continues,
  filledCells,
  givesAmounts,
  givesReturns,
  hasRole,
  isLong,
  permissionsOf,
  sampleRows,
  withRole,
  type Column,
  type MappedTable,
} from '../mapped-table';
import { GAINS, LIMIT_ROLES, type Mapping } from '../schema';
import { clientsColumnOf, contactFieldOf } from '../words/headers';
import { tableRoleOf } from '../words/tables';

export interface Wishes {
  readonly mapping: Mapping;
  /** The file that the user picked. */
  readonly opened?: string;
  /** The names of the tables that were typed in the app. */
  readonly typed: readonly string[];
}

export interface Choice {
  readonly used: MappedTable[];
  /** Those of them that cannot be used together, and of which none is the better. */
  readonly rivals: MappedTable[];
}

const TERMS = [
  ...LIMIT_ROLES,
  'totalBudget',
  'fixedCost',
  'cost',
  'value',
  'probability',
  'channel',
  'date',
] as const;

const stemOf = ({ name }: Table) => withoutTableType(name);

/** Earlier tests outweigh all later ones. */
const rankOf = (tests: boolean[]) => tests.reduce((rank, ok) => 2 * rank + Number(ok), 0);

export function hasDistinctCells(mapped: MappedTable, position: number): boolean {
  const cells = filledCells(sampleRows(mapped), position).map(textOf);
  return new Set(cells).size === cells.length;
}

/** `candidates` are all tables, mapped as if they were of products. The first used lists them. */
export function chooseProductTables(
  candidates: MappedTable[],
  { mapping, typed }: Wishes,
): Choice & { readonly passedOver: Table[] } {
  const isOfClients = ({ columns }: MappedTable) =>
    columns.some(
      ({ header }) => clientsColumnOf(header) === 'client' && /client|cust/i.test(header),
    );
  const listsProducts = (it: MappedTable) =>
    withRole(it, 'product').some(
      ({ header, position }) =>
        position < 2 && clientsColumnOf(header) === 'product' && hasDistinctCells(it, position),
    ) &&
    tableRoleOf(it.table.name) !== 'pairs' &&
    !it.columns.some(
      ({ header }) => clientsColumnOf(header) === 'client' && !/^(name|id)$/i.test(header),
    );
  const hasTerms = (it: MappedTable) =>
    !isOfClients(it) &&
    ((hasRole(it, 'budget', 'fixedCost') &&
      withRole(it, 'product', 'budget', 'minOffers', 'fixedCost').length > 1 &&
      tableRoleOf(it.table.name) !== 'settings') ||
      (listsProducts(it) && hasRole(it, ...TERMS) && !/offers|scores/i.test(it.table.name)));
  const tests = (it: MappedTable) => [
    mapping[it.table.name]?.role === 'products',
    typed.includes(it.table.name) && tableRoleOf(it.table.name) === 'products',
    hasTerms(it),
    /^products?$/i.test(stemOf(it.table)),
    tableRoleOf(it.table.name) === 'products' && !isOfClients(it),
  ];
  const rank = (it: MappedTable) => {
    const [isChosen, ...rest] = tests(it);
    return rankOf([isChosen, !it.table.hidden, ...rest]);
  };
  const ranked = candidates
    .filter((it) => tests(it).includes(true))
    .sort((a, b) => rank(b) - rank(a));
  const choice: Choice = { used: ranked.slice(0, 1), rivals: [] };
  for (const other of ranked.slice(1)) {
    const overlaps = TERMS.some(
      (role) => hasRole(other, role) && choice.used.some((it) => hasRole(it, role)),
    );
    if (!overlaps && listsProducts(other) && !other.table.hidden) choice.used.push(other);
    else if (rank(other) === rank(ranked[0])) choice.rivals.push(other);
  }
  // One that sets a limit which the chosen ones lack is more than an old version of them.
  const isCovered = (other: MappedTable) =>
    LIMIT_ROLES.every(
      (role) => !hasRole(other, role) || choice.used.some((it) => hasRole(it, role)),
    );
  return {
    used: choice.used,
    rivals: choice.rivals.length > 0 ? [ranked[0], ...choice.rivals] : [],
    passedOver: ranked.filter(isCovered).map(({ table }) => table),
  };
}

/** Our mailing lists, which people save beside their campaign. */
export const isMailingList = ({ columns }: MappedTable) =>
  columns
    .map(({ header }) => keyOf(header))
    .join()
    .includes('cost,expectedreturn,expectedprofit');

/** The products that a table of returns is confined to. Null if it may hold any. */
function productsIn(mapped: MappedTable): string[] | null {
  const [column] = withRole(mapped, 'product');
  if (!column) {
    const products = withRole(mapped, ...GAINS).map(({ product }) => product);
    return products.every((it) => it !== undefined) ? products : null;
  }
  const names = [...new Set(filledCells(sampleRows(mapped), column.position).map(textOf))];
  return names.length === 1 && keyOf(mapped.table.name).includes(keyOf(names[0])) ? names : null;
}

/** As a score file per product does, or the next sheet of a long table. */
function addsTo(one: MappedTable, other: MappedTable): boolean {
  if (continues(one, other) || continues(other, one)) return true;
  const [mine, theirs] = [productsIn(one), productsIn(other)];
  return mine !== null && theirs !== null && !mine.some((product) => theirs.includes(product));
}

/** Whether their first rows have a client or a product in common. Unrelated files have neither. */
function overlap(one: MappedTable, other: MappedTable): boolean {
  const namesIn = (mapped: MappedTable) =>
    [
      ...withRole(mapped, 'client', 'product').flatMap(({ position }) =>
        filledCells(sampleRows(mapped), position).map(textOf),
      ),
      ...mapped.columns.flatMap(({ product }) => product ?? []),
    ].map(keyOf);
  const theirs = new Set(namesIn(other));
  return namesIn(one).some((name) => theirs.has(name));
}

/** The tables of returns or probabilities. `hasValue`: some table gives a value per sale. */
export function chooseGainTables(
  candidates: MappedTable[],
  { mapping, opened }: Wishes,
  hasValue: boolean,
): Choice {
  const isNamed = (it: MappedTable) => tableRoleOf(it.table.name) === 'clients';
  const rank = (it: MappedTable) =>
    rankOf([
      mapping[it.table.name]?.role === 'clients',
      it.table.name === opened,
      !it.table.hidden,
      !isMailingList(it),
      isNamed(it),
    ]);
  const ranked = [...candidates].sort((a, b) => rank(b) - rank(a));
  // Probabilities without values are no campaign by themselves.
  const completes = (one: MappedTable, other: MappedTable) =>
    !hasValue &&
    givesAmounts(one) !== givesAmounts(other) &&
    (isNamed(one) || givesAmounts(one)) &&
    !isMailingList(one) &&
    overlap(one, other);
  const choice: Choice = { used: [], rivals: [] };
  for (const table of ranked) {
    const firsts = choice.used.filter((it) => !choice.used.some((other) => continues(it, other)));
    const fits = firsts.every((it) => addsTo(table, it) || completes(table, it));
    if (fits && (!table.table.hidden || rank(table) === rank(ranked[0]))) choice.used.push(table);
    else if (rank(table) === rank(ranked[0])) choice.rivals.push(table);
  }
  const rivals = choice.rivals.length > 0 ? [ranked[0], ...choice.rivals] : [];
  return {
    used: candidates.filter((it) => choice.used.includes(it) || rivals.includes(it)),
    rivals: candidates.filter((it) => rivals.includes(it)),
  };
}

/** Whether a table of clients without returns is surely part of the campaign, and lists its clients. */
export function isRosterLike(mapped: MappedTable, { mapping }: Wishes): boolean {
  return (
    !givesReturns(mapped) &&
    (mapping[mapped.table.name]?.role === 'clients' ||
      hasRole(mapped, 'contactLimit', 'eligible') ||
      mapped.columns.some(({ product }) => product !== undefined) ||
      /^(clients?|customers?|costs?|values?)( \d+)?$/i.test(stemOf(mapped.table)))
  );
}

export const isAddress = ({ header }: Pick<Column, 'header'>) =>
  ['email', 'phone'].includes(contactFieldOf(header) ?? '');

/** "Customer details" adds to the clients that are known. "Customer feedback" repeats them. */
export function addsFacts(
  mapped: MappedTable,
  isNamed = (column: Column) => !!column.isNamed,
): boolean {
  const [id] = withRole(mapped, 'client');
  if (!id || givesReturns(mapped)) return false;
  // Beside another key, a bare "id" may be another system's, and would join facts to the wrong client.
  const isOtherKey = (it: Column) =>
    it !== id && (isAddress(it) || contactFieldOf(it.header) === 'person');
  const isForeign =
    contactFieldOf(id.header) !== 'client' && (isAddress(id) || mapped.columns.some(isOtherKey));
  if (permissionsOf(mapped).length > 0 && isForeign) return mapped.columns.some(isNamed);
  if (hasRole(mapped, 'minOffers') || permissionsOf(mapped).length > 0) return true;
  if (isLong(mapped)) return hasRole(mapped, 'cost', 'value');
  const isKeyed = clientsColumnOf(id.header) === 'client' && hasDistinctCells(mapped, id.position);
  const isAskedFor = mapped.columns.some(
    (it) => ['ignored', 'attribute'].includes(it.role) && isNamed(it),
  );
  return (
    isKeyed &&
    mapped.columns.length > 1 &&
    (isAskedFor || tableRoleOf(mapped.table.name) === 'clients')
  );
}
