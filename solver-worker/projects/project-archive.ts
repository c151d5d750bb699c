// A project as one zip file, whose last entry lists the others with their SHA-256.
import { createHash } from 'node:crypto';
import {
  createReadStream,
  mkdirSync,
  openSync,
  closeSync,
  statfsSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import yazl from 'yazl';
import { z } from 'zod';
import { writeAtomically } from '../files/atomic-write';
import { explainingWriteErrors } from '../files/file-errors';
import { unreadable } from '../formats/input/problems';
import { readZipEntry } from '../formats/input/zip-entry';
import { messageOf, UserError } from '../model/errors';
import { checkpoint, type Watch } from '../model/watch';

const MANIFEST = 'offerplan.json';
const VERSION = 1;
const MOST_ENTRIES = 200_000;
const MOST_MANIFEST_BYTES = 100e6;
/** Of the free space, so that opening a file never fills the disk. */
const USABLE_SHARE = 0.9;

const versionSchema = z.object({ version: z.int().positive() });
const manifestSchema = z.object({
  files: z.array(z.object({ name: z.string(), sha256: z.string() })),
});

export type ArchiveEntry = { readonly name: string } & (
  | { readonly text: string }
  /** `packed` files are stored as they are. */
  | { readonly path: string; readonly packed?: boolean }
);

/** Dots that climb, a drive or stream, a device of Windows, or an end that Windows would drop. */
const UNSAFE_PART = /^$|[. ]$|[\\:*?"<>|\p{Cc}]|^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(\.|$)/iu;

/** Whether it names the same place inside a folder on every system. */
export const isSafeName = (name: string) => !name.split('/').some((it) => UNSAFE_PART.test(it));

/** The first name that is unsafe, or that Windows or macOS would take for another of them. */
function firstBadName(names: string[]): string | undefined {
  const seen = new Set<string>();
  return names.find((name) => {
    const [key, { size }] = [name.normalize().toLowerCase(), seen];
    return !isSafeName(name) || seen.add(key).size === size;
  });
}

export async function writeArchive(file: string, entries: ArchiveEntry[], watch?: Watch) {
  const bad = firstBadName(entries.map(({ name }) => name));
  if (bad !== undefined) {
    throw new UserError(`Not every computer can hold a file named "${bad}". Rename it first.`);
  }
  const files: z.infer<typeof manifestSchema>['files'] = [];
  async function* contentOf(entry: ArchiveEntry) {
    const hash = createHash('sha256');
    try {
      const chunks = 'text' in entry ? [Buffer.from(entry.text)] : createReadStream(entry.path);
      for await (const chunk of chunks) {
        hash.update(chunk);
        yield chunk;
      }
    } catch (error) {
      throw 'path' in entry ? unreadable(entry.path, error) : error;
    }
    files.push({ name: entry.name, sha256: hash.digest('hex') });
  }
  const zip = new yazl.ZipFile();
  const output = zip.outputStream as Readable;
  const add = (name: string, compressionLevel: number, open: () => Readable) =>
    zip.addReadStreamLazy(name, { compressionLevel }, (use) =>
      use(
        null,
        open().on('error', (error) => output.destroy(error)),
      ),
    );
  for (const entry of entries) {
    add(entry.name, 'packed' in entry && entry.packed ? 0 : 1, () =>
      Readable.from(contentOf(entry)),
    );
  }
  add(MANIFEST, 1, () => Readable.from([Buffer.from(JSON.stringify({ version: VERSION, files }))]));
  zip.on('error', (error) => output.destroy(error)).end();
  await writeAtomically(file, async (write) => {
    for await (const chunk of output) {
      checkpoint(watch, files.length / entries.length);
      write(chunk);
    }
  });
}

export const damagedArchive = (file: string, detail: string) =>
  new UserError(
    `${file} is damaged, or is not an Offerplan project: ${detail}. Nothing was added.`,
  );

const openZip = promisify<string, Options, ZipFile>(yauzl.open);

/**
 * Unpacks into an empty folder, as plain files and never outside it. After a refusal the caller
 * removes the folder.
 */
export async function extractArchive(file: string, folder: string, watch?: Watch) {
  let zip: ZipFile | undefined;
  try {
    zip = await openZip(file, { autoClose: false, lazyEntries: true, strictFileNames: true });
    if (zip.entryCount > MOST_ENTRIES) throw new Error(`it has ${zip.entryCount} parts`);
    const entries = new Map<string, Entry>();
    for await (const entry of zip.eachEntry()) entries.set(entry.fileName, entry);
    const { files } = await readManifest(file, entries.get(MANIFEST));
    const bad = firstBadName(files.map(({ name }) => name));
    if (bad !== undefined) throw new Error(`it names the file "${bad}"`);
    const parts = files.map((listed) => {
      const entry = entries.get(listed.name);
      if (!entry) throw new Error(`${listed.name} is missing`);
      return { ...listed, entry };
    });
    const bytes = parts.reduce((total, { entry }) => total + entry.uncompressedSize, 0);
    requireRoom(file, folder, bytes);
    let done = 0;
    for (const { name, sha256, entry } of parts) {
      const hash = createHash('sha256');
      await writeNewFile(join(folder, name), readZipEntry(file, entry), (chunk) => {
        hash.update(chunk);
        checkpoint(watch, (done += chunk.length) / bytes);
      });
      if (hash.digest('hex') !== sha256) throw new Error(`${name} is not as it was saved`);
    }
    return files.map(({ name }) => name);
  } catch (error) {
    if (error instanceof UserError) throw error;
    if ((error as NodeJS.ErrnoException).syscall) throw unreadable(file, error);
    throw damagedArchive(file, messageOf(error).split('. ')[0].replace(/\.$/, ''));
  } finally {
    zip?.close();
  }
}

/** One entry, unchecked. Null if the file is no archive or lacks it. */
export async function readArchiveText(file: string, name: string): Promise<string | null> {
  const zip = await openZip(file, { autoClose: false, lazyEntries: true }).catch(() => null);
  if (!zip) return null;
  try {
    for await (const entry of zip.eachEntry()) {
      if (entry.fileName !== name || entry.uncompressedSize > MOST_MANIFEST_BYTES) continue;
      return await textOf(file, entry);
    }
    return null;
  } catch {
    return null;
  } finally {
    zip.close();
  }
}

async function textOf(file: string, entry: Entry): Promise<string> {
  const chunks = [];
  for await (const chunk of readZipEntry(file, entry)) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

async function readManifest(file: string, entry: Entry | undefined) {
  if (!entry || entry.uncompressedSize > MOST_MANIFEST_BYTES) {
    throw new Error('it has no list of its contents');
  }
  const manifest: unknown = JSON.parse(await textOf(file, entry));
  if ((versionSchema.safeParse(manifest).data?.version ?? VERSION) > VERSION) {
    throw new UserError(`${file} was saved by a newer Offerplan. Update Offerplan to open it.`);
  }
  const listed = manifestSchema.and(versionSchema).safeParse(manifest).data;
  if (!listed) throw new Error('its list of contents cannot be read');
  return listed;
}

function requireRoom(file: string, folder: string, bytes: number): void {
  const { bavail, bsize } = statfsSync(folder);
  if (bytes <= bavail * bsize * USABLE_SHARE) return;
  const megabytes = Math.ceil(bytes / 1e6).toLocaleString('en');
  throw new UserError(`${file} unpacks to ${megabytes} MB, for which this disk has no room.`);
}

async function writeNewFile(
  path: string,
  chunks: AsyncIterable<Buffer>,
  onChunk: (chunk: Buffer) => void,
) {
  const descriptor = explainingWriteErrors(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    return openSync(path, 'wx');
  });
  try {
    for await (const chunk of chunks) {
      onChunk(chunk);
      explainingWriteErrors(path, () => writeFileSync(descriptor, chunk));
    }
  } finally {
    closeSync(descriptor);
  }
}
