import { mkdirSync } from 'node:fs';
import { explainingWriteErrors } from './file-errors';

/** Makes the folder and those above it. False if it was there already. */
export function makeFolder(path: string): boolean {
  return explainingWriteErrors(path, () => mkdirSync(path, { recursive: true })) !== undefined;
}
