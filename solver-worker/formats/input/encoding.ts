import { isUtf8 } from 'node:buffer';
import { UserError } from '../../model/errors';
import { problemAt, quote } from './problems';

/** Bytes 0x80 to 0x9F. Some Node releases decode "windows-1252" as Latin-1, which lacks them. */
const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
/** Accents and punctuation in UTF-8. As Windows-1252 they would be pairs that nobody writes. */
const COMMON_UTF8 = /[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}|\xef\xbb\xbf/g;
/** Cyrillic, Greek and Asian text read as Western gives runs of accents, or ƒ before each kana. */
const GARBLED = /[\xa1-\xffƒ†‡ˆ‰ŠŒŽšœžŸ]{4,}|(?:ƒ.){2,}/;

/** Turns a file's successive chunks into bytes in which ASCII characters are themselves. */
export type Transcoder = (chunk: Buffer) => Buffer;

/** Chooses by the file's first bytes: a byte-order mark, or the zeros that wide ASCII has. */
export function transcoderFor(head: Buffer, label?: string): Transcoder {
  const wide = wideEncodingOf(head);
  if (wide === 'utf-32le' || wide === 'utf-32be') {
    // Unpacking may cut a chunk in the middle of a character.
    let rest = Buffer.alloc(0);
    return (chunk) => {
      const bytes = Buffer.concat([rest, chunk]);
      rest = bytes.subarray(bytes.length - (bytes.length % 4));
      return fromUtf32(bytes, wide);
    };
  }
  const marked = head.toString('hex', 0, 3) === 'efbbbf';
  const encoding = wide ?? (marked ? undefined : label);
  if (encoding === undefined) return (chunk) => chunk;
  const decoder = decoderFor(encoding);
  if (decoder.encoding === 'windows-1252')
    return (chunk) => Buffer.from(withExtras(chunk.toString('latin1')));
  return (chunk) => Buffer.from(decoder.decode(chunk, { stream: true }));
}

/** Reads transcoded bytes as UTF-8 and, where they cannot be that, as Windows-1252. */
export function decodeText(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  // Files that were joined or edited may hold both.
  const repair = (text: string) => Buffer.from(text, 'latin1').toString();
  return bytes
    .toString('latin1')
    .replace(/[^\r\n]+/g, (line) =>
      isUtf8(Buffer.from(line, 'latin1'))
        ? repair(line)
        : withExtras(line.replace(COMMON_UTF8, repair)),
    );
}

/** Refuses text in another code page, which would otherwise turn IDs and names into nonsense. */
export function requireKnownEncoding(path: string, bytes: Buffer): void {
  const garbled = isUtf8(bytes) ? undefined : GARBLED.exec(decodeText(bytes))?.[0];
  if (garbled === undefined) return;
  throw problemAt(
    path,
    `the encoding is ambiguous: it is not Unicode, and Windows-1252 gives ${quote(garbled)}. Save ` +
      'the file as UTF-8.',
    { kind: 'encoding' },
  );
}

function wideEncodingOf(head: Buffer) {
  const start = head.toString('hex', 0, 4);
  if (/^(fffe|(?!00)..00)0000/.test(start)) return 'utf-32le';
  if (/^0000(feff|00(?!00))/.test(start)) return 'utf-32be';
  if (start.startsWith('fffe')) return 'utf-16le';
  if (start.startsWith('feff')) return 'utf-16be';
  const zeros = [0, 0];
  const sample = head.subarray(0, 512);
  sample.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  const [even, odd] = zeros.map((count) => count > sample.length / 8);
  if (even === odd) return null;
  return odd ? 'utf-16le' : 'utf-16be';
}

function decoderFor(label: string) {
  try {
    return new TextDecoder(label);
  } catch {
    throw new UserError(`"${label}" is not a known encoding. Examples: windows-1250, shift_jis.`);
  }
}

function withExtras(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (extra) => WINDOWS_1252_EXTRAS[extra.charCodeAt(0) - 0x80]);
}

function fromUtf32(chunk: Buffer, encoding: 'utf-32le' | 'utf-32be'): Buffer {
  let text = '';
  for (let at = 0; at + 4 <= chunk.length; at += 4) {
    const code = encoding === 'utf-32le' ? chunk.readUInt32LE(at) : chunk.readUInt32BE(at);
    text += String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
  }
  return Buffer.from(text);
}
