// An instance is one file, or a folder of tables. These tell whether it has changed.
import { createHash } from 'node:crypto';
import { createReadStream, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

function filesOf(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  const tables = readdirSync(path).filter((name) => /\.(csv|tsv|txt)$/i.test(name));
  return tables.sort().map((name) => join(path, name));
}

/** Size and time of change, which cost no reading. Null if the instance is gone. */
export function stampOf(path: string): string | null {
  try {
    const stats = filesOf(path).map((file) => statSync(file));
    return stats.map(({ size, mtimeMs }) => `${size}@${mtimeMs}`).join(' ');
  } catch {
    return null;
  }
}

/** SHA-256 of the content, which stays the same when the instance is copied or moved. */
export async function hashOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for (const file of filesOf(path)) {
    for await (const chunk of createReadStream(file, { highWaterMark: 1 << 20 })) {
      hash.update(chunk);
    }
  }
  return hash.digest('hex');
}

/** The size on disk that a stamp records. */
export function bytesIn(stamp: string): number {
  return stamp.split(' ').reduce((total, part) => total + parseInt(part), 0);
}
