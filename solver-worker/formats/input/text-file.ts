// The one place where text files are read, whatever their encoding and line ends.
import { open, type FileHandle } from 'node:fs/promises';
import { checkpoint, type Watch } from '../../model/watch';
import { LIMITS, showBytes } from '../limits';
import { decodeText, requireKnownEncoding, transcoderFor } from './encoding';
import { orUnreadable, problemAt } from './problems';

export const LINE_FEED = 10;
export const CARRIAGE_RETURN = 13;
const CHUNK_BYTES = 128 * 1024;
/** An unfinished line, and a chunk that has grown by transcoding. */
const PENDING_BYTES = LIMITS.rowBytes + 4 * CHUNK_BYTES;
const ENCODING_SAMPLE_BYTES = 512;

export interface TextOptions extends Watch {
  readonly encoding?: string;
}

async function readAt(path: string, file: FileHandle, position: number, into: Buffer) {
  const { bytesRead } = await orUnreadable(path, file.read(into, 0, into.length, position));
  return into.subarray(0, bytesRead);
}

/**
 * The file in blocks of whole lines, for `linesOf`. Every block ends with a line end, and lasts
 * only until the next is asked for: the memory is reused.
 */
export async function* readLineBlocks(path: string, options: TextOptions): AsyncGenerator<Buffer> {
  const file = await orUnreadable(path, open(path));
  try {
    const { size } = await file.stat();
    const [chunks, pending] = [Buffer.alloc(CHUNK_BYTES), Buffer.allocUnsafe(PENDING_BYTES)];
    let chunk = await readAt(path, file, 0, chunks);
    const transcode = transcoderFor(chunk, options.encoding);
    let length = 0;
    for (let position = 0; chunk.length > 0;) {
      checkpoint(options, position / size);
      length += transcode(chunk).copy(pending, length);
      position += chunk.length;
      // The disk fetches the next chunk while the caller works. A failure waits for the await.
      const next = readAt(path, file, position, chunks);
      next.catch(() => {});
      const end = endOfWholeLines(pending.subarray(0, length));
      if (end > 0) yield pending.subarray(0, end);
      length = pending.copy(pending, 0, end, length);
      if (length > LIMITS.rowBytes) {
        throw problemAt(path, `a line is longer than the limit of ${showBytes(LIMITS.rowBytes)}.`);
      }
      chunk = await next;
    }
    pending[length] = LINE_FEED;
    if (length > 0) yield pending.subarray(0, length + 1);
  } finally {
    await file.close();
  }
}

function endOfWholeLines(bytes: Buffer): number {
  // A carriage return at the very end may be the first half of a Windows line end.
  return bytes.lastIndexOf(LINE_FEED) + 1 || bytes.subarray(0, -1).lastIndexOf(CARRIAGE_RETURN) + 1;
}

/** The lines of a block, without byte-order marks or the end-of-file mark of DOS. */
export function linesOf(block: Buffer): string[] {
  const text = decodeText(block).replaceAll('\uFEFF', '').replaceAll('\x1a', '');
  const lines = text.includes('\r') ? text.split(/\r\n|\r|\n/) : text.split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** The file's lines, a batch at a time. */
export async function* readLines(
  path: string,
  options: TextOptions = {},
): AsyncGenerator<string[]> {
  for await (const block of readLineBlocks(path, options)) {
    requireKnownEncoding(path, block);
    yield linesOf(block);
  }
}

/** The whole lines within about `bytes` of the file's start or end, and its first bytes in hex. */
export async function readEdge(
  path: string,
  edge: 'start' | 'end',
  bytes: number,
  { encoding }: TextOptions = {},
): Promise<{ lines: string[]; size: number; signature: string }> {
  const file = await orUnreadable(path, open(path));
  try {
    const { size } = await file.stat();
    // A multiple of four keeps wide characters whole.
    const from = edge === 'start' ? 0 : Math.max(0, Math.floor((size - bytes) / 4) * 4);
    const chunk = await readAt(path, file, from, Buffer.alloc(Math.min(size, bytes + 4)));
    const head =
      from === 0 ? chunk : await readAt(path, file, 0, Buffer.alloc(ENCODING_SAMPLE_BYTES));
    const text = transcoderFor(head, encoding)(chunk);
    const reachesEnd = from + chunk.length >= size;
    const lines = linesOf(reachesEnd ? text : text.subarray(0, endOfWholeLines(text)));
    return {
      lines: from === 0 ? lines : lines.slice(1),
      size,
      signature: head.toString('hex', 0, 4),
    };
  } finally {
    await file.close();
  }
}
