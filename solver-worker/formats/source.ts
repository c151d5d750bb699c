// Decides which reader a path belongs to.
import { stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Watch } from '../model/watch';
import { mayBeTable, openFolderTables } from './campaign/folder';
import { tablesOf, understand, type Layout } from './campaign/layout';
import { sniff } from './file-kind';
import { mismatchAt, orUnreadable, problemAt } from './input/problems';
import type { ReadOptions } from './read-options';
import { withWorkbook, type Workbook } from './xlsx/read';

export interface Readers<T> {
  /** Gets the file's first lines. */
  text(head: string[]): Promise<T>;
  /** Also gets the files that the campaign is read from. */
  campaign(layout: Layout, files: string[]): Promise<T>;
}

const EXPECTED = 'an instance file, a workbook or a CSV table of clients';

export async function withSource<T>(
  path: string,
  options: Watch & ReadOptions,
  readers: Readers<T>,
): Promise<T> {
  const stats = await orUnreadable(path, stat(path));
  if (stats.isDirectory()) return readers.campaign(...(await openFolder(path, options)));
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
      const tables = await workbook.openTables(options);
      return readers.campaign(await understand(tables, options.mapping), [path]);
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
  const layout = await understand(tables, options.mapping, opened);
  const used = layout.tables.filter(({ role }) => role !== 'ignored');
  return [layout, used.map(({ table }) => join(folder, table.name))];
}

/** An exported run lists its products and offers too, and would pass for a campaign. */
export function isExport({ sheetNames }: Workbook): boolean {
  const [first, ...others] = sheetNames;
  return first === 'Summary' && others.includes('Offers') && !others.includes('Clients');
}
