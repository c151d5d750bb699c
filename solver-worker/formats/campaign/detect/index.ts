// Guesses a campaign's schema from its tables. An earlier schema holds as far as it still fits.
import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { nameKey } from '../../../model/lookup';
import { textOf } from '../../input/cell';
import type { ReadOptions } from '../../read-options';
import type { Table } from '../../tables/table';
import type { Contents } from '../folder';
import { permissionsOf, smallTableRows, tablesOf, type MappedTable } from '../mapped-table';
import { ATTRIBUTE_PREFIX, type CampaignSchema, type DeclaredTable, type Mapping } from '../schema';
import { Unused } from '../unused';
import { usualNameOf } from '../words/cells';
import { withDetails } from './column-details';
import {
  answeredAs,
  asPermissions,
  isListOfOptOuts,
  mapContacts,
  withProvenStatuses,
} from './contact-tables';
import type { Corrections } from './map-table';
import { mapRuleTable, statesRules } from './rule-tables';
import { detectSettings } from './settings';
import { detectTables, ignored } from './table-roles';

export interface DetectOptions extends ReadOptions {
  /** Reads totals and footers as clients, as the first release did, so that its plans still fit. */
  readonly keepTotalRows?: boolean;
}

/** What the user said of the tables: now or, where the options are silent, in their schema. */
export function choicesOf(options: ReadOptions): CampaignSchema['choices'] {
  const earlier = options.schema?.choices ?? {};
  const {
    mapping = earlier.mapping,
    unused = earlier.unused,
    answers = earlier.answers,
    dateOrder = earlier.dateOrder,
  } = options;
  return plainJson({ mapping, unused, answers, dateOrder });
}

const plainJson = <T>(value: T) => JSON.parse(JSON.stringify(value)) as T;

export async function detect(contents: Contents, options: DetectOptions): Promise<CampaignSchema> {
  const { tables, opened, strays, foreign } = contents;
  const { schema: earlier } = options;
  const said = choicesOf(options);
  if (earlier && isDeepStrictEqual(said, earlier.choices) && (await fitsWhole(earlier, contents)))
    return earlier;

  const twins = await twinsIn(earlier, contents);
  const mapping: Mapping = { ...said.mapping };
  for (const [{ name }, twin] of twins) {
    // Next month's scores are not set aside because last month's, which they are like, were.
    const inherited = twin.name !== name && twin.role !== 'ignored' && mapping[twin.name];
    if (!inherited || options.mapping?.[name]) continue;
    mapping[name] = inherited;
    Reflect.deleteProperty(mapping, twin.name);
  }
  const unused = new Unused(said.unused);
  const correctionsOf = (table: Table): Corrections => {
    if (unused.hasTable(table.name)) return { role: 'ignored' };
    const own = {
      ...mapping[table.name],
      unused,
      earlier: twins.get(table),
      keepsAllRows: options.keepTotalRows,
    };
    return { ...own, ...answeredAs(said.answers?.[table.name]) };
  };
  const isMain = (table: Table) =>
    !strays?.has(table) ||
    correctionsOf(table).role ||
    (!foreign?.has(table) && isListOfOptOuts(table));
  const wishes = { mapping, opened, typed: Object.keys(options.typed ?? {}) };
  const found = await detectTables(tables.filter(isMain), correctionsOf, wishes);

  const isAttribute = attributeTest(found.tables);
  const used = found.tables.filter(({ role }) => role !== 'ignored');
  const stated = new Set(used.flatMap(permissionsOf).map(({ header }) => nameKey(header)));
  const final: MappedTable[] = [];
  for (const table of tables) {
    const mapped = found.tables.find((it) => it.table === table) ?? ignored(table, 'unknown');
    const { role, aside } = mapped;
    const corrections = correctionsOf(table);
    if (statesRules(role)) final.push(mapRuleTable(table, role, corrections, isAttribute));
    else if (role === 'history' || role === 'do-not-contact')
      final.push(await withProvenStatuses(mapContacts(table, role, corrections, isAttribute)));
    else if (role !== 'ignored' || aside === 'chosen') final.push(mapped);
    else {
      const spare = await asPermissions(table, corrections, isAttribute);
      // An older version of a table has nothing to add to the columns that the newer one has too.
      const isOutdated =
        aside !== 'unknown' && permissionsOf(spare).every((it) => stated.has(nameKey(it.header)));
      final.push({
        ...spare,
        aside,
        ...((isOutdated || foreign?.has(table)) && { role: 'ignored' }),
      });
    }
  }

  const detailed = withDetails({ ...said, tables: final, isNamed: found.isNamed });
  const settings = detectSettings({ tables: detailed, products: found.products }, unused);
  return plainJson({
    version: 1,
    tables: await Promise.all(
      detailed.map((it) => declare({ ...it, decimal: twins.get(it.table)?.decimal })),
    ),
    products: found.products ? [] : [...found.catalogue.names],
    settings: settings.map((it) => ({ ...it, table: it.table.name })),
    choices: { ...said, mapping: said.mapping && mapping },
  });
}

/** Whether a name is that of a column of the campaign, which rules and lists may then go by. */
function attributeTest(tables: readonly MappedTable[]): (name: string) => boolean {
  const columns = tablesOf({ tables }, 'clients', 'products', 'groups', 'history').flatMap(
    (it) => it.columns,
  );
  const keys = new Set(columns.map(({ header }) => nameKey(header.replace(ATTRIBUTE_PREFIX, ''))));
  const limits = /^(cap|limit)$/;
  return (name) =>
    name !== '' &&
    !limits.test(nameKey(name)) &&
    (keys.has(nameKey(name)) || usualNameOf(name) === 'client');
}

export async function declare(mapped: MappedTable): Promise<DeclaredTable> {
  const { table, header, columns, ...rest } = mapped;
  const declared = { name: table.name, ...rest, headerLine: header?.line ?? 0 };
  return {
    ...declared,
    digest: await digestOf(table, declared),
    columns: columns.map((column) => ({ ...column, position: undefined })),
  };
}

/** Of a table of clients or contacts only the heading counts, since its rows change every month. */
async function digestOf(
  table: Table,
  { role, dataAfter }: Pick<DeclaredTable, 'role' | 'dataAfter'>,
) {
  const isSmall = statesRules(role) || role === 'products';
  const isLong = ['clients', 'history', 'do-not-contact'].includes(role) && dataAfter > 0;
  const all = isSmall ? await smallTableRows(table) : table.head;
  const rows = all.filter(({ line }) => !isLong || line <= dataAfter);
  const texts = rows.map(({ line, cells }) => [line, ...Array.from(cells, textOf)]);
  return createHash('sha256').update(JSON.stringify(texts)).digest('hex').slice(0, 16);
}

const fits = async (table: Table, declared: DeclaredTable) =>
  (await digestOf(table, declared)) === declared.digest;

async function fitsWhole(schema: CampaignSchema, { tables, opened }: Contents): Promise<boolean> {
  if (schema.tables.length !== tables.length) return false;
  for (const [at, declared] of schema.tables.entries()) {
    const isPassedOver = declared.name === opened && declared.role === 'ignored';
    if (declared.name !== tables[at].name || isPassedOver || !(await fits(tables[at], declared)))
      return false;
  }
  return true;
}

/** Each table's part in the earlier schema: its namesake's, or that of one with the same heading. */
async function twinsIn(earlier: CampaignSchema | undefined, { tables, opened }: Contents) {
  const twins = new Map<Table, DeclaredTable>();
  const isGone = ({ name }: DeclaredTable) => !tables.some((it) => it.name === name);
  for (const table of tables) {
    let twin = earlier?.tables.find(({ name, role }) => name === table.name && role !== 'ignored');
    for (const declared of twin ? [] : (earlier?.tables ?? [])) {
      const isFree = isGone(declared) || (table.name === opened && declared.part === 'offers');
      if (!twin && isFree && declared.role !== 'ignored' && (await fits(table, declared)))
        twin = declared;
    }
    twin ??=
      table.name === opened ? earlier?.tables.find(({ part }) => part === 'offers') : undefined;
    if (twin) twins.set(table, twin);
  }
  return twins;
}
