import type { Cell } from '../input/cell';

const SLOTS = 1 << 12;

/** The texts of one batch, from their UTF-8. One that repeats is decoded once, and keeps its code. */
export class TextCodes {
  texts: Cell[] = [];
  /** Of all its texts. */
  byteCount = 0;
  private bytes = Buffer.allocUnsafe(1 << 16);
  /** By hash, for the latest text that has it: its code plus 1, its start in `bytes`, its length. */
  private readonly slots = new Int32Array(4 * SLOTS);

  /** `hash` is any function of the bytes that the caller keeps to. */
  codeOf(source: Uint8Array, start: number, end: number, hash: number): number {
    const { slots, bytes } = this;
    const slot = 4 * ((hash ^ (hash >>> 12)) & (SLOTS - 1));
    const length = end - start;
    if (slots[slot + 2] === length && slots[slot] > 0) {
      let at = start;
      for (let own = slots[slot + 1]; at < end && source[at] === bytes[own]; own++) at++;
      if (at === end) return slots[slot] - 1;
    }
    slots[slot + 1] = this.byteCount;
    slots[slot + 2] = length;
    return (slots[slot] = this.texts.push(this.decode(source, start, end))) - 1;
  }

  /** For a cell that is made already. */
  add(cell: Cell): number {
    return this.texts.push(cell) - 1;
  }

  /** Hands the texts over, and starts on the next batch. */
  take(): Cell[] {
    const { texts } = this;
    [this.texts, this.byteCount] = [[], 0];
    this.slots.fill(0);
    return texts;
  }

  private decode(source: Uint8Array, start: number, end: number): string {
    const from = this.byteCount;
    const to = (this.byteCount += end - start);
    if (to > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * to);
    const { bytes } = this;
    for (let at = start, own = from; at < end; at++) bytes[own++] = source[at];
    return bytes.toString('utf8', from, to);
  }
}
