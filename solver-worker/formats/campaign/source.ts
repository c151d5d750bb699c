// Decides which reader a path belongs to.
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { Watch } from '../../model/watch';
import {
  holdsOnlyParts,
  isHidden,
  isNamedAsRules,
  isUnreadableTable,
  mayBeTable,
  openFolderTables,
} from './folder';
import { tablesOf, understand, type Layout } from './detect/layout';
import { quotedList } from './problems';
import { Unused } from './unused';
import { sniff } from '../file-kind';
import { mismatchAt, orUnreadable, problemAt } from '../input/problems';
import type { ReadOptions } from '../read-options';
import { ruleTableRoleOf } from './load/rule-tables';
import { openKeptTable } from '../tables/kept-table';
import { openTableFile } from '../tables/open-table';
import { tableOfCells, type Table } from '../tables/table';
import { withWorkbook, type Workbook } from '../xlsx/read';

export interface Readers<T> {
  /** Gets the file's first lines. */
  text(head: string[]): Promise<T>;
  /** Also gets the files that the campaign is read from. */
  campaign(layout: Layout, files: string[]): Promise<T>;
}

export const WORKBOOK_NAME = /\.xls[xm]$/i;
const EXPECTED = 'a campaign as text, a workbook or a CSV table of clients';

export async function withSource<T>(
  path: string,
  options: Watch & ReadOptions,
  readers: Readers<T>,
): Promise<T> {
  const stats = await orUnreadable(path, stat(path));
  if (stats.isDirectory()) {
    // A folder of part files is one table, like a file, and the other tables stand beside it.
    const isTable = holdsOnlyParts(await orUnreadable(path, readdir(path)));
    const [folder, opened] = isTable ? [dirname(resolve(path)), basename(resolve(path))] : [path];
    const [layout, files] = await openFolder(folder, options, opened);
    const workbook = tablesOf(layout, 'clients').length === 0 && (await loneWorkbookIn(path));
    return workbook ? withSource(workbook, options, readers) : readers.campaign(layout, files);
  }
  if (!stats.isFile()) throw mismatchAt(path, EXPECTED, 'a pipe or a device');

  const { kind, head } = await sniff(path, options);
  if (kind === 'instance-text') return readers.text(head);
  if (kind === 'binary') throw mismatchAt(path, EXPECTED, 'another kind of file');
  if (kind === 'old-office') {
    const cause = 'this is an old .xls workbook, or one with a password.';
    throw problemAt(path, `${cause} Save it as .xlsx, without a password.`);
  }
  if (kind === 'zip') {
    return withWorkbook(path, async (workbook) => {
      if (isExport(workbook) && !options.mapping) {
        throw problemAt(path, 'this workbook holds exported results, not a campaign.');
      }
      const { beside, notes } = await rulesBeside(path, options);
      const tables = [...(await workbook.openTables(options)), ...beside];
      const layout = await understand(await withTyped(tables, options), options);
      return readers.campaign({ ...layout, notes }, [path, ...filesUsedBy(layout, beside)]);
    });
  }

  const name = basename(path);
  const [layout, files] = await openFolder(dirname(path), options, name);
  if (files.some((file) => basename(file) === name)) return readers.campaign(layout, files);
  if (!mayBeTable(name)) return readers.text(head);
  if (layout.products && tablesOf(layout, 'clients').length > 0) {
    throw mismatchAt(path, EXPECTED, 'a table that is no part of the campaign in its folder');
  }
  // A table whose headers we do not know can still be previewed, and mapped by hand.
  return readers.campaign(layout, files);
}

async function openFolder(
  folder: string,
  options: ReadOptions,
  opened?: string,
): Promise<[Layout, string[]]> {
  const tables = await openFolderTables(folder, options, opened);
  const layout = await understand(await withTyped(tables, options), options, opened);
  const unread = (await readdir(folder)).filter(isUnreadableTable);
  const notes =
    unread.length > 0
      ? [`Files not used, unless you save them as CSV: ${quotedList(unread)}.`]
      : [];
  return [{ ...layout, notes }, filesUsedBy(layout, tables)];
}

/** A folder stands for its one workbook, as it does in a search. Exported results do not count. */
async function loneWorkbookIn(folder: string): Promise<string | undefined> {
  const names = (await readdir(folder)).filter((it) => WORKBOOK_NAME.test(it) && !isHidden(it));
  const paths = names.map((name) => join(folder, name));
  const exported = await Promise.all(
    paths.map((path) => withWorkbook(path, async (it) => isExport(it)).catch(() => false)),
  );
  const campaigns = paths.filter((_, at) => !exported[at]);
  return campaigns.length === 1 ? campaigns[0] : undefined;
}

const filesUsedBy = ({ tables }: Layout, among: readonly Table[]) =>
  tables.flatMap(({ table, role }) =>
    role !== 'ignored' && among.includes(table) ? (table.files ?? []) : [],
  );

async function withTyped(tables: Table[], options: ReadOptions): Promise<Table[]> {
  const { typed = {}, kept = {}, keptIn = '' } = options;
  const unused = new Unused(options.unused);
  const copies = Object.entries(kept)
    .filter(([name]) => !unused.hasTable(name))
    .map(([name, id]) => openKeptTable(name, join(keptIn, id)));
  return [
    ...tables,
    ...Object.entries(typed).map(([name, rows]) => tableOfCells(name, rows)),
    ...(await Promise.all(copies)),
  ];
}

/** Rules and opt-outs beside a workbook hold for it, unless other tables there may own them. */
async function rulesBeside(workbook: string, options: ReadOptions) {
  const folder = dirname(workbook);
  const names = (await readdir(folder).catch(() => [])).filter((it) => it !== basename(workbook));
  const found = names.filter((name) => isNamedAsRules(name) && /\.\w+$/.test(name));
  const isAlone = names.every((name) => !mayBeTable(name) || found.includes(name));
  const unused = new Unused(options.unused);
  const wanted = found.filter((name) => isAlone && mayBeTable(name) && !unused.hasTable(name));
  const opened = await Promise.all(wanted.map((it) => openTableFile(join(folder, it), options)));
  const beside = opened.flatMap((table) => (table && ruleTableRoleOf(table) ? table : []));
  const others = found.filter((name) => !beside.some((table) => table.name === name));
  const note = `Files beside the workbook are not used, unless you copy them in as sheets: ${quotedList(others)}.`;
  return { beside, notes: others.length > 0 ? [note] : [] };
}

/** An exported run lists its products and offers too, and would pass for a campaign. */
export function isExport({ sheetNames }: Workbook): boolean {
  const [first, ...others] = sheetNames;
  return first === 'Summary' && others.includes('Offers') && !others.includes('Clients');
}
