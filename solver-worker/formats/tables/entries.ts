// What a folder holds. A zip archive counts as a folder, and a path may run through it.
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { FileBytes } from '../input/file-bytes';
import { orUnreadable } from '../input/problems';
import { findInArchive, Zip } from '../input/zip';

export interface Entry {
  readonly name: string;
  readonly path: string;
  /** 0 for a folder. */
  readonly size: number;
  /** Also true of a zip archive that is no workbook or other document. */
  readonly isFolder: boolean;
}

const naturalOrder = new Intl.Collator('en', { numeric: true }).compare;

/** Hidden files, lock files, and what systems and jobs leave beside their output. */
const CLUTTER =
  /^(\.|~\$|(__MACOSX|Thumbs\.db|desktop\.ini|_SUCCESS|_(common_)?metadata)$|_(started|committed)_)|\.crc$|_\$folder\$$/i;
/** Zips that are one document, by their names and by a member that they all have. */
const DOCUMENT = {
  name: /\.(xls[xmb]|od[stp]|docx|pptx|offerplan)$/i,
  members: ['[Content_Types].xml', 'mimetype'],
};

/** The visible entries, in natural order. */
export async function listEntries(folder: string): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const entry of (await listArchive(folder)) ?? (await listDisk(folder))) {
    if (CLUTTER.test(entry.name)) continue;
    const isFolder = entry.isFolder || (entry.size > 0 && (await isArchive(entry.path)));
    entries.push({ ...entry, isFolder });
  }
  return entries.sort((a, b) => naturalOrder(a.name, b.name));
}

/** Whether a file is a zip of other files. A damaged one is, so that listing it says what is wrong. */
export async function isArchive(path: string): Promise<boolean> {
  if (DOCUMENT.name.test(path)) return false;
  const signature = await withFile(path, (file) => file.head(file.isPacked ? 0 : 4)).catch(
    () => '',
  );
  if (!['PK\x03\x04', 'PK\x05\x06'].includes(signature.toString())) return false;
  const zip = await Zip.open(path, 'zip archive').catch(() => null);
  return !DOCUMENT.members.some((name) => zip?.members.has(name));
}

export const sizeOfFile = (path: string) => withFile(path, async ({ size }) => size);

async function withFile<T>(path: string, read: (file: FileBytes) => Promise<T>): Promise<T> {
  const file = await FileBytes.open(path);
  return read(file).finally(() => file.close());
}

async function listDisk(folder: string): Promise<Entry[]> {
  const names = await orUnreadable(folder, readdir(folder));
  const entries = names.map(async (name) => {
    const path = join(folder, name);
    // A broken link stays in the list, and is explained to whoever opens it. A pipe would hang them.
    const stats = await stat(path).catch(() => null);
    if (stats && !stats.isFile() && !stats.isDirectory()) return [];
    return { name, path, size: stats?.isFile() ? stats.size : 0, isFolder: !!stats?.isDirectory() };
  });
  return (await Promise.all(entries)).flat();
}

/** Null for a folder on the disk. */
async function listArchive(folder: string): Promise<Entry[] | null> {
  const found = await findInArchive(join(folder, '*'));
  if (!found) return null;
  const prefix = found.name.slice(0, -1);
  const entries = new Map<string, Entry>();
  for (const [member, { uncompressedSize }] of found.zip.members) {
    if (!member.startsWith(prefix)) continue;
    const [name, ...below] = member.slice(prefix.length).split('/');
    const isFolder = below.length > 0;
    const size = isFolder ? 0 : uncompressedSize;
    entries.set(name, { name, path: join(folder, name), size, isFolder });
  }
  return [...entries.values()];
}
