// The one place where text files are read, whatever their encoding and line ends.
import { isUtf8 } from 'node:buffer';
import { checkpoint, type Watch } from '../../model/watch';
import { LIMITS, showBytes } from '../limits';
import { decodeText, requireKnownEncoding, transcoderFor, type Transcoder } from './encoding';
import { CHUNK_BYTES, FileBytes } from './file-bytes';
import { problemAt } from './problems';

export const LINE_FEED = 10;
export const CARRIAGE_RETURN = 13;
/** An unfinished line, and a chunk that has grown by transcoding. */
const PENDING_BYTES = LIMITS.rowBytes + 4 * CHUNK_BYTES;
const END_OF_FILE = 0x1a;
const ENCODING_SAMPLE_BYTES = 512;

export interface TextOptions extends Watch {
  readonly encoding?: string;
}

/**
 * The file in blocks of whole lines, for `linesOf`. Every block ends with a line end, and lasts
 * only until the next is asked for: the memory is reused.
 */
export async function* readLineBlocks(path: string, options: TextOptions): AsyncGenerator<Buffer> {
  const file = await FileBytes.open(path);
  try {
    const pending = Buffer.allocUnsafe(PENDING_BYTES);
    let transcode: Transcoder | undefined;
    let length = 0;
    for await (const { bytes, done } of file.chunks()) {
      checkpoint(options, done);
      transcode ??= transcoderFor(bytes, options.encoding);
      length += transcode(bytes).copy(pending, length);
      const end = endOfWholeLines(pending.subarray(0, length));
      if (end > 0) yield pending.subarray(0, end);
      length = pending.copy(pending, 0, end, length);
      if (length > LIMITS.rowBytes) {
        throw problemAt(path, `a line is longer than the limit of ${showBytes(LIMITS.rowBytes)}.`);
      }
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

/** Without byte-order marks or the end-of-file mark of DOS. */
const textOfBlock = (block: Buffer) =>
  decodeText(block).replaceAll('\uFEFF', '').replaceAll('\x1a', '');

export function linesOf(block: Buffer): string[] {
  return linesIn(textOfBlock(block));
}

function linesIn(text: string): string[] {
  const lines = text.includes('\r') ? text.split(/\r\n|\r|\n/) : text.split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** As `readLineBlocks`, but in sound UTF-8 and without the marks that `linesOf` drops. */
export async function* readUtf8Blocks(path: string, options: TextOptions): AsyncGenerator<Buffer> {
  for await (const block of readLineBlocks(path, options)) {
    if (isUtf8(block) && !block.includes('\uFEFF') && !block.includes(END_OF_FILE)) {
      yield block;
    } else {
      requireKnownEncoding(path, block);
      yield Buffer.from(textOfBlock(block));
    }
  }
}

/** The file's lines, a batch at a time. */
export async function* readLines(
  path: string,
  options: TextOptions = {},
): AsyncGenerator<string[]> {
  for await (const block of readUtf8Blocks(path, options)) yield linesIn(block.toString());
}

/** The file's first bytes as text, or all of it, however long its lines are. */
export async function readText(
  path: string,
  options: TextOptions,
  bytes?: number,
): Promise<string> {
  const file = await FileBytes.open(path);
  try {
    const pieces: Buffer[] = [];
    let transcode: Transcoder | undefined;
    let length = 0;
    for await (const chunk of file.chunks()) {
      checkpoint(options, chunk.done);
      transcode ??= transcoderFor(chunk.bytes, options.encoding);
      pieces.push(Buffer.from(transcode(chunk.bytes.subarray(0, bytes))));
      length += chunk.bytes.length;
      if (length >= (bytes ?? Infinity)) break;
      if (length > LIMITS.heldBytes) {
        throw problemAt(path, `it is larger than the limit of ${showBytes(LIMITS.heldBytes)}.`);
      }
    }
    return textOfBlock(Buffer.concat(pieces));
  } finally {
    await file.close();
  }
}

export interface Edge {
  readonly lines: string[];
  /** Of the whole file on the disk. */
  readonly size: number;
  readonly isPacked: boolean;
  readonly reachesEnd: boolean;
  /** The file's first bytes in hex. */
  readonly signature: string;
}

/** The whole lines within about `bytes` of the file's start or end. Gzip shows none at its end. */
export async function readEdge(
  path: string,
  edge: 'start' | 'end',
  bytes: number,
  { encoding }: TextOptions = {},
): Promise<Edge> {
  const file = await FileBytes.open(path);
  try {
    const { size, isPacked } = file;
    // A multiple of four keeps wide characters whole.
    const from = edge === 'start' ? 0 : Math.max(0, Math.floor((size - bytes) / 4) * 4);
    const head = await file.head(from === 0 ? bytes + 4 : ENCODING_SAMPLE_BYTES);
    const facts = { size, isPacked, signature: head.toString('hex', 0, 4) };
    if (isPacked && edge === 'end') return { ...facts, lines: [], reachesEnd: false };
    const chunk = from === 0 ? head : await file.readAt(from, Buffer.alloc(bytes + 4));
    const text = transcoderFor(head, encoding)(chunk);
    const reachesEnd = isPacked ? chunk.length < bytes + 4 : from + chunk.length >= size;
    const lines = linesOf(reachesEnd ? text : text.subarray(0, endOfWholeLines(text)));
    return { ...facts, lines: from === 0 ? lines : lines.slice(1), reachesEnd };
  } finally {
    await file.close();
  }
}
