// Columns that grow row by row, when nobody knows yet how many rows there will be.
import { withRoom } from '../../../model/growing';
import { sharedFloat64, sharedInt32, sharedUint8 } from '../../../model/shared-array';
import type { TextColumn } from '../../../model/text-column';

/** An enum, since only its values are written into the bundled loops. */
const enum Paging {
  Bits = 15,
  Size = 32_768,
  Mask = 32_767,
}

/** A column that grows by pages, so that nothing is ever copied to make room. */
abstract class Paged<Page extends Float64Array | Int32Array> {
  protected readonly pages: (Page | undefined)[] = [];
  /** Shared memory in one piece, of which the first pages are views. */
  private whole: Page | null = null;

  protected constructor(
    private readonly Page: new (length: number) => Page,
    private readonly shared: (length: number) => Page,
    private readonly unset: number,
  ) {}

  get isEmpty(): boolean {
    return this.pages.length === 0;
  }

  /** With room for all its values, a column can be handed over without a copy. */
  reserve(length: number): void {
    if (this.isEmpty || this.whole) return;
    this.whole = this.shared(
      Math.max(Math.ceil(length / Paging.Size), this.pages.length) * Paging.Size,
    );
    this.pages.forEach((page, number) => page && this.addPage(number).set(page));
  }

  /** The first `length` values on shared memory, which may be the column's own. */
  first(length: number): Page {
    const { whole } = this;
    const isWhole = whole !== null && length <= whole.length;
    const values = isWhole ? (whole.subarray(0, length) as Page) : this.shared(length);
    for (let from = 0; from < length; from += Paging.Size) {
      const page = this.pages[from >> Paging.Bits];
      if (!page) values.fill(this.unset, from, from + Paging.Size);
      else if (!isWhole) values.set(page.subarray(0, length - from), from);
    }
    return values;
  }

  setAll(index: number, values: Page): void {
    for (let from = 0, count; from < values.length; from += count) {
      const number = (index + from) >> Paging.Bits;
      const offset = (index + from) & Paging.Mask;
      count = Math.min(Paging.Size - offset, values.length - from);
      const page = this.pages[number] ?? this.addPage(number, offset, offset + count);
      page.set(values.subarray(from, from + count), offset);
    }
  }

  /** The values from `from` up to `to` are about to be set. */
  protected addPage(number: number, from = 0, to = 0): Page {
    const view = this.whole?.subarray(number * Paging.Size, (number + 1) * Paging.Size) as
      Page | undefined;
    const page = view?.length ? view : new this.Page(Paging.Size);
    page.fill(this.unset, 0, from).fill(this.unset, to);
    return (this.pages[number] = page);
  }
}

/** Numbers by index, NaN until set. */
export class PagedNumbers extends Paged<Float64Array> {
  constructor() {
    super(Float64Array, sharedFloat64, NaN);
  }

  /** The first `length` on shared memory or, with `indexOf`, each at the index that it gives. */
  collect(length: number, indexOf?: Int32Array): Float64Array {
    if (!indexOf || (indexOf.length === length && isIdentity(indexOf))) return this.first(length);
    const numbers = sharedFloat64(length);
    if (indexOf.length < length) numbers.fill(NaN);
    for (let row = 0; row < indexOf.length; row++) numbers[indexOf[row]] = this.get(row);
    return numbers;
  }

  get(index: number): number {
    const page = this.pages[index >> Paging.Bits];
    return page === undefined ? NaN : page[index & Paging.Mask];
  }

  set(index: number, value: number): void {
    (this.pages[index >> Paging.Bits] ?? this.addPage(index >> Paging.Bits))[index & Paging.Mask] =
      value;
  }
}

/** The same for whole numbers from 0, in half the memory. They are -1 until set. */
export class PagedIndexes extends Paged<Int32Array> {
  constructor() {
    super(Int32Array, sharedInt32, -1);
  }

  get(index: number): number {
    const page = this.pages[index >> Paging.Bits];
    return page === undefined ? -1 : page[index & Paging.Mask];
  }

  set(index: number, value: number): void {
    (this.pages[index >> Paging.Bits] ?? this.addPage(index >> Paging.Bits))[index & Paging.Mask] =
      value;
  }
}

function isIdentity(indexOf: Int32Array): boolean {
  for (let at = 0; at < indexOf.length; at++) if (indexOf[at] !== at) return false;
  return true;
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

  pushAll(firstRow: number, lines: Int32Array): void {
    const last = lines.length - 1;
    this.push(firstRow, lines[0]);
    if (lines[last] - lines[0] === last) this.last = lines[last];
    else for (let at = 1; at <= last; at++) this.push(firstRow + at, lines[at]);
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
/** Tables mostly list their clients in one order, though one may leave a few out. */
const LOOK_AHEAD = 4;

/**
 * Numbers distinct texts from 0, and keeps them as UTF-8 outside the heap. A Map of ten million IDs
 * takes several times the memory, and its keys can keep whole chunks of the file alive.
 */
export class TextPool {
  size = 0;
  private bytes = Buffer.allocUnsafe(1024);
  private starts = new Int32Array(64);
  /**
   * Open addressing, in pairs: a text's hash, and its number plus 1. It is made when first needed,
   * which it never is for sorted IDs that are asked for in the same order.
   */
  private slots: Int32Array | null = null;
  /** Of the text that was last looked for. Its bytes wait behind those of the last text. */
  private end = 0;
  private next = 0;

  /** -1 if it is not there. */
  find(text: string): number {
    this.encode(text);
    for (let code = this.next; code < Math.min(this.size, this.next + LOOK_AHEAD); code++) {
      if (this.compareWith(code) === 0) return this.found(code);
    }
    if (!this.slots && (this.size === 0 || this.compareWith(this.size - 1) > 0)) return -1;
    const slots = (this.slots ??= this.index());
    const hash = this.hashOf(this.starts[this.size], this.end);
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const code = slots[slot + 1] - 1;
      if (code < 0) return -1;
      if (slots[slot] === hash && this.compareWith(code) === 0) return this.found(code);
    }
  }

  /** Adds it if it is new. */
  codeOf(text: string): number {
    const known = this.find(text);
    if (known >= 0) return known;
    this.starts = withRoom(this.starts, this.size + 2);
    this.starts[++this.size] = this.end;
    if (this.slots && 3 * this.size > this.slots.length) this.slots = this.index();
    else if (this.slots) this.enter(this.slots, this.size - 1);
    return this.found(this.size - 1);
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

  private found(code: number): number {
    this.next = code + 1;
    return code;
  }

  private encode(text: string): void {
    const from = this.starts[this.size];
    const room = from + MOST_BYTES_PER_CHARACTER * text.length;
    if (room > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * room);
    const { bytes } = this;
    let seen = 0;
    for (let at = 0; at < text.length; at++) seen |= bytes[from + at] = text.charCodeAt(at);
    this.end = from + (seen < 128 ? text.length : bytes.write(text, from));
  }

  /** Above 0 if the waiting text comes after that one. A shorter text comes first, as 9 before 10. */
  private compareWith(code: number): number {
    const { bytes, starts } = this;
    const own = starts[code];
    const from = starts[this.size];
    const length = this.end - from;
    let order = length - (starts[code + 1] - own);
    for (let at = 0; order === 0 && at < length; at++) order = bytes[from + at] - bytes[own + at];
    return order;
  }

  /** FNV-1a. */
  private hashOf(from: number, to: number): number {
    const { bytes } = this;
    let hash = FNV_OFFSET | 0;
    for (let at = from; at < to; at++) hash = Math.imul(hash ^ bytes[at], FNV_PRIME);
    return hash ^ (hash >>> 15);
  }

  private index(): Int32Array {
    const slots = new Int32Array(2 ** Math.max(8, Math.ceil(Math.log2(4 * this.size + 1))));
    for (let code = 0; code < this.size; code++) this.enter(slots, code);
    return slots;
  }

  private enter(slots: Int32Array, code: number): void {
    const hash = this.hashOf(this.starts[code], this.starts[code + 1]);
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = hash;
    slots[slot + 1] = code + 1;
  }
}

/** Macs write "é" as a letter and an accent, which must not make it another text. */
export const composed = (text: string) => (/[\u0300-\u036f]/.test(text) ? text.normalize() : text);
