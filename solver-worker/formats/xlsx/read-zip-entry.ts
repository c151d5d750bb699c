import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';

const STORED = 0;
const GZIP_HEADER = Buffer.from('1f8b0800000000000003', 'hex');
const CHUNK_BYTES = 64 * 1024;

/**
 * The unpacked bytes of an entry. yauzl's own streams check no checksum, so a damaged digit could
 * pass, and they crash when abandoned. Dressed as gzip, the entry is checked by zlib instead.
 */
export async function* readZipEntry(
  path: string,
  zip: ZipFile,
  entry: Entry,
): AsyncGenerator<Buffer> {
  if (entry.isEncrypted()) throw new Error('it is encrypted');
  if (entry.compressedSize === 0) return;
  const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
  const packed = () => createReadStream(path, { start, end: start + entry.compressedSize - 1 });
  async function* asGzip() {
    const trailer = Buffer.alloc(8);
    trailer.writeUInt32LE(entry.crc32, 0);
    trailer.writeUInt32LE(entry.uncompressedSize % 2 ** 32, 4);
    yield GZIP_HEADER;
    yield* packed();
    yield trailer;
  }
  // A failure also ends the loop below, so the pipeline's callback has nothing to do.
  const unpacked =
    entry.compressionMethod === STORED
      ? packed()
      : pipeline(
          Readable.from(asGzip(), { highWaterMark: 1 }),
          createGunzip({ chunkSize: CHUNK_BYTES }),
          () => {},
        );

  let size = 0;
  for await (const chunk of unpacked) {
    size += chunk.length;
    if (size > entry.uncompressedSize)
      throw new Error(`${entry.fileName} is larger than it claims`);
    yield chunk;
  }
}
