// Tells whether an instance has changed, be it one file or several tables in a folder.
import { createHash } from 'node:crypto';
import { createReadStream, existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import {
  holdsOnlyParts,
  isFolderOfWorkbook,
  isHidden,
  isNamedAsOrdinary,
  isNamedAsRules,
  mayBeList,
  mayBeListBesideOthers,
  mayBeTable,
  MOST_STRAYS,
  withSource,
} from './campaign';
import type { ReadOptions } from './read-options';

const MAY_HOLD_TABLES = /^[^.]*$|\.(csv|tsv|txt|dat|json\w?|ndjson|gz|zip|parquet|xlsx)$/i;

const entriesIn = (folder: string) =>
  readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !isHidden(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1));

/** The app's data may lie below a campaign or a list. Storing a stamp must not change that stamp. */
const isStoredProject = (folder: string) =>
  basename(dirname(folder)) === 'projects' && existsSync(join(folder, 'project.json'));

/** Its tables, and whatever else in it or below it may hold opt-outs. */
function tablesIn(folder: string, isWanted: (name: string) => boolean = () => true): string[] {
  let room = MOST_STRAYS;
  const below = (path: string, isSure: boolean): string[] => {
    try {
      if (isStoredProject(path)) return [];
      return entriesIn(path).flatMap((entry) => {
        const [own, isList] = [join(path, entry.name), isSure || mayBeList(entry.name)];
        if (!isList && (isNamedAsOrdinary(entry.name) || room-- <= 0)) return [];
        return entry.isDirectory()
          ? below(own, isList)
          : isList || MAY_HOLD_TABLES.test(entry.name)
            ? own
            : [];
      });
    } catch {
      return [];
    }
  };
  return entriesIn(folder)
    .filter(({ name }) => isWanted(name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return below(path, mayBeList(entry.name) || isTableInParts(path));
      return mayBeTable(entry.name) || mayBeList(entry.name) || /\.zip$/i.test(entry.name)
        ? path
        : [];
    });
}

function isTableInParts(folder: string): boolean {
  try {
    return basename(folder).includes('=') || holdsOnlyParts(basename(folder), readdirSync(folder));
  } catch {
    return false;
  }
}

/** Every file that may be part of the instance, going by names alone. */
function candidatesOf(path: string): string[] {
  const [isFolder, own] = [statSync(path).isDirectory(), basename(path)];
  if (isFolder ? isTableInParts(path) : mayBeTable(own)) return tablesIn(dirname(path));
  if (isFolder) return tablesIn(path);
  if (!/\.(xls[xm]|zip)$/i.test(own)) return [path];
  const isOwnFolder = isFolderOfWorkbook(
    entriesIn(dirname(path)).flatMap(({ name }) => (name === own ? [] : name)),
  );
  const isWanted = (name: string) =>
    name !== own &&
    (mayBeList(name) ||
      isNamedAsRules(name) ||
      ((isOwnFolder || mayBeListBesideOthers(name)) && !isNamedAsOrdinary(name)));
  return [path, ...tablesIn(dirname(path), isWanted)];
}

/**
 * Sizes and times of change, which cost no reading. While they stay the same, so does the instance.
 * Null if it is gone.
 */
export function stampOf(path: string): string | null {
  try {
    const stats = candidatesOf(path).map((file) => statSync(file, { throwIfNoEntry: false }));
    return stats.map((found) => `${found?.size ?? 0}@${found?.mtimeMs}`).join(' ');
  } catch {
    return null;
  }
}

/** The size on disk that a stamp records. */
export function bytesIn(stamp: string): number {
  return stamp.split(' ').reduce((total, part) => total + parseInt(part), 0);
}

/** SHA-256 of the files that are really read, so a copy, a move or an export beside them keeps it. */
export async function hashOf(path: string, options: ReadOptions): Promise<string> {
  const files = await withSource(path, options, {
    text: async () => [path],
    campaign: async (_, used) => used,
  });
  return hashOfFiles(files);
}

export async function hashOfFiles(files: readonly string[]): Promise<string> {
  const hash = createHash('sha256');
  for (const file of files) {
    for await (const chunk of createReadStream(file, { highWaterMark: 1 << 20 })) {
      hash.update(chunk);
    }
  }
  return hash.digest('hex');
}
