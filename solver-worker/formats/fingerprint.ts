// Tells whether an instance has changed, be it one file or several tables in a folder.
import { createHash } from 'node:crypto';
import { createReadStream, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { mayBeTable } from './campaign/folder';
import type { ReadOptions } from './read-options';
import { withSource } from './source';

function tablesIn(folder: string): string[] {
  const names = readdirSync(folder).filter(mayBeTable);
  return names.sort().map((name) => join(folder, name));
}

/** Every file that may be part of the instance, going by names alone. */
function candidatesOf(path: string): string[] {
  if (statSync(path).isDirectory()) return tablesIn(path);
  return mayBeTable(basename(path)) ? tablesIn(dirname(path)) : [path];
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
  const hash = createHash('sha256');
  for (const file of files) {
    for await (const chunk of createReadStream(file, { highWaterMark: 1 << 20 })) {
      hash.update(chunk);
    }
  }
  return hash.digest('hex');
}
