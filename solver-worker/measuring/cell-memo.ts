// Remembers what each distinct cell of a column stands for, such as which client. Among ten million
// sales, nearly every cell is then neither decoded nor matched again.
import type { Cell } from '../formats/input/cell';
import { cellAt, END_OF_TEXT, type CellBatch } from '../formats/tables/cell-batch';

/** A slot holds two hashes and the answer. No hash is 0, which marks an empty slot. */
const SLOT = 3;
const FIRST_SLOTS = 1 << 10;
/** About 100 MB. Further cells are worked out each time. */
const MOST_SLOTS = 1 << 23;
const [FNV_OFFSET, FNV_PRIME, GOLDEN] = [0x811c9dc5 | 0, 0x01000193, 0x9e3779b1 | 0];
const [SPACE, LETTER_T, COLON] = [32, 84, 58];
const SHORTEST_DATE = 8;

export class CellMemo {
  /** Open addressing by 63 bits of hash, in which two of ten million cells next to never meet. */
  private slots = new Int32Array(SLOT * FIRST_SLOTS);
  private count = 0;
  /** Per row of the batch. A first hash of 0 stands for a cell that is not remembered. */
  private first = new Int32Array(0);
  private second = new Int32Array(0);

  /** `answerTo` gives a whole number. With `ignoresTime`, the times of one date are one cell. */
  constructor(
    private readonly column: number,
    private readonly answerTo: (cell: Cell | undefined) => number,
    private readonly ignoresTime = false,
  ) {}

  /** Comes before `at` is asked about a batch's rows. */
  take(batch: CellBatch): void {
    const { start, end, width, capacity, numbers, codes, bytes, odd } = batch;
    if (end > this.first.length) [this.first, this.second] = [0, 1].map(() => new Int32Array(end));
    this.first.fill(0);
    if (this.column >= width) return;
    for (let row = start, cell = this.column * capacity + start; row < end; row++, cell++) {
      if (odd.size > 0 && odd.has(row)) continue;
      const number = numbers[cell];
      if (Number.isSafeInteger(number)) {
        this.first[row] = 1 + 2 * Math.floor(number / 2 ** 32);
        this.second[row] = Math.imul(number | 0, GOLDEN);
      } else if (bytes && Number.isNaN(number) && codes[cell] < 0) {
        this.hashBytes(row, bytes, ~codes[cell]);
      } else this.hashText(row, cellAt(batch, row, this.column));
    }
  }

  at(batch: CellBatch, row: number): number {
    const first = this.first[row];
    if (first === 0) return this.answerTo(cellIn(batch, row, this.column));
    const second = this.second[row];
    const slot = slotOf(this.slots, first, second);
    if (this.slots[slot] !== 0) return this.slots[slot + 2];
    const answer = this.answerTo(cellAt(batch, row, this.column));
    if (2 * this.count < MOST_SLOTS) this.remember(slot, first, second, answer);
    return answer;
  }

  private hashBytes(row: number, bytes: Uint8Array, start: number): void {
    let first = FNV_OFFSET;
    let second = GOLDEN;
    for (let at = start, byte = bytes[at]; byte !== END_OF_TEXT; byte = bytes[++at]) {
      const mayStartTime = this.ignoresTime && (byte === SPACE || byte === LETTER_T);
      if (mayStartTime && at - start >= SHORTEST_DATE && bytes[at + 3] === COLON) break;
      first = Math.imul(first ^ byte, FNV_PRIME);
      second = Math.imul(((second << 13) | (second >>> 19)) ^ byte, GOLDEN);
    }
    this.first[row] = first | 1;
    this.second[row] = second;
  }

  private hashText(row: number, cell: Cell): void {
    if (typeof cell !== 'string') return;
    let first = FNV_OFFSET;
    let second = GOLDEN;
    for (let at = 0; at < cell.length; at++) {
      const code = cell.charCodeAt(at);
      first = Math.imul(first ^ code, FNV_PRIME);
      second = Math.imul(((second << 13) | (second >>> 19)) ^ code, GOLDEN);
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

/** The slot that has these hashes, or else the empty one where they belong. */
function slotOf(slots: Int32Array, first: number, second: number): number {
  const mask = slots.length / SLOT - 1;
  for (let place = (second ^ (second >>> 15)) & mask; ; place = (place + 1) & mask) {
    const slot = SLOT * place;
    if (slots[slot] === 0 || (slots[slot] === first && slots[slot + 1] === second)) return slot;
  }
}

function fill(slots: Int32Array, slot: number, first: number, second: number, answer: number) {
  slots[slot] = first;
  slots[slot + 1] = second;
  slots[slot + 2] = answer;
}
