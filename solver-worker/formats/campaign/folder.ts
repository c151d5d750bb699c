// A campaign kept as table files in one folder: CSV, gzip, Parquet, or folders of part files.
import type { Dirent } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { leaveUnused, orUnreadable, problemAt } from '../input/problems';
import type { ReadOptions } from '../read-options';
import { ruleTableNamed } from './load/rule-tables';
import { openTableFile, withoutTableType } from '../tables/open-table';
import { isPartFile, openParts } from '../tables/parts';
import type { Table } from '../tables/table';
import { contactFlagOf, looksLikeRuleTable } from './words/doubts';
import { Unused } from './unused';
import { tableRoleOf } from './words/headers';

export const naturalOrder = new Intl.Collator('en', { numeric: true }).compare;

/** Hidden files, and the lock files of Excel and LibreOffice. */
export const isHidden = (name: string) => /^(\.|~\$)/.test(name);

const isNamedAsTable = (name: string) =>
  !!tableRoleOf(name) || !!ruleTableNamed(name) || looksLikeRuleTable(withoutTableType(name));

/** Logs and instances also end in .txt, so such a file is a table only if its name says so. */
export function mayBeTable(name: string): boolean {
  if (isHidden(name)) return false;
  if (withoutTableType(name) === name) return isPartFile(name);
  return !/\.txt$/i.test(name) || isPartFile(name) || isNamedAsTable(name);
}

/** A file such as "suppression.xlsx", which holds rules for whatever campaign stands beside it. */
export const isNamedAsRules = (name: string) =>
  !isHidden(name) &&
  (!!ruleTableNamed(parse(name).name) || contactFlagOf(parse(name).name)?.scope === '');

/** Such as "settings.json": it is named as one of a campaign's tables, in a format that is none. */
export const isUnreadableTable = (name: string) =>
  /\.(json|ya?ml|toml|ini|xml|xls[xmb]?|ods)$/i.test(name) &&
  !isHidden(name) &&
  isNamedAsTable(parse(name).name);

const listFolder = (folder: string) =>
  orUnreadable(folder, readdir(folder, { withFileTypes: true }));

/** `opened` is a file that the user picked, and so is a table whatever its name. */
export async function openFolderTables(
  folder: string,
  options: ReadOptions = {},
  opened?: string,
): Promise<Table[]> {
  const { encoding } = options;
  const unused = new Unused(options.unused);
  const entries = (await listFolder(folder)).sort((a, b) => naturalOrder(a.name, b.name));
  const tables: (Table | null)[] = [];
  if (entries.some(({ name }) => isPartFile(name) || isPartition(name)))
    tables.push(withOwnName(await openParts(folder, { encoding })));
  for (const entry of entries.filter(({ name }) => !isPartFile(name))) {
    const { name } = entry;
    const path = join(folder, name);
    if (/\.(xls[xmb]?|ods)$/i.test(name) && isNamedAsRules(name) && !unused.hasTable(name)) {
      const cause = 'this looks like rules for the campaign in its folder. Save it there as CSV.';
      throw problemAt(path, cause, leaveUnused(name));
    }
    // A file that cannot be read must stop the reading only if it may belong to the campaign.
    const table = await openEntry(entry, path, options, opened).catch((error) => {
      if ((isNamedAsTable(name) || name === opened) && !unused.hasTable(name)) throw error;
      return null;
    });
    tables.push(table);
  }
  return tables.filter((table) => table !== null);
}

/** The folder is named after the campaign, which says nothing of what its parts hold. */
const withOwnName = (parts: Table | null): Table | null =>
  parts && {
    ...parts,
    name: 'part files',
    get notes() {
      return parts.notes;
    },
  };

const isPartition = (name: string) => /^[^=_.][^=]*=/.test(name);

/** Whether a subfolder may be one table in parts. One with tables of its own is another campaign. */
export const holdsOnlyParts = (names: readonly string[]) =>
  names.some((name) => isPartFile(name) || isPartition(name)) &&
  !names.some((name) => mayBeTable(name) && !isPartFile(name));

async function openEntry(entry: Dirent, path: string, { encoding }: ReadOptions, opened?: string) {
  const { name } = entry;
  if (entry.isDirectory()) {
    if (isHidden(name) || isPartition(name)) return null;
    // A folder that cannot be listed is no table, whatever its name.
    const names = await readdir(path).catch(() => []);
    return holdsOnlyParts(names) ? openParts(path, { encoding }) : null;
  }
  const isFile = entry.isFile() || entry.isSymbolicLink();
  return isFile && (name === opened || mayBeTable(name)) ? openTableFile(path, { encoding }) : null;
}
