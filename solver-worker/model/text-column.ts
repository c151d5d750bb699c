import { sharedInt32, sharedUint8 } from './shared-array';

/** Many strings as shared UTF-8, so that a million client IDs cross threads without a copy. */
export interface TextColumn {
  readonly bytes: Uint8Array;
  /** Text `i` is `bytes[starts[i]..starts[i + 1]]`. */
  readonly starts: Int32Array;
}

export function packTexts(texts: readonly string[]): TextColumn {
  const starts = sharedInt32(texts.length + 1);
  texts.forEach((text, index) => (starts[index + 1] = starts[index] + Buffer.byteLength(text)));
  const bytes = sharedUint8(starts[texts.length]);
  const writer = Buffer.from(bytes.buffer);
  texts.forEach((text, index) => writer.write(text, starts[index]));
  return { bytes, starts };
}

export function textAt({ bytes, starts }: TextColumn, index: number): string {
  return Buffer.from(bytes.buffer, starts[index], starts[index + 1] - starts[index]).toString();
}
