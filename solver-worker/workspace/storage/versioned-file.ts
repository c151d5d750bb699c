import { mkdirSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { z } from 'zod';
import { renameWithRetry, writeAtomically } from '../../files/atomic-write';
import { explainingWriteErrors } from '../../files/file-errors';
import { messageOf, UserError } from '../../model/errors';

/** A kind of JSON file. docs/stored-data.md describes them. */
export interface StoredFormat<Content> {
  /** Of the present version. */
  readonly schema: z.ZodType<Content>;
  /** The first takes version 1 to 2, the next 2 to 3, and so on up to the present version. */
  readonly migrations: readonly ((content: Record<string, unknown>) => Record<string, unknown>)[];
}

export const versionOf = ({ migrations }: StoredFormat<unknown>) => migrations.length + 1;

export type Warn = (message: string) => void;

const versionSchema = z.looseObject({ version: z.int().positive() });

/**
 * Gives null for a missing file, and for a damaged one, which it sets aside. A file from a newer
 * release is refused untouched.
 */
export function readVersioned<T>(path: string, format: StoredFormat<T>, warn: Warn): T | null {
  const text = readIfPresent(path);
  if (text === null) return null;
  const content = parseVersioned(text, format, path);
  if (content === null) warn(setAside(path));
  return content;
}

/** In the present version, whichever it was saved in. Null if it is damaged. */
export function parseVersioned<T>(text: string, format: StoredFormat<T>, name: string): T | null {
  const stored = versionSchema.safeParse(parseJson(text)).data;
  if (!stored) return null;
  if (stored.version > versionOf(format)) {
    throw new UserError(
      `${name} was saved by a newer Offerplan (format ${stored.version}; this one reads format ` +
        `${versionOf(format)}). It has not been changed. Update Offerplan to open it.`,
    );
  }
  let content: Record<string, unknown> = stored;
  for (const migrate of format.migrations.slice(stored.version - 1)) content = migrate(content);
  return format.schema.safeParse(content).data ?? null;
}

export const versionedText = <T extends object>(format: StoredFormat<T>, content: T) =>
  JSON.stringify({ version: versionOf(format), ...content });

export function writeVersioned<T extends object>(
  path: string,
  format: StoredFormat<T>,
  content: T,
): Promise<void> {
  return writeDataFile(path, versionedText(format, content));
}

export async function writeDataFile(path: string, content: Uint8Array | string): Promise<void> {
  explainingWriteErrors(path, () => mkdirSync(dirname(path), { recursive: true }));
  await writeAtomically(path, (write) => write(content));
}

/** A file or a folder, if it is there. It outlasts a virus scanner's brief lock. */
export const removeStored = (path: string) =>
  rm(path, { recursive: true, force: true, maxRetries: 3 });

/** Keeps a damaged file under another name, and gives the words that tell the user so. */
export function setAside(path: string): string {
  const kept = `${path}.damaged-${Date.now()}`;
  explainingWriteErrors(kept, () => renameWithRetry(path, kept));
  return `A damaged file was set aside as ${kept}.`;
}

export function isMissing(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'ENOENT';
}

function readIfPresent(path: string): string | null {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    if (isMissing(error)) return null;
    throw new UserError(`Cannot read ${path}: ${messageOf(error)}`);
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
