// A campaign kept as CSV files in one folder.
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { sniff } from '../file-kind';
import { mismatchAt, orUnreadable } from '../input/problems';
import type { TextOptions } from '../input/text-file';
import { openCsvTable } from '../tables/csv-table';
import type { Table } from '../tables/table';
import { tableRoleOf, withoutFileType } from './vocabulary';

export const naturalOrder = new Intl.Collator('en', { numeric: true }).compare;

/** Hidden files, and the lock files of Excel and LibreOffice. */
export const isHidden = (name: string) => /^(\.|~\$)/.test(name);

/** Logs and instances also end in .txt, so such a file is a table only if its name says so. */
export function mayBeTable(name: string): boolean {
  if (isHidden(name) || withoutFileType(name) === name) return false;
  return !/\.txt$/i.test(name) || tableRoleOf(name) !== undefined;
}

/** `opened` is a file that the user picked, and so is a table whatever its name. */
export async function openFolderTables(
  folder: string,
  { encoding }: TextOptions = {},
  opened?: string,
): Promise<Table[]> {
  const entries = await orUnreadable(folder, readdir(folder, { withFileTypes: true }));
  const names = entries
    .filter((entry) => entry.isFile() || entry.isSymbolicLink())
    .map(({ name }) => name)
    .filter((name) => name === opened || mayBeTable(name));
  const tables: Table[] = [];
  for (const name of names.sort(naturalOrder)) {
    const path = join(folder, name);
    // A file that cannot be read must stop the reading only if it may belong to the campaign.
    const table = await openTable(path, { encoding }).catch((error) => {
      if (tableRoleOf(name)) throw error;
    });
    if (table) tables.push(table);
  }
  return tables;
}

async function openTable(path: string, options: TextOptions): Promise<Table | null> {
  const { kind } = await sniff(path, options);
  if (kind === 'other-text') return openCsvTable(path, options);
  if (kind === 'instance-text') return null;
  throw mismatchAt(path, 'CSV text', 'another kind of file', 'Save it again as CSV.');
}
