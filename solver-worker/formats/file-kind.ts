import { readEdge, type TextOptions } from './input/text-file';
import { looksLikeInstanceText } from './text/peek';

export type FileKind = 'instance-text' | 'other-text' | 'zip' | 'old-office' | 'binary';

const HEAD_BYTES = 8 * 1024;
/** Enough for a few client lines at the most products. */
const LONG_HEAD_BYTES = 512 * 1024;
const LINES_WANTED = 5;
const MOST_STRAY_ZEROS = 8;

const SIGNATURES: [string, FileKind][] = [
  ['504b0304', 'zip'],
  ['504b0506', 'zip'],
  ['d0cf11e0', 'old-office'],
  [Buffer.from('%PDF').toString('hex'), 'binary'],
];

/** What a file is, by its content, and its first lines. */
export async function sniff(
  path: string,
  options?: TextOptions,
): Promise<{ kind: FileKind; head: string[] }> {
  let edge = await readEdge(path, 'start', HEAD_BYTES, options);
  const signed = SIGNATURES.find(([signature]) => signature === edge.signature);
  if (signed) return { kind: signed[1], head: [] };
  if (edge.lines.length < LINES_WANTED && edge.size > HEAD_BYTES) {
    edge = await readEdge(path, 'start', LONG_HEAD_BYTES, options);
  }
  const head = edge.lines;
  if (looksLikeInstanceText(head)) return { kind: 'instance-text', head };
  const isBinary = head.join('').split('\0').length > MOST_STRAY_ZEROS;
  return { kind: isBinary ? 'binary' : 'other-text', head };
}
