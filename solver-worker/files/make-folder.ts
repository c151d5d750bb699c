import { mkdirSync, statSync } from 'node:fs';
import { explainingWriteErrors } from './file-errors';

/** Makes the folder and those above it. False if it was there already. */
export function makeFolder(path: string): boolean {
  return explainingWriteErrors(path, () => {
    // Windows refuses to make the root of a drive, even though it is there.
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return false;
    return mkdirSync(path, { recursive: true }) !== undefined;
  });
}
