// Decides which reader a path belongs to, and which tables a campaign is made of.
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { Watch } from '../../model/watch';
import { sniff } from '../file-kind';
import { mismatchAt, orUnreadable, problemAt } from '../input/problems';
import { isArchive, listEntries } from '../tables/entries';
import { openKeptTable } from '../tables/kept-table';
import { tableOfCells } from '../tables/table';
import { openWorkbook } from '../xlsx/read';
import { detect, type DetectOptions } from './detect';
import { holdsOnlyParts, isPlainTableName, mayBeTable, WORKBOOK_NAME } from './file-roles';
import { FolderReader, type Contents } from './folder';
import { layoutOf, type Layout } from './layout';
import { tablesOf } from './mapped-table';
import { isExport } from './strays';
import { Unused } from './unused';
import { isNamedAsList, isNamedAsScores, isNamedAsTable } from './words/tables';

export interface Readers<T> {
  /** Gets the file's first lines. */
  text(head: string[]): Promise<T>;
  /** Also gets the files that the campaign is read from. */
  campaign(layout: Layout, files: string[]): Promise<T>;
}

type Options = Watch & DetectOptions;

const EXPECTED = 'a campaign as text, a workbook or a CSV table of clients';

export async function withSource<T>(
  path: string,
  options: Options,
  readers: Readers<T>,
): Promise<T> {
  const stats = await orUnreadable(path, stat(path));
  if (stats.isDirectory() || (stats.isFile() && (await isArchive(path)))) {
    // A folder of part files is one table, like a file, and the other tables stand beside it.
    const name = basename(resolve(path));
    const names = (await listEntries(path)).map((it) => it.name);
    const isTable = await isOneTable(path, names, stats.isFile());
    const workbooks = await campaignWorkbooks(path, names);
    const folder = new FolderReader(options);
    // A folder stands for its one workbook, as it does in a search.
    if (workbooks.length === 1 && stats.isDirectory()) {
      const tables = await new FolderReader(options).readFolder(path, undefined, {
        withStrays: false,
      });
      if ((await understand(tables, options)).scores.length === 0)
        return withSource(workbooks[0], options, readers);
    }
    await (isTable ? folder.readFolder(dirname(resolve(path)), name) : folder.readFolder(path));
    if (stats.isFile() && !isTable) await folder.readBeside(dirname(path), name);
    const layout = await understand(folder, options);
    return readers.campaign(layout, filesOf(layout));
  }
  if (!stats.isFile()) throw mismatchAt(path, EXPECTED, 'a pipe or a device');

  const name = basename(path);
  const { kind, head } = await sniff(path, options);
  if (kind === 'instance-text') return readers.text(head);
  if (kind === 'binary') throw mismatchAt(path, EXPECTED, 'another kind of file');
  if (kind === 'old-office') {
    const cause = 'this is an old .xls workbook, or one with a password.';
    throw problemAt(path, `${cause} Save it as .xlsx, without a password.`);
  }
  if (kind === 'zip') {
    const workbook = await openWorkbook(path);
    if (isExport(workbook) && !options.mapping)
      throw problemAt(path, 'this workbook holds exported results, not a campaign.');
    const { tables, strays, foreign, notes } = await new FolderReader(options).readBeside(
      dirname(path),
      name,
    );
    const sheets = await workbook.openTables(options);
    const layout = await understand(
      { tables: [...sheets, ...tables], strays, foreign, notes },
      options,
    );
    return readers.campaign(layout, [...new Set([path, ...filesOf(layout)])]);
  }

  // One part of a table stands for the table, whose budget and opt-outs are a folder further up.
  const own = dirname(resolve(path));
  if (isPlainTableName(basename(own)) && holdsOnlyParts(basename(own), await readdir(own)))
    return withSource(own, options, readers);
  if (head.length === 0 && !mayBeTable(name)) return readers.text(head);
  const layout = await understand(
    await new FolderReader(options).readFolder(dirname(path), name),
    options,
  );
  const files = filesOf(layout);
  if (files.some((file) => basename(file) === name)) return readers.campaign(layout, files);
  if (!mayBeTable(name)) return readers.text(head);
  if (layout.products && tablesOf(layout, 'clients').length > 0) {
    throw mismatchAt(path, EXPECTED, 'a table that is no part of the campaign in its folder');
  }
  // A table whose headers we do not know can still be previewed, and mapped by hand.
  return readers.campaign(layout, files);
}

/** Detects the schema of the tables, with those that were typed or kept, and joins them to it. */
export async function understand(contents: Contents, options: Options = {}): Promise<Layout> {
  const { typed = {}, kept = {}, keptIn = '' } = options;
  const unused = new Unused(options.unused);
  const copies = Object.entries(kept)
    .filter(([name]) => !unused.hasTable(name))
    .map(([name, id]) => openKeptTable(name, join(keptIn, id)));
  const tables = [
    ...contents.tables,
    ...Object.entries(typed).map(([name, rows]) => tableOfCells(name, rows)),
    ...(await Promise.all(copies)),
  ];
  return layoutOf(await detect({ ...contents, tables }, options), tables, contents.notes);
}

/** Whether a folder or an archive is one of the tables of the folder around it. */
async function isOneTable(path: string, names: string[], isZip: boolean): Promise<boolean> {
  const name = basename(resolve(path));
  if (holdsOnlyParts(name, names) || (isZip && names.length === 1 && mayBeTable(names[0])))
    return true;
  if (!isPlainTableName(name) || !names.every((it) => mayBeTable(it) && !isNamedAsTable(it)))
    return false;
  const beside = await listEntries(dirname(resolve(path))).catch(() => []);
  return (
    isZip ||
    beside.some((it) => mayBeTable(it.name) && isNamedAsTable(it.name) && !isNamedAsScores(it.name))
  );
}

/** Exported results and lists of opt-outs do not count. */
async function campaignWorkbooks(folder: string, names: string[]): Promise<string[]> {
  const paths = names
    .filter((it) => WORKBOOK_NAME.test(it) && !isNamedAsList(it))
    .map((it) => join(folder, it));
  const exported = await Promise.all(
    paths.map((path) => openWorkbook(path).then(isExport, () => false)),
  );
  return paths.filter((_, at) => !exported[at]);
}

const filesOf = ({ tables }: Layout) => [
  ...new Set(tables.flatMap(({ table, role }) => (role === 'ignored' ? [] : (table.files ?? [])))),
];
