// The members of a zip archive, be it a workbook or a packed folder. No file stays open.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { dirname, posix, relative, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import yauzl, { type Entry } from 'yauzl';
import { messageOf, UserError } from '../../model/errors';
import { LIMITS, showBytes } from '../limits';
import { problemAt, unreadable } from './problems';
import { mostUnpackedBytes } from './unpacking';
import { hasKnownMethod, readZipEntry, type ZipSource } from './zip-entry';

const MOST_MEMBERS = 20_000;
const MOST_NESTING = 4;

/** What a message calls the archive, and what it advises. */
const WORDING = {
  workbook: { tooLarge: 'Save its tables as CSV files instead.', damaged: 'Save it again.' },
  'zip archive': { tooLarge: 'Unpack it first.', damaged: 'Unpack it, or fetch it again.' },
};
export type ZipKind = keyof typeof WORDING;

export class Zip {
  private constructor(
    readonly path: string,
    private readonly kind: ZipKind,
    private readonly source: ZipSource,
    /** Its files, by their names with forward slashes. */
    readonly members: ReadonlyMap<string, Entry>,
  ) {}

  static async open(path: string, kind: ZipKind): Promise<Zip> {
    const member = await findMember(path);
    return Zip.from(path, kind, member ? await member.zip.whole(member.entry) : path);
  }

  static async from(path: string, kind: ZipKind, source: ZipSource): Promise<Zip> {
    try {
      const members = await listMembers(source);
      refuseBomb(path, kind, [...members.values()]);
      return new Zip(path, kind, source, members);
    } catch (error) {
      throw explain(path, kind, error);
    }
  }

  explain(error: unknown): UserError {
    return explain(this.path, this.kind, error);
  }

  /** For a member that is not read from start to end, such as Parquet. */
  async whole(entry: Entry): Promise<Buffer> {
    if (entry.uncompressedSize <= LIMITS.heldBytes) return buffer(this.chunks(entry));
    const cause = `${entry.fileName} is larger than the limit of ${showBytes(LIMITS.heldBytes)} for such a file in an archive.`;
    throw problemAt(this.path, `${cause} Unpack it first.`);
  }

  /** A member's bytes, unpacked. */
  async *chunks(entry: Entry): AsyncGenerator<Buffer> {
    if (entry.isEncrypted()) throw problemAt(this.path, 'it has a password. Unpack it first.');
    if (!hasKnownMethod(entry)) {
      throw problemAt(this.path, 'it is packed by a method other than Deflate. Unpack it first.');
    }
    try {
      yield* readZipEntry(this.source, entry);
    } catch (error) {
      throw this.explain(error);
    }
  }
}

/** The path itself or, for one such as `lists.zip/march.csv`, the archive that is on the disk. */
export async function fileOnDisk(path: string): Promise<string> {
  for (let outer = path; outer !== dirname(outer); outer = dirname(outer)) {
    const stats = await stat(outer).catch(() => null);
    if (stats) return stats.isFile() ? outer : path;
  }
  return path;
}

/** A zip of shards is asked for each of them in turn, and is listed only once. */
let latest: { stamp: string; zip: Zip } | undefined;

async function openOnDisk(file: string): Promise<Zip> {
  const { size, mtimeMs, ctimeMs } = await stat(file);
  const stamp = [file, size, mtimeMs, ctimeMs].join();
  if (latest?.stamp === stamp) return latest.zip;
  const zip = await Zip.from(file, 'zip archive', file);
  latest = { stamp, zip };
  return zip;
}

/** The innermost archive that a path runs through, and the rest of the path. Null if there is none. */
export async function findInArchive(path: string): Promise<{ zip: Zip; name: string } | null> {
  const file = await fileOnDisk(path);
  if (file === path) return null;
  const signature = await buffer(createReadStream(file, { end: 1 })).catch(() => '');
  if (signature.toString() !== 'PK') return null;
  let [zip, name] = [await openOnDisk(file), relative(file, path).replaceAll(sep, '/')];
  for (let depth = 1; !zip.members.has(name); depth++) {
    const inner = [...zip.members].find(([member]) => name.startsWith(`${member}/`));
    if (!inner) break;
    if (depth === MOST_NESTING)
      throw problemAt(file, 'it holds archives within archives. Unpack it first.');
    zip = await Zip.from(`${zip.path}${sep}${inner[0]}`, 'zip archive', await zip.whole(inner[1]));
    name = name.slice(inner[0].length + 1);
  }
  return { zip, name };
}

/** Null for a path that names no file in an archive. */
export async function findMember(path: string): Promise<{ zip: Zip; entry: Entry } | null> {
  const found = await findInArchive(path);
  const entry = found?.zip.members.get(found.name);
  return found && entry ? { zip: found.zip, entry } : null;
}

async function listMembers(source: ZipSource): Promise<Map<string, Entry>> {
  const options = { autoClose: false, lazyEntries: true };
  const zip = await (typeof source === 'string'
    ? yauzl.openPromise(source, options)
    : yauzl.fromBufferPromise(source, options));
  try {
    if (zip.entryCount > MOST_MEMBERS) throw new Error(`it has ${zip.entryCount} parts`);
    const members = new Map<string, Entry>();
    for await (const entry of zip.eachEntry()) {
      const name = posix.normalize(entry.fileName);
      if (name.endsWith('/')) continue;
      const namesake = members.get(name);
      if (namesake && namesake.crc32 !== entry.crc32) throw new Error(`it holds ${name} twice`);
      members.set(name, entry);
    }
    return members;
  } finally {
    zip.close();
  }
}

/** The stated sizes can be trusted: a member that outgrows its own is stopped. */
function refuseBomb(path: string, kind: ZipKind, entries: Entry[]): void {
  const unpacked = entries.reduce((total, entry) => total + entry.uncompressedSize, 0);
  const packed = entries.reduce((total, entry) => total + entry.compressedSize, 0);
  const limit = mostUnpackedBytes(packed);
  if (unpacked <= limit) return;
  const cause = `it would unpack to ${showBytes(unpacked)}, but the limit for a ${kind} of its size is ${showBytes(limit)}.`;
  throw problemAt(path, `${cause} ${WORDING[kind].tooLarge}`);
}

function explain(path: string, kind: ZipKind, error: unknown): UserError {
  if (error instanceof UserError || (error as NodeJS.ErrnoException).syscall) {
    return unreadable(path, error);
  }
  const detail = messageOf(error).split('. ')[0].replace(/\.$/, '');
  return problemAt(path, `the ${kind} is damaged or cut off (${detail}). ${WORDING[kind].damaged}`);
}
