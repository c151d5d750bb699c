// Works out what each table of a campaign is. It judges nothing: requirements.ts does.
import type { ReadOptions } from '../../read-options';
import {
  RULE_TABLE_ROLES,
  ruleTableHeader,
  ruleTableRoleOf,
  type RuleTableRole,
} from '../load/rule-tables';
import { withoutTableType } from '../../tables/open-table';
import type { Row, Table } from '../../tables/table';
import { keyOf } from '../../tables/words';
import { Catalogue } from '../catalogue';
import { guessClientColumns, type ProductFacts } from './client-columns';
import { asGroups } from './group-tables';
import { inferProducts, outlineOf, type Outline } from './inferred-products';
import { holdsSettings } from './labelled-values';
import {
  goalColumns,
  hasRole,
  holdsNumbers,
  mapTable,
  withRole,
  type Corrections,
  type MappedTable,
} from '../mapped-table';
import { GAINS, type TableRole } from '../schema';
import { goalsIn, mentionsAmong, type IsMentioned } from './references';
import { withoutProduct } from '../words/offer-header';
import { looksLikePairs, mapPairs } from '../load/pairs';
import { listProducts, mapProducts, type ProductList } from '../load/products';
import { isTotalHeader } from '../load/report-rows';
import {
  addsFacts,
  chooseGainTables,
  chooseProductTables,
  givesAmounts,
  givesReturns,
  isLong,
  isMailingList,
  isRosterLike,
  type Wishes,
} from './table-choice';
import { Unused } from '../unused';
import { tableRoleOf } from '../words/headers';

export interface Layout {
  /** In the order of the source, with the ignored ones. */
  readonly tables: readonly MappedTable[];
  readonly products: ProductList | null;
  /** Empty if only the rows of the offers name the products. */
  readonly catalogue: Catalogue;
  /** The tables whose rows or cells are the offers. */
  readonly scores: readonly MappedTable[];
  /** Tables of clients that must agree on who the clients are. Any others only add facts. */
  readonly rosters: readonly MappedTable[];
  /** Tables that claim the same place. */
  readonly rivals: { readonly products: MappedTable[]; readonly scores: MappedTable[] };
  /** Ignored tables that give returns too, such as another month's. */
  readonly otherScores: readonly Table[];
  /** The ignored tables of which nobody knows what they are. */
  readonly unknown: readonly Outline[];
  readonly unused: Unused;
  readonly isMentioned: IsMentioned;
  /** Of what stands around the source. */
  readonly notes: readonly string[];
}

export interface LayoutOptions extends ReadOptions {
  /** Reads totals and footers as clients, as the first release did, so that its plans still fit. */
  readonly keepTotalRows?: boolean;
}

export const tablesOf = ({ tables }: Pick<Layout, 'tables'>, role: TableRole) =>
  tables.filter((mapped) => mapped.role === role);

export const isRuleTableRole = (role: string | undefined): role is RuleTableRole =>
  RULE_TABLE_ROLES.some((it) => it === role);

/** `opened` is the file that the user picked, which wins over others that also give returns. */
export async function understand(
  tables: readonly Table[],
  options: LayoutOptions = {},
  opened?: string,
): Promise<Layout> {
  const { mapping = {} } = options;
  const unused = new Unused(options.unused);
  const wishes: Wishes = { mapping, opened, typed: Object.keys(options.typed ?? {}) };
  const correctionsOf = ({ name }: Table): Corrections =>
    unused.hasTable(name)
      ? { role: 'ignored' }
      : { ...mapping[name], unused, keepsAllRows: options.keepTotalRows };
  const known = new Map<Table, MappedTable>();
  const learn = (found: (MappedTable | null)[]) =>
    found.forEach((it) => it && known.set(it.table, it));
  const open = () => tables.filter((table) => !known.has(table));

  learn(tables.map((table) => mapByName(table, correctionsOf(table))));
  const isMentioned = await mentionsAmong(known.values());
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
  const productTables = ofProducts.used.map((it) => withAttributes(it));
  learn([...ofProducts.rivals, ...productTables]);
  const products = productTables.length > 0 ? await listProducts(productTables) : null;
  const mappedProducts = Object.values(mapping).flatMap(
    (it) => it.columns?.flatMap((column) => column?.product ?? []) ?? [],
  );
  const catalogue =
    products?.catalogue ??
    new Catalogue(
      inferProducts(
        outlines.filter(({ table }) => !known.has(table)),
        mappedProducts,
        opened,
      ),
    );
  const facts = {
    catalogue,
    isMentioned,
    hasValue: productTables.some((it) => hasRole(it, 'value')),
  };
  learn(open().map((table) => mapByContent(table, facts, correctionsOf(table))));

  const knownAs = (role: TableRole) =>
    tablesOf({ tables: tables.flatMap((it) => known.get(it) ?? []) }, role);
  if (!knownAs('clients').some(givesReturns)) {
    const goals = knownAs('settings').flatMap(goalsIn);
    learn(knownAs('clients').map((it) => withGoal(it, goals)));
  }
  const ofClients = knownAs('clients');
  const hasValue = facts.hasValue || ofClients.some((it) => hasRole(it, 'value'));
  const gains = chooseGainTables(ofClients.filter(givesReturns), wishes, hasValue);
  const isUsed = (it: MappedTable) =>
    gains.used.length === 0 ||
    gains.used.includes(it) ||
    isRosterLike(it, wishes) ||
    addsFacts(it, isMentioned);
  const isLacking = lacksReturns(gains.used, catalogue);
  const unknown = outlines.filter(({ table }) => {
    const mapped = known.get(table);
    return mapped
      ? ofClients.includes(mapped) && !isUsed(mapped) && !givesReturns(mapped)
      : !ofProducts.passedOver.includes(table);
  });
  for (const it of ofClients)
    known.set(it.table, isUsed(it) ? withAttributes(it, isLacking) : ignored(it.table));

  const all = withoutHiddenTwins(
    tables.map((table) => known.get(table) ?? ignored(table)),
    wishes,
  );
  const final = (some: MappedTable[]) =>
    all.filter((it) => it.role !== 'ignored' && some.some(({ table }) => table === it.table));
  const scores = final(
    gains.used.some(givesAmounts) ? gains.used.filter(givesAmounts) : gains.used,
  );
  const rosters = final(ofClients.filter((it) => isRosterLike(it, wishes)));
  const rivals = { products: ofProducts.rivals, scores: gains.rivals };
  const otherScores = ofClients
    .filter((it) => givesReturns(it) && !isUsed(it) && !isMailingList(it))
    .map(({ table }) => table);
  return {
    otherScores,
    tables: all,
    products,
    catalogue,
    scores,
    rosters,
    rivals,
    unknown,
    unused,
    isMentioned,
    notes: [],
  };
}

const ignored = (table: Table) => mapTable(table, 'ignored', () => []);
const asSettings = (table: Table) => mapTable(table, 'settings', () => [], { headerLine: 0 });

/** The tables that can be told without knowing the products. */
function mapByName(table: Table, corrections: Corrections): MappedTable | null {
  const named = tableRoleOf(table.name) === 'settings' ? 'settings' : undefined;
  const role = corrections.role ?? ruleTableRoleOf(table) ?? named;
  if (role === 'ignored') return ignored(table);
  if (role === 'settings') return asSettings(table);
  if (!isRuleTableRole(role)) return null;
  return mapTable(
    table,
    role,
    () => [],
    {},
    () => ruleTableHeader(table, role),
  );
}

function mapByContent(
  table: Table,
  facts: ProductFacts,
  corrections: Corrections,
): MappedTable | null {
  const named = tableRoleOf(table.name);
  const asPairs = () => mapPairs(table, facts.catalogue, corrections);
  const guess = (row: Row) => guessClientColumns(table, row, facts);
  const clients = mapTable(table, 'clients', guess, corrections);
  if ((corrections.role ?? named) === 'pairs') return asPairs();
  if (
    corrections.role === 'clients' ||
    looksLikeClients(clients, named === 'clients') ||
    addsFacts(clients, facts.isMentioned)
  )
    return clients;
  if (looksLikePairs(asPairs(), facts.catalogue)) return asPairs();
  return holdsSettings(table) ? asSettings(table) : null;
}

function looksLikeClients(mapped: MappedTable, isNamed: boolean): boolean {
  const isPlan = /^client,product(,channel)?(,date)?$/.test(
    mapped.columns.map(({ header }) => keyOf(header)).join(),
  );
  if (isPlan) return false;
  if (isNamed) return true;
  const tells =
    hasRole(mapped, ...GAINS, 'contactLimit', 'minOffers', 'doNotContact', 'consent', 'eligible') ||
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
