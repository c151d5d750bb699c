// A file's bytes in chunks, unpacked on the way if it is gzip.
import { createReadStream } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { messageOf, UserError } from '../../model/errors';
import { showBytes } from '../limits';
import { orUnreadable, problemAt, unreadable } from './problems';
import { mostUnpackedBytes } from './unpacking';

export const CHUNK_BYTES = 128 * 1024;
const GZIP_SIGNATURE = '1f8b08';

export interface Chunk {
  /** They last only until the next chunk is asked for: the memory is reused. */
  readonly bytes: Buffer;
  /** The share of the file that came before. */
  readonly done: number;
}

export class FileBytes {
  private constructor(
    private readonly path: string,
    private readonly file: FileHandle,
    /** On the disk. */
    readonly size: number,
    readonly isPacked: boolean,
  ) {}

  static async open(path: string): Promise<FileBytes> {
    const file = await orUnreadable(path, open(path));
    try {
      const { size } = await file.stat();
      const { buffer } = await file.read(Buffer.alloc(3), 0, 3, 0);
      return new FileBytes(path, file, size, buffer.toString('hex') === GZIP_SIGNATURE);
    } catch (error) {
      await file.close();
      throw unreadable(path, error);
    }
  }

  close(): Promise<void> {
    return this.file.close();
  }

  /** As they lie on the disk. Fewer than `into` holds where the file ends. */
  async readAt(position: number, into: Buffer): Promise<Buffer> {
    const reading = this.file.read(into, 0, into.length, position);
    return into.subarray(0, (await orUnreadable(this.path, reading)).bytesRead);
  }

  /** The first bytes, unpacked. */
  async head(length: number): Promise<Buffer> {
    if (!this.isPacked) return this.readAt(0, Buffer.alloc(Math.min(length, this.size)));
    let head = Buffer.alloc(0);
    for await (const { bytes } of this.unpacked()) {
      head = Buffer.concat([head, bytes]);
      if (head.length >= length) break;
    }
    return head.subarray(0, length);
  }

  chunks(): AsyncGenerator<Chunk> {
    return this.isPacked ? this.unpacked() : this.plain();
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
    pipeline(createReadStream(path), gunzip, () => {});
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
