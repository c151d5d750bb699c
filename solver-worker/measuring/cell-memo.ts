// Remembers what each distinct cell of a column stands for, such as which client. Among ten million
// sales, nearly every cell is then neither decoded nor matched again.
import type { Cell } from '../formats/input/cell';
import { cellAt, END_OF_TEXT } from '../formats/tables/cell-batch';
import type { CellBatch } from '../formats/tables/table';
import type { IdSieve } from './id-sieve';

/** The answer for a cell that stands for nothing. */
export const NONE = -1;

/** A slot holds two hashes and the answer. No hash is 0, which marks an empty slot. */
const SLOT = 3;
const FIRST_SLOTS = 1 << 10;
/** About 100 MB. Further cells are worked out each time. */
const MOST_SLOTS = 1 << 23;
/** Enums, since only their values are written into the bundled loops. */
const enum Hash {
  FnvOffset = -0x7ee3623b,
  FnvPrime = 0x01000193,
  Golden = -0x61c8864f,
  /** These two stand in place of a first hash, all of which are odd. */
  NotRemembered = 0,
  SievedOut = 2,
}
const enum Byte {
  Space = 32,
  Colon = 58,
  LetterT = 84,
}
const SHORTEST_DATE = 8;

interface MemoOptions {
  /** The times of one date are one cell. */
  readonly ignoresTime?: boolean;
  /** What it excludes is `NONE`. */
  readonly sieve?: IdSieve;
}

export class CellMemo {
  /** Open addressing by 63 bits of hash, in which two of ten million cells next to never meet. */
  private slots = new Int32Array(SLOT * FIRST_SLOTS);
  private count = 0;
  /** Kept only so that the reads of `prefetch` are not optimised away. */
  prefetched = 0;
  /** Per row of the batch: the hashes of its cell. */
  private first = new Int32Array(0);
  private second = new Int32Array(0);

  /** `answerTo` gives a whole number. */
  constructor(
    private readonly column: number,
    private readonly answerTo: (cell: Cell | undefined) => number,
    private readonly options: MemoOptions = {},
  ) {}

  /** Comes before `at` is asked about a batch's rows. */
  take(batch: CellBatch): void {
    const { start, end, width, capacity, numbers, codes, bytes, odd } = batch;
    if (end > this.first.length) [this.first, this.second] = [0, 1].map(() => new Int32Array(end));
    this.first.fill(Hash.NotRemembered);
    if (this.column >= width) return;
    const passes = this.options.sieve?.sift(batch, this.column);
    const hasOdd = odd.size > 0;
    // A text that repeats within the batch has one code, and takes the hashes of its first row.
    const rowOfCode = new Int32Array(batch.texts.length).fill(-1);
    for (let row = start, cell = this.column * capacity + start; row < end; row++, cell++) {
      if (hasOdd && odd.has(row)) continue;
      const number = numbers[cell];
      const code = codes[cell];
      if (passes?.[row] === 0) this.first[row] = Hash.SievedOut;
      else if (!Number.isNaN(number)) {
        if (!Number.isSafeInteger(number)) continue;
        this.first[row] = 1 + 2 * Math.floor(number / 2 ** 32);
        this.second[row] = Math.imul(number | 0, Hash.Golden);
      } else if (bytes && code < 0) {
        this.hashBytes(row, bytes, ~code);
      } else if (rowOfCode[code] < 0) {
        this.hashText((rowOfCode[code] = row), batch.texts[code]);
      } else {
        this.first[row] = this.first[rowOfCode[code]];
        this.second[row] = this.second[rowOfCode[code]];
      }
    }
    if (this.count > FIRST_SLOTS) this.prefetch(start, end);
  }

  at(batch: CellBatch, row: number): number {
    const first = this.first[row];
    if (first === Hash.SievedOut) return NONE;
    if (first === Hash.NotRemembered) return this.answerTo(cellIn(batch, row, this.column));
    const second = this.second[row];
    const slot = slotOf(this.slots, first, second);
    if (this.slots[slot] !== 0) return this.slots[slot + 2];
    const answer = this.answerTo(cellAt(batch, row, this.column));
    if (2 * this.count < MOST_SLOTS) this.remember(slot, first, second, answer);
    return answer;
  }

  /** Reads each row's slot in a loop without branches, in which the cache misses overlap. */
  private prefetch(start: number, end: number): void {
    const { slots, first, second } = this;
    const mask = slots.length / SLOT - 1;
    let read = 0;
    for (let row = start; row < end; row++)
      read ^= slots[SLOT * (spread(second[row]) & mask) * (first[row] & 1)];
    this.prefetched = read;
  }

  private hashBytes(row: number, bytes: Uint8Array, start: number): void {
    const { ignoresTime } = this.options;
    let first: number = Hash.FnvOffset;
    let second: number = Hash.Golden;
    for (let at = start, byte = bytes[at]; byte !== END_OF_TEXT; byte = bytes[++at]) {
      const mayStartTime = ignoresTime && (byte === Byte.Space || byte === Byte.LetterT);
      if (mayStartTime && at - start >= SHORTEST_DATE && bytes[at + 3] === Byte.Colon) break;
      first = Math.imul(first ^ byte, Hash.FnvPrime);
      second = Math.imul(((second << 13) | (second >>> 19)) ^ byte, Hash.Golden);
    }
    this.first[row] = first | 1;
    this.second[row] = second;
  }

  private hashText(row: number, cell: Cell): void {
    if (typeof cell !== 'string') return;
    let first: number = Hash.FnvOffset;
    let second: number = Hash.Golden;
    for (let at = 0; at < cell.length; at++) {
      const code = cell.charCodeAt(at);
      first = Math.imul(first ^ code, Hash.FnvPrime);
      second = Math.imul(((second << 13) | (second >>> 19)) ^ code, Hash.Golden);
    }
    this.first[row] = first | 1;
    this.second[row] = second;
  }

  private remember(slot: number, first: number, second: number, answer: number): void {
    const old = this.slots;
    fill(old, slot, first, second, answer);
    if (2 * SLOT * ++this.count <= old.length) return;
    const slots = (this.slots = new Int32Array(2 * old.length));
    for (let at = 0; at < old.length; at += SLOT) {
      if (old[at] !== 0)
        fill(slots, slotOf(slots, old[at], old[at + 1]), old[at], old[at + 1], old[at + 2]);
    }
  }
}

/** Of any row, also one that is not in the batch's columns. */
export function cellIn(batch: CellBatch, row: number, column: number): Cell | undefined {
  const odd = batch.odd.size > 0 ? batch.odd.get(row) : undefined;
  return odd ? odd[column] : column < batch.width ? cellAt(batch, row, column) : undefined;
}

const spread = (hash: number) => hash ^ (hash >>> 15);

/** The slot that has these hashes, or else the empty one where they belong. */
function slotOf(slots: Int32Array, first: number, second: number): number {
  const mask = slots.length / SLOT - 1;
  for (let place = spread(second) & mask; ; place = (place + 1) & mask) {
    const slot = SLOT * place;
    if (slots[slot] === 0 || (slots[slot] === first && slots[slot + 1] === second)) return slot;
  }
}

function fill(slots: Int32Array, slot: number, first: number, second: number, answer: number) {
  slots[slot] = first;
  slots[slot + 1] = second;
  slots[slot + 2] = answer;
}
