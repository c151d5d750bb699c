// Tells whether an instance has changed, be it one file or several tables in a folder.
import { createHash } from 'node:crypto';
import { createReadStream, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { holdsOnlyParts, isHidden, mayBeTable, withSource } from './campaign';
import type { ReadOptions } from './read-options';

/** Its table files, and all the files of its subfolders that are tables in parts. */
function tablesIn(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) =>
    a.name < b.name ? -1 : 1,
  );
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return mayBeTable(entry.name) ? path : [];
    return !isHidden(entry.name) && isTableInParts(path) ? tablesIn(path) : [];
  });
}

function isTableInParts(folder: string): boolean {
  try {
    return basename(folder).includes('=') || holdsOnlyParts(readdirSync(folder));
  } catch {
    return false;
  }
}

/** Every file that may be part of the instance, going by names alone. */
function candidatesOf(path: string): string[] {
  const isFolder = statSync(path).isDirectory();
  const isTable = isFolder ? isTableInParts(path) : mayBeTable(basename(path));
  if (isTable) return tablesIn(dirname(path));
  return isFolder ? tablesIn(path) : [path];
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
