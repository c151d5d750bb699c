import { mkdirSync, readFileSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import { z } from 'zod';
import { writeAtomically } from '../../solver-worker/files/atomic-write';
import { explainingWriteErrors } from '../../solver-worker/files/file-errors';
import { messageOf, UserError } from '../../solver-worker/model/errors';

/** The version of every file in the data folder. docs/desktop-builds.md describes them. */
export const FORMAT_VERSION = 1;

export type Warn = (message: string) => void;

const versionSchema = z.object({ version: z.int().positive() });

/**
 * Gives null for a missing file, and for a damaged one, which it sets aside. A file from a newer
 * release is refused untouched.
 */
export function readVersioned<T>(path: string, schema: z.ZodType<T>, warn: Warn): T | null {
  const text = readIfPresent(path);
  if (text === null) return null;
  const content = parseJson(text);
  const version = versionSchema.safeParse(content).data?.version;
  if (version !== undefined && version > FORMAT_VERSION) {
    throw new UserError(
      `${path} was saved by a newer Offerplan (format ${version}; this one reads format ` +
        `${FORMAT_VERSION}). It has not been changed. Update Offerplan to open it.`,
    );
  }
  const parsed = schema.safeParse(content);
  if (version !== undefined && parsed.success) return parsed.data;
  warn(setAside(path));
  return null;
}

export function writeVersioned(path: string, content: object): Promise<void> {
  return writeDataFile(path, JSON.stringify({ version: FORMAT_VERSION, ...content }));
}

export async function writeDataFile(path: string, content: Uint8Array | string): Promise<void> {
  explainingWriteErrors(path, () => mkdirSync(dirname(path), { recursive: true }));
  await writeAtomically(path, (write) => write(content));
}

/** Keeps a damaged file under another name, and gives the words that tell the user so. */
export function setAside(path: string): string {
  const kept = `${path}.damaged-${Date.now()}`;
  explainingWriteErrors(kept, () => renameSync(path, kept));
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
