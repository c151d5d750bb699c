// Tells from its bytes that an ID is of none of a mailing's clients, in any spelling that the matcher
// forgives. It is a Bloom filter with one hash (Bloom, CACM 13, 1970), small enough to stay in cache.
import { END_OF_TEXT } from '../formats/tables/cell-batch';
import type { CellBatch } from '../formats/tables/table';
import { looseId } from '../model/matching';
import { textAt, type TextColumn } from '../model/text-column';

/** Enums, since only their values are written into the bundled loops. */
const enum Hash {
  Bits = 23,
  /** The bit of the IDs that cannot be ruled out. */
  AlwaysSet = 0,
  Golden = -0x61c8864f,
}
const enum Code {
  Dash = 45,
  Zero = 48,
  Nine = 57,
  Underscore = 95,
  SmallA = 97,
  SmallZ = 122,
  ToSmall = 32,
}
/** The matcher also knows a Salesforce ID by its first characters. */
const SALESFORCE = { long: 18, short: 15 };

export class IdSieve {
  private readonly bits = new Int32Array(2 ** Hash.Bits / 32);

  constructor(ids: TextColumn) {
    this.bits[0] = 1 << Hash.AlwaysSet;
    for (let client = 0; client < ids.starts.length - 1; client++) {
      const id = textAt(ids, client);
      this.add(looseId(id));
      if (id.length === SALESFORCE.long) this.add(id.slice(0, SALESFORCE.short));
    }
  }

  /** Per row of the batch: 0 if its cell in `column` is certainly none of the IDs. */
  sift(batch: CellBatch, column: number): Int32Array {
    const { start, end, capacity, numbers, codes, bytes } = batch;
    const { bits } = this;
    const passes = new Int32Array(end).fill(Hash.AlwaysSet);
    for (let row = start, cell = column * capacity + start; row < end; row++, cell++) {
      const number = numbers[cell];
      // The digits of a whole number hash to that very number.
      if (number >= 0 && number < 1e15 && Number.isInteger(number)) passes[row] = bitOf(number | 0);
      else if (bytes && codes[cell] < 0 && Number.isNaN(number))
        passes[row] = bitOfText(bytes, ~codes[cell]);
    }
    // Without a branch between them, the processor waits for many of these reads at once.
    for (let row = start; row < end; row++)
      passes[row] = (bits[passes[row] >>> 5] >>> (passes[row] & 31)) & 1;
    return passes;
  }

  private add(id: string): void {
    let hash = 0;
    for (let at = 0; at < id.length; at++) hash = withCharacter(hash, id.charCodeAt(at));
    const bit = bitOf(hash);
    this.bits[bit >>> 5] |= 1 << (bit & 31);
  }
}

/** Only an ID of letters, digits, dashes and underscores can be ruled out. */
function bitOfText(bytes: Uint8Array, start: number): number {
  const end = END_OF_TEXT;
  let hash = 0;
  let at = start;
  for (let byte = bytes[at]; byte !== end; byte = bytes[++at]) {
    if (!isPlain(byte)) return Hash.AlwaysSet;
    hash = withCharacter(hash, byte);
  }
  return at - start === SALESFORCE.long ? Hash.AlwaysSet : bitOf(hash);
}

const bitOf = (hash: number) => Math.imul(hash, Hash.Golden) >>> (32 - Hash.Bits);

function isPlain(code: number): boolean {
  return (
    (code >= Code.Zero && code <= Code.Nine) ||
    ((code | Code.ToSmall) >= Code.SmallA && (code | Code.ToSmall) <= Code.SmallZ) ||
    code === Code.Dash ||
    code === Code.Underscore
  );
}

/** Leading zeros, dashes and the case of letters make no difference. */
function withCharacter(hash: number, code: number): number {
  if (code >= Code.Zero && code <= Code.Nine) return (Math.imul(hash, 10) + code - Code.Zero) | 0;
  return code === Code.Dash ? hash : Math.imul(hash + (code | Code.ToSmall), Hash.Golden);
}
