// Works out what each table of a campaign is. It judges nothing: validate/ does.
import { textOf } from '../../input/cell';
import { withoutTableType } from '../../tables/file-names';
import type { Row, Table } from '../../tables/table';
import { keyOf } from '../../tables/words';
import { Catalogue } from '../catalogue';
import { listProducts, type ProductList } from '../load/products';
import { isTotalHeader } from '../load/report-rows';
import {
  givesAmounts,
  givesReturns,
  goalColumns,
  hasRole,
  holdsNumbers,
  isLong,
  permissionsOf,
  tablesOf,
  withRole,
  type Column,
  type MappedTable,
} from '../mapped-table';
import { GAINS, type TableRole } from '../schema';
import { contactFieldOf } from '../words/headers';
import { withoutProduct } from '../words/offer-header';
import { permissionOf } from '../words/permissions';
import { tableRoleOf } from '../words/tables';
import { guessClientColumns, type ProductFacts } from './client-columns';
import { addsAddresses, isListOfOptOuts, mapContacts, withProvenStatuses } from './contact-tables';
import { asGroups } from './group-tables';
import { inferProducts, outlineOf } from './inferred-products';
import { holdsSettings } from './labelled-values';
import { mapTable, type Corrections } from './map-table';
import { looksLikePairs, mapPairs, mapProducts, withSettingLines } from './product-tables';
import { referencesAmong, type IsNamed } from './references';
import { mapRuleTable, ruleTableRoleOf, statesRules } from './rule-tables';
import { goalsIn } from './settings';
import {
  addsFacts,
  chooseGainTables,
  chooseProductTables,
  isAddress,
  isMailingList,
  isRosterLike,
  type Wishes,
} from './table-choice';

export interface TableRoles {
  /** In the order that they were given. */
  readonly tables: MappedTable[];
  readonly products: ProductList | null;
  readonly catalogue: Catalogue;
  readonly isNamed: IsNamed;
}

export async function detectTables(
  tables: readonly Table[],
  correctionsOf: (table: Table) => Corrections,
  wishes: Wishes,
): Promise<TableRoles> {
  const known = new Map<Table, MappedTable>();
  const learn = (found: (MappedTable | null)[]) =>
    found.forEach((it) => it && known.set(it.table, it));
  const open = () => tables.filter((table) => !known.has(table));
  const knownAs = (role: TableRole) =>
    tablesOf({ tables: tables.flatMap((it) => known.get(it) ?? []) }, role);

  learn(tables.map((table) => mapByName(table, correctionsOf(table))));
  const isNamed = await referencesAmong([...known.values()]);
  const outlines = open().map((table) => outlineOf(table, correctionsOf(table)));
  const groups = outlines.flatMap((it) => asGroups(it, outlines, correctionsOf(it.table)) ?? []);
  learn(groups.map((it) => withAttributes(it)));

  const mayBeProducts = open().filter((table) => {
    const named = /^(clients?|customers?)$/i.test(withoutTableType(table.name))
      ? 'clients'
      : 'products';
    return (correctionsOf(table).role ?? named) === 'products';
  });
  const ofProducts = chooseProductTables(
    mayBeProducts.map((it) => mapProducts(it, correctionsOf(it))),
    wishes,
  );
  const productTables = await Promise.all(
    ofProducts.used.map((it, at) =>
      withSettingLines({ ...withAttributes(it), part: at === 0 ? 'roster' : undefined }),
    ),
  );
  learn([...ofProducts.rivals.map((it) => ({ ...it, aside: 'rival' as const })), ...productTables]);
  const products = productTables.length > 0 ? await listProducts(productTables) : null;
  const chosenProducts = Object.values(wishes.mapping).flatMap(
    (it) => it.columns?.flatMap((column) => column?.product ?? []) ?? [],
  );
  const unplaced = outlines.filter(({ table }) => !known.has(table));
  const catalogue =
    products?.catalogue ?? new Catalogue(inferProducts(unplaced, chosenProducts, wishes.opened));
  const facts = { catalogue, isNamed, hasValue: productTables.some((it) => hasRole(it, 'value')) };
  for (const table of open()) learn([await mapByContent(table, facts, correctionsOf(table))]);

  if (!knownAs('clients').some(givesReturns)) {
    const goals = knownAs('settings').flatMap(goalsIn);
    learn(knownAs('clients').map((it) => withGoal(it, goals)));
  }
  const ofClients = knownAs('clients');
  const hasValue = facts.hasValue || ofClients.some((it) => hasRole(it, 'value'));
  const gains = chooseGainTables(ofClients.filter(givesReturns), wishes, hasValue);
  const scores = gains.used.some(givesAmounts) ? gains.used.filter(givesAmounts) : gains.used;
  const isLacking = lacksReturns(gains.used, catalogue);
  const hasLists = knownAs('do-not-contact').length > 0;
  const hasIds = (it: MappedTable) =>
    withRole(it, 'client').some(({ header }) =>
      /^(client|person|row)$/.test(contactFieldOf(header) ?? ''),
    );
  // Beside the real list of clients, a "customers.csv" of addresses and consents is a shop's export.
  const isExport = (it: MappedTable) =>
    !hasIds(it) &&
    it.columns.some(isAddress) &&
    permissionsOf(it).length > 0 &&
    !wishes.mapping[it.table.name] &&
    ofClients.some((other) => hasIds(other) && isRosterLike(other, wishes));
  for (const it of ofClients) {
    const isRoster = isRosterLike(it, wishes) && !isExport(it);
    const part = scores.includes(it) ? 'offers' : isRoster ? 'roster' : undefined;
    const isUsed =
      gains.used.length === 0 ||
      gains.used.includes(it) ||
      part ||
      addsFacts(it, ({ header }) => isNamed(header)) ||
      (hasLists && addsAddresses(it));
    const aside = gains.rivals.includes(it) ? 'rival' : undefined;
    const why = !givesReturns(it) ? 'unknown' : isMailingList(it) ? undefined : 'other-scores';
    learn([isUsed ? { ...withAttributes(it, isLacking), part, aside } : ignored(it.table, why)]);
  }
  const all = tables.map(
    (table) =>
      known.get(table) ??
      ignored(table, ofProducts.passedOver.includes(table) ? undefined : 'unknown'),
  );
  return { tables: withoutHiddenTwins(all, wishes), products, catalogue, isNamed };
}

export const ignored = (table: Table, aside?: MappedTable['aside']): MappedTable => ({
  ...mapTable(table, 'ignored', () => []),
  aside,
});
const asSettings = (table: Table) => mapTable(table, 'settings', () => [], { headerLine: 0 });

/** The tables that can be told without knowing the products. */
function mapByName(table: Table, corrections: Corrections): MappedTable | null {
  const ofRecords = ruleTableRoleOf(table);
  // An "unsubscribe history" is a list, and "contact options" with their clients are no settings.
  const isList = !statesRules(ofRecords) && isListOfOptOuts(table);
  const hasClients = table.head[0]?.cells.some(
    (it, _, all) =>
      contactFieldOf(textOf(it)) === 'client' && all.some((other) => permissionOf(textOf(other))),
  );
  const named = tableRoleOf(table.name) === 'settings' && !hasClients ? 'settings' : undefined;
  const role = corrections.role ?? (isList ? 'do-not-contact' : (ofRecords ?? named));
  if (role === 'ignored') return ignored(table, 'chosen');
  if (role === 'settings') return asSettings(table);
  if (role === 'history' || role === 'do-not-contact') return mapContacts(table, role, corrections);
  return statesRules(role) ? mapRuleTable(table, role, corrections) : null;
}

async function mapByContent(
  table: Table,
  facts: ProductFacts,
  corrections: Corrections,
): Promise<MappedTable | null> {
  const named = tableRoleOf(table.name);
  const asPairs = () => mapPairs(table, facts.catalogue, corrections);
  if ((corrections.role ?? named) === 'pairs') return asPairs();
  const guess = (row: Row) => guessClientColumns(table, row, facts);
  const clients = await withProvenStatuses(mapTable(table, 'clients', guess, corrections));
  const isNamed = ({ header }: Column) => facts.isNamed(header);
  if (
    corrections.role === 'clients' ||
    looksLikeClients(clients, named === 'clients') ||
    addsFacts(clients, isNamed) ||
    addsAddresses(clients)
  )
    return clients;
  if (looksLikePairs(asPairs(), facts.catalogue)) return asPairs();
  return holdsSettings(table) ? asSettings(table) : null;
}

function looksLikeClients(mapped: MappedTable, isNamed: boolean): boolean {
  const isPlan = /^client,product(,channel)?(,date)?(,alternative)?$/.test(
    mapped.columns.map(({ header }) => keyOf(header)).join(),
  );
  if (isPlan) return false;
  if (isNamed) return true;
  const tells =
    hasRole(mapped, ...GAINS, 'contactLimit', 'minOffers', 'eligible') ||
    permissionsOf(mapped).length > 0 ||
    mapped.columns.some(({ product }) => product !== undefined) ||
    (isLong(mapped) && hasRole(mapped, 'cost', 'value'));
  const isHeader = mapped.table.head.length > 1 && mapped.columns.length > 1;
  return (
    isHeader &&
    tells &&
    (hasRole(mapped, 'client') || (hasRole(mapped, 'cost') && givesReturns(mapped)))
  );
}

function lacksReturns(gains: MappedTable[], { names }: Catalogue): boolean {
  const covered = new Set(
    gains
      .flatMap((it) => [...withRole(it, ...GAINS), ...goalColumns(it)])
      .map(({ product }) => product),
  );
  return !gains.some(isLong) && !covered.has(undefined) && covered.size < names.length;
}

/** Marks the columns of offers that the goal names. */
function withGoal(mapped: MappedTable, goals: string[]): MappedTable {
  const columns = mapped.columns.map((column) => {
    const { role, header, product } = column;
    const name = product === undefined ? isLong(mapped) && header : withoutProduct(header, product);
    const isGoal =
      ['ignored', 'attribute'].includes(role) &&
      goals.some((goal) => name && keyOf(goal) === keyOf(name));
    return isGoal ? { ...column, role: 'attribute' as const, isGoal } : column;
  });
  return { ...mapped, columns };
}

/** Every further column is an attribute. While returns are lacking, one of numbers may be those. */
function withAttributes(mapped: MappedTable, lacksReturns = false): MappedTable {
  const columns = mapped.columns.map((column) => {
    const isFurther = column.role === 'ignored' && !column.chosen && column.header !== '';
    const isNumbers = () => holdsNumbers(mapped, column);
    if (!isFurther || ((lacksReturns || isMarginHeader(column.header)) && isNumbers()))
      return column;
    return { ...column, role: 'attribute' as const };
  });
  return { ...mapped, columns };
}

/** "All", "Grand Total", or the row numbers that pandas reads back as "Unnamed: 0". */
const isMarginHeader = (header: string) => isTotalHeader(header) || /^Unnamed: \d+$/.test(header);

/** A hidden sheet is an old version of the visible one that holds the same, if there is one. */
function withoutHiddenTwins(tables: MappedTable[], { mapping }: Wishes): MappedTable[] {
  const kindOf = (it: MappedTable) =>
    `${it.role} ${it.role === 'clients' && givesReturns(it)} ${withRole(it, 'group')[0]?.header}`;
  const visible = new Set(tables.filter(({ table }) => !table.hidden).map(kindOf));
  const isTwin = (it: MappedTable) =>
    it.table.hidden &&
    it.role !== 'do-not-contact' &&
    !mapping[it.table.name]?.role &&
    visible.has(kindOf(it));
  return tables.map((it) => (isTwin(it) ? ignored(it.table) : it));
}
