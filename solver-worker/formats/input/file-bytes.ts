// A file's bytes in chunks, from the disk or a zip archive, and unpacked on the way if it is gzip.
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { messageOf, UserError } from '../../model/errors';
import { showBytes } from '../limits';
import { orUnreadable, problemAt, unreadable } from './problems';
import { mostUnpackedBytes } from './unpacking';
import { findMember } from './zip';

export const CHUNK_BYTES = 128 * 1024;
const GZIP_SIGNATURE = '1f8b08';

export interface Chunk {
  /** They last only until the next chunk is asked for: the memory is reused. */
  readonly bytes: Buffer;
  /** The share of the file that came before. */
  readonly done: number;
}

/** A file's bytes as they are stored. */
interface Stored {
  readonly size: number;
  /** Reading in the middle of a member takes unpacking all of it. */
  readonly isMember: boolean;
  readAt(position: number, into: Buffer): Promise<number>;
  stream(): AsyncIterable<Buffer>;
  close(): Promise<void>;
}

async function openOnDisk(path: string): Promise<Stored> {
  const file = await open(path);
  return {
    size: (await file.stat()).size,
    isMember: false,
    readAt: async (position, into) => (await file.read(into, 0, into.length, position)).bytesRead,
    stream: () => createReadStream(path),
    close: () => file.close(),
  };
}

async function openStored(path: string): Promise<Stored> {
  try {
    return await openOnDisk(path);
  } catch (error) {
    const member = await findMember(path);
    if (!member) throw unreadable(path, error);
    const { zip, entry } = member;
    let whole: Promise<Buffer> | undefined;
    return {
      size: entry.uncompressedSize,
      isMember: true,
      readAt: async (position, into) =>
        (await (whole ??= zip.whole(entry))).subarray(position).copy(into),
      stream: () => zip.chunks(entry),
      close: async () => {},
    };
  }
}

export class FileBytes {
  /** It is gzip. */
  isPacked = false;

  private constructor(
    private readonly path: string,
    private readonly stored: Stored,
  ) {}

  static async open(path: string): Promise<FileBytes> {
    const file = new FileBytes(path, await openStored(path));
    try {
      file.isPacked = (await file.head(3)).toString('hex') === GZIP_SIGNATURE;
      return file;
    } catch (error) {
      await file.close();
      throw unreadable(path, error);
    }
  }

  /** Before gzip is unpacked. */
  get size(): number {
    return this.stored.size;
  }

  /** Any part of its content can be read without reading what comes before. */
  get isSeekable(): boolean {
    return !this.isPacked && !this.stored.isMember;
  }

  close(): Promise<void> {
    return this.stored.close();
  }

  /** Before gzip is unpacked. Fewer bytes than `into` holds where the file ends. */
  async readAt(position: number, into: Buffer): Promise<Buffer> {
    return into.subarray(0, await orUnreadable(this.path, this.stored.readAt(position, into)));
  }

  /** The first bytes, unpacked. */
  async head(length: number): Promise<Buffer> {
    if (this.isSeekable) return this.readAt(0, Buffer.alloc(Math.min(length, this.size)));
    let head = Buffer.alloc(0);
    for await (const { bytes } of this.chunks()) {
      head = Buffer.concat([head, bytes]);
      if (head.length >= length) break;
    }
    return head.subarray(0, length);
  }

  chunks(): AsyncGenerator<Chunk> {
    return this.isPacked ? this.unpacked() : this.isSeekable ? this.plain() : this.streamed();
  }

  private async *streamed(): AsyncGenerator<Chunk> {
    let position = 0;
    for await (const bytes of this.stored.stream()) {
      yield { bytes, done: position / this.size };
      position += bytes.length;
    }
  }

  private async *plain(): AsyncGenerator<Chunk> {
    let [current, spare] = [Buffer.allocUnsafe(CHUNK_BYTES), Buffer.allocUnsafe(CHUNK_BYTES)];
    let bytes = await this.readAt(0, current);
    for (let position = 0; bytes.length > 0;) {
      const done = position / this.size;
      position += bytes.length;
      // The disk fetches the next chunk while the caller works. A failure waits for the await.
      const next = this.readAt(position, spare);
      next.catch(() => {});
      yield { bytes, done };
      bytes = await next;
      [current, spare] = [spare, current];
    }
  }

  private async *unpacked(): AsyncGenerator<Chunk> {
    const { path, size } = this;
    const limit = mostUnpackedBytes(size);
    const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
    // A failure also ends the loop below, so the pipeline's callback has nothing to do.
    pipeline(Readable.from(this.stored.stream(), { highWaterMark: 1 }), gunzip, () => {});
    let total = 0;
    try {
      for await (const piece of gunzip as AsyncIterable<Buffer>) {
        if ((total += piece.length) > limit) {
          const cause = `it unpacks to more than ${showBytes(limit)}, the limit for a gzip file of its size.`;
          throw problemAt(path, `${cause} Unpack it first.`);
        }
        for (let at = 0; at < piece.length; at += CHUNK_BYTES) {
          yield { bytes: piece.subarray(at, at + CHUNK_BYTES), done: gunzip.bytesWritten / size };
        }
      }
    } catch (error) {
      if (error instanceof UserError || (error as NodeJS.ErrnoException).syscall) {
        throw unreadable(path, error);
      }
      throw problemAt(path, `the gzip file is damaged or cut off (${messageOf(error)}).`);
    }
  }
}
