import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { createGunzip } from 'node:zlib';
import type { Entry } from 'yauzl';

/** An archive's path on the disk, or its bytes. */
export type ZipSource = string | Buffer;

const [STORED, DEFLATED] = [0, 8];
const GZIP_HEADER = Buffer.from('1f8b0800000000000003', 'hex');
const LAST_STORED_BLOCK = Buffer.from('010000ffff', 'hex');
const LOCAL_HEADER = { bytes: 30, nameLengthAt: 26, extraLengthAt: 28 };
/** The most that one stored block of deflate holds. */
const BLOCK_BYTES = 0xffff;

export const hasKnownMethod = (entry: Entry) =>
  [STORED, DEFLATED].includes(entry.compressionMethod);

/**
 * The unpacked bytes of an entry. yauzl's own streams check no checksum, so a damaged digit could
 * pass, and they crash when abandoned. Dressed as gzip, the entry is checked by zlib instead.
 */
export async function* readZipEntry(source: ZipSource, entry: Entry): AsyncGenerator<Buffer> {
  if (entry.isEncrypted()) throw new Error('it is encrypted');
  if (entry.compressedSize === 0) return;
  let size = 0;
  // A failure also ends the loop, so the pipeline's callback has nothing to do.
  for await (const chunk of pipeline(
    Readable.from(asGzip(source, entry), { highWaterMark: 1 }),
    createGunzip({ chunkSize: BLOCK_BYTES + 1 }),
    () => {},
  )) {
    size += chunk.length;
    if (size > entry.uncompressedSize)
      throw new Error(`${entry.fileName} is larger than it claims`);
    yield chunk;
  }
}

async function* asGzip(source: ZipSource, entry: Entry): AsyncGenerator<Buffer> {
  const { bytes, nameLengthAt, extraLengthAt } = LOCAL_HEADER;
  const at = entry.relativeOffsetOfLocalHeader;
  const local = await buffer(range(source, at, bytes));
  const start = at + bytes + local.readUInt16LE(nameLengthAt) + local.readUInt16LE(extraLengthAt);
  const isStored = entry.compressionMethod === STORED;
  yield GZIP_HEADER;
  for await (const chunk of range(source, start, entry.compressedSize)) {
    const [low, high] = [chunk.length & 0xff, chunk.length >> 8];
    if (isStored) yield Buffer.of(0, low, high, ~low, ~high);
    yield chunk;
  }
  if (isStored) yield LAST_STORED_BLOCK;
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(entry.crc32, 0);
  trailer.writeUInt32LE(entry.uncompressedSize % 2 ** 32, 4);
  yield trailer;
}

async function* range(source: ZipSource, start: number, length: number): AsyncGenerator<Buffer> {
  const end = start + length;
  if (typeof source === 'string') {
    return yield* createReadStream(source, { start, end: end - 1, highWaterMark: BLOCK_BYTES });
  }
  for (let at = start; at < Math.min(end, source.length); at += BLOCK_BYTES) {
    yield source.subarray(at, Math.min(end, at + BLOCK_BYTES));
  }
}
