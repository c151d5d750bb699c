// Columns that grow row by row, when nobody knows yet how many rows there will be.
import { sharedFloat64, sharedInt32, sharedUint8 } from '../../../model/shared-array';
import type { TextColumn } from '../../../model/text-column';

const PAGE_BITS = 15;
const PAGE_SIZE = 1 << PAGE_BITS;
const IN_PAGE = PAGE_SIZE - 1;

/** Numbers by index, NaN until set. It grows by pages, so nothing is ever copied to make room. */
export class PagedNumbers {
  private readonly pages: (Float64Array | undefined)[] = [];

  get isEmpty(): boolean {
    return this.pages.length === 0;
  }

  /** The first `length` on shared memory or, with `indexOf`, each at the index that it gives. */
  collect(length: number, indexOf?: Int32Array): Float64Array {
    const [numbers, count] = [sharedFloat64(length), indexOf?.length ?? length];
    if (count < length) numbers.fill(NaN);
    for (let row = 0; row < count; row++) numbers[indexOf ? indexOf[row] : row] = this.get(row);
    return numbers;
  }

  get(index: number): number {
    const page = this.pages[index >> PAGE_BITS];
    return page === undefined ? NaN : page[index & IN_PAGE];
  }

  set(index: number, value: number): void {
    const page = (this.pages[index >> PAGE_BITS] ??= new Float64Array(PAGE_SIZE).fill(NaN));
    page[index & IN_PAGE] = value;
  }
}

/** The same for whole numbers from 0, in half the memory. They are -1 until set. */
export class PagedIndexes {
  private readonly pages: (Int32Array | undefined)[] = [];

  get isEmpty(): boolean {
    return this.pages.length === 0;
  }

  get(index: number): number {
    const page = this.pages[index >> PAGE_BITS];
    return page === undefined ? -1 : page[index & IN_PAGE] - 1;
  }

  set(index: number, value: number): void {
    const page = (this.pages[index >> PAGE_BITS] ??= new Int32Array(PAGE_SIZE));
    page[index & IN_PAGE] = value + 1;
  }
}

/** The line of each row. Most follow on from the one before, and then take no memory. */
export class Lines {
  private readonly rows = new PagedIndexes();
  private readonly lines = new PagedIndexes();
  private jumps = 0;
  private last = -1;

  /** Rows come in order. */
  push(row: number, line: number): void {
    if (line !== this.last + 1) {
      this.rows.set(this.jumps, row);
      this.lines.set(this.jumps++, line);
    }
    this.last = line;
  }

  get(row: number): number {
    let jump = this.jumps - 1;
    while (this.rows.get(jump) > row) jump--;
    return this.lines.get(jump) + row - this.rows.get(jump);
  }
}

const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;
const MOST_BYTES_PER_CHARACTER = 3;

/**
 * Numbers distinct texts from 0, and keeps them as UTF-8 outside the heap. A Map of ten million IDs
 * takes several times the memory, and its keys can keep whole chunks of the file alive.
 */
export class TextPool {
  size = 0;
  private bytes = Buffer.allocUnsafe(1024);
  private starts = new Int32Array(64);
  /** Open addressing, in pairs: a text's hash, and its number plus 1. */
  private slots = new Int32Array(256);
  /** Of the text that was last looked for. Its bytes wait behind those of the last text. */
  private end = 0;
  private hash = 0;
  private slot = 0;

  /** -1 if it is not there. */
  find(text: string): number {
    const from = this.starts[this.size];
    this.encode(text, from);
    const { bytes, starts, slots, hash } = this;
    const [length, mask] = [this.end - from, slots.length - 2];
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const code = slots[slot + 1] - 1;
      this.slot = slot;
      if (code < 0) return -1;
      if (slots[slot] !== hash || starts[code + 1] - starts[code] !== length) continue;
      let at = 0;
      for (const own = starts[code]; at < length && bytes[own + at] === bytes[from + at];) at++;
      if (at === length) return code;
    }
  }

  /** Adds it if it is new. */
  codeOf(text: string): number {
    const known = this.find(text);
    if (known >= 0) return known;
    if (this.size + 2 > this.starts.length) {
      const starts = new Int32Array(2 * this.starts.length);
      starts.set(this.starts);
      this.starts = starts;
    }
    this.starts[++this.size] = this.end;
    this.slots[this.slot] = this.hash;
    this.slots[this.slot + 1] = this.size;
    if (3 * this.size > this.slots.length) this.rehash();
    return this.size - 1;
  }

  textAt(code: number): string {
    return this.bytes.toString('utf8', this.starts[code], this.starts[code + 1]);
  }

  *texts(): Generator<string> {
    for (let code = 0; code < this.size; code++) yield this.textAt(code);
  }

  pack(): TextColumn {
    const [bytes, starts] = [sharedUint8(this.starts[this.size]), sharedInt32(this.size + 1)];
    bytes.set(this.bytes.subarray(0, bytes.length));
    starts.set(this.starts.subarray(0, starts.length));
    return { bytes, starts };
  }

  private encode(text: string, from: number): void {
    const room = from + MOST_BYTES_PER_CHARACTER * text.length;
    if (room > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * room);
    const { bytes } = this;
    let [hash, seen] = [FNV_OFFSET | 0, 0];
    for (let at = 0; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      seen |= unit;
      bytes[from + at] = unit;
      hash = Math.imul(hash ^ unit, FNV_PRIME);
    }
    this.end = from + (seen < 128 ? text.length : bytes.write(text, from));
    this.hash = hash ^ (hash >>> 15);
  }

  private rehash(): void {
    const [old, slots] = [this.slots, new Int32Array(2 * this.slots.length)];
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}

/** Macs write "é" as a letter and an accent, which must not make it another text. */
export const composed = (text: string) => (/[\u0300-\u036f]/.test(text) ? text.normalize() : text);
