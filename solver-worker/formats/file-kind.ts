import { readEdge, type TextOptions } from './input/text-file';
import { looksLikeInstanceText } from './text/peek';

export type FileKind = 'instance-text' | 'other-text' | 'zip' | 'parquet' | 'old-office' | 'binary';

const HEAD_BYTES = 8 * 1024;
/** Enough for a few client lines at the most products. */
const LONG_HEAD_BYTES = 512 * 1024;
const LINES_WANTED = 5;
const MOST_STRAY_ZEROS = 8;

const SIGNATURES: [string, FileKind][] = [
  ['504b0304', 'zip'],
  ['504b0506', 'zip'],
  ['d0cf11e0', 'old-office'],
  [Buffer.from('PAR1').toString('hex'), 'parquet'],
  [Buffer.from('PARE').toString('hex'), 'parquet'],
  [Buffer.from('%PDF').toString('hex'), 'binary'],
  // 7-Zip, RAR, xz, Zstandard, Avro and PNG, whose small files may have too few zeros to tell.
  ...['377abcaf', '52617221', 'fd377a58', '28b52ffd', '4f626a01', '89504e47'].map(
    (signature): [string, FileKind] => [signature, 'binary'],
  ),
];

/** What a file is, by its content (unpacked, if it is gzip), and its first lines. */
export async function sniff(
  path: string,
  options?: TextOptions,
): Promise<{ kind: FileKind; head: string[] }> {
  let edge = await readEdge(path, 'start', HEAD_BYTES, options);
  const signed = SIGNATURES.find(([signature]) => signature === edge.signature)?.[1];
  // A header may well start with PARENT, but no text has a control character next.
  const isText = signed === 'parquet' && /^PAR.[ -~]/.test(edge.lines[0] ?? '');
  if (signed && !isText) return { kind: edge.isPacked ? 'binary' : signed, head: [] };
  if (edge.lines.length < LINES_WANTED && !edge.reachesEnd) {
    edge = await readEdge(path, 'start', LONG_HEAD_BYTES, options);
  }
  const head = edge.lines;
  if (looksLikeInstanceText(head)) return { kind: 'instance-text', head };
  const isBinary =
    head.join('').split('\0').length > MOST_STRAY_ZEROS || /^BZh\d1AY&SY/.test(head[0] ?? '');
  return { kind: isBinary ? (signed ?? 'binary') : 'other-text', head };
}
