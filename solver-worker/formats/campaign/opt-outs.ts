// Lists of opt-outs from outside a campaign, such as those that arrive after it was solved.
import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import type { Instance, Suppression } from '../../model/instance';
import { sharedInt32, sharedUint8 } from '../../model/shared-array';
import type { Watch } from '../../model/watch';
import { textOf } from '../input/cell';
import { mismatchAt, orUnreadable } from '../input/problems';
import type { OptOutList, ReadOptions } from '../read-options';
import { isArchive } from '../tables/entries';
import { forEachRow, tableOfCells, type Row, type Table } from '../tables/table';
import { withDetails } from './detect/column-details';
import { answeredAs, asPermissions, mapContacts } from './detect/contact-tables';
import type { Corrections } from './detect/map-table';
import { Bans } from './load/bans';
import { ClientKeys } from './load/client-keys';
import { gatherBans } from './load/opt-out-tables';
import { RecordTable } from './load/record-table';
import { readRules } from './load/rules';
import { rulesForbiddingBy, suppress } from './load/suppression';
import { tablesOf, withRole, type Column, type MappedTable } from './mapped-table';
import { Notes } from './notes';
import { withSource } from './source';
import { StraySearch } from './strays';
import { Unused } from './unused';
import { isNamedAsList } from './words/tables';

type Options = Watch & ReadOptions;

async function listOf(table: Table, options: Watch): Promise<OptOutList> {
  const rows: string[][] = [];
  await forEachRow(table, 0, ({ cells }) => rows.push(Array.from(cells, textOf)), options);
  return { name: table.name, rows };
}

/** The lists in a file, a workbook, an archive or a folder. */
export async function readOptOutLists(path: string, options: Options = {}): Promise<OptOutList[]> {
  const stats = await orUnreadable(path, stat(path));
  const isFolder = stats.isDirectory() || (await isArchive(path));
  const entry = { name: basename(resolve(path)), path, size: stats.size, isFolder };
  const tables: Table[] = [];
  const search = new StraySearch(options, new Unused(options.unused), (table) =>
    tables.push(table),
  );
  await search.add(entry, entry.name, { isList: true });
  if (tables.length === 0) throw mismatchAt(path, 'a list of opt-outs', 'none', 'Save it as CSV.');
  const lists: OptOutList[] = [];
  for (const table of tables) lists.push(await listOf(table, options));
  return lists;
}

/** A campaign's own lists, whole, and the noes of each of its columns as a list. A blank is no no,
 * and a column that a rule confines is left to that rule. */
export function optOutListsOf(path: string, options: Options = {}): Promise<OptOutList[]> {
  return withSource(path, options, {
    text: async () => [],
    async campaign(layout) {
      const lists: OptOutList[] = [];
      const chosen = { ...options, ...layout.schema.choices };
      const ruleTables = tablesOf(layout, 'rules').filter(({ isTelecom }) => !isTelecom);
      const rules = await readRules(ruleTables, null, chosen, new Notes()).catch(() => []);
      for (const mapped of layout.tables.filter(({ role }) => role !== 'ignored')) {
        if (mapped.isList) lists.push(await listOf(mapped.table, options));
        for (const bans of mapped.isList ? [] : Bans.ofColumns(mapped, chosen)) {
          const { column } = bans;
          const isConfined =
            column && rulesForbiddingBy(column, rules).some(({ where = [] }) => where.length > 1);
          if (column && !isConfined) lists.push(...(await columnAsList(bans, column, options)));
        }
      }
      return lists;
    },
  });
}

/** A row for each no. A cell that is no yes names the product or channel that its column was about. */
async function columnAsList(bans: Bans, column: Column, options: Watch): Promise<OptOutList[]> {
  const { mapped } = bans;
  // The campaign's own rows are about their own client, whoever shares an address with them.
  const keys = mapped.part
    ? withRole(mapped, 'client').map((it) => ({ ...it, header: 'Client ID' }))
    : mapped.columns.filter(({ field }) => /^(client|person|row|email|phone)$/.test(field ?? ''));
  if (keys.length === 0) return [];
  const [product, channel] = ['product', 'channel'].map((it) =>
    mapped.role === 'history'
      ? undefined
      : mapped.columns.find(({ role, field }) => role === it || field === it),
  );
  const [found, permitted] = [[] as string[][], new Set<string>()];
  const take = (row: Row) => {
    const verdict = bans.verdictIn(row);
    const textsIn = (columns: (Column | undefined)[]) =>
      columns.map((it) => textOf(it && row.cells[it.position]));
    if (verdict === 'permit' && (product ?? channel)) permitted.add(textsIn(keys).join());
    if (verdict !== 'ban' && verdict !== 'names') return;
    const what = column.scope ?? (verdict === 'names' ? textsIn([column])[0] : 'yes');
    found.push([...textsIn(keys), what, ...textsIn([...bans.spanColumns, product, channel])]);
  };
  await forEachRow(mapped.table, mapped.dataAfter, take, options);
  // A yes is about its own row's offer only beside a no in the client's other rows.
  const whole = found.map((it) =>
    permitted.has(it.slice(0, keys.length).join()) ? it : it.slice(0, -2),
  );
  const header = [
    ...keys.map((it) => it.header),
    'Do not contact',
    'From',
    'To',
    'Product',
    'Channel',
  ];
  const rows = [header, ...new Map(whole.map((it) => [it.join('\n'), it])).values()];
  return [{ name: `${column.header} in ${mapped.table.name}`, rows }];
}

/**
 * The instance without the offers that the lists forbid, with their reasons and notes, and which
 * offers those are. The given instance stays as it is.
 */
export async function applyOptOuts(
  instance: Instance,
  lists: readonly OptOutList[],
  options: Options = {},
): Promise<{ instance: Instance; forbidden: Suppression }> {
  const none = { sources: [], offers: sharedInt32(0), sourceOf: sharedInt32(0) };
  if (lists.length === 0) return { instance, forbidden: none };
  const [keys, notes, unused] = [new ClientKeys(instance), new Notes(), new Unused(options.unused)];
  const sources: Bans[] = [];
  for (const { name, rows, except = [] } of lists.filter(
    (it) => it.rows.length > 0 && !unused.hasTable(it.name),
  )) {
    const mapped = await mapList(
      tableOfCells(name, rows),
      { unused, ...answeredAs(options.answers?.[name]) },
      keys,
    );
    const quiet = { ...options, onProgress: undefined };
    const reinstated = new Set(except.flatMap((id) => keys.ids.find(id) ?? []));
    for (const bans of await gatherBans(new RecordTable(mapped, quiet, notes), keys))
      sources.push(bans.without(reinstated));
  }
  const eligible = sharedUint8(instance.eligible.length);
  eligible.set(instance.eligible);
  const forbidden = suppress({ ...instance, eligible }, sources, options, notes);
  const suppression = joined(instance.suppression ?? none, forbidden);
  return {
    instance: {
      ...instance,
      eligible,
      suppression,
      notes: [...new Set([...notes.list(), ...instance.notes])],
    },
    forbidden,
  };
}

/** Whatever its name, it is a list. Only a whole audience with its consents is read by its columns. */
async function mapList(
  table: Table,
  corrections: Corrections,
  keys: ClientKeys,
): Promise<MappedTable> {
  const isAttribute = (header: string) => !!keys.attributeNamed(header);
  const spare = await asPermissions(table, corrections, isAttribute);
  const isAudience =
    !isNamedAsList(table.name) &&
    spare.columns.some(({ role }) => role === 'consent') &&
    spare.role !== 'ignored';
  const mapped = isAudience
    ? spare
    : mapContacts(table, 'do-not-contact', corrections, isAttribute);
  // A list made of a column is named after that, whose words are no channel of the whole list.
  const scope =
    mapped.columns.some(({ role }) => role === 'doNotContact') && / in /.test(table.name)
      ? undefined
      : mapped.scope;
  return withDetails({ tables: [{ ...mapped, scope }], isNamed: () => false })[0];
}

function joined(earlier: Suppression, later: Suppression): Suppression {
  const length = earlier.offers.length + later.offers.length;
  const [offers, sourceOf] = [sharedInt32(length), sharedInt32(length)];
  for (let [at, one, other] = [0, 0, 0]; at < length; at++) {
    const isEarlier = earlier.offers[one] < (later.offers[other] ?? Infinity);
    offers[at] = isEarlier ? earlier.offers[one] : later.offers[other];
    sourceOf[at] = isEarlier
      ? earlier.sourceOf[one++]
      : earlier.sources.length + later.sourceOf[other++];
  }
  return { sources: [...earlier.sources, ...later.sources], offers, sourceOf };
}
