// Delimited text as batches. Plain lines go from bytes to columns, and the others to `RowSplitter`.
import { basename } from 'node:path';
import type { Watch } from '../../model/watch';
import type { Cell } from '../input/cell';
import { exactDecimal, POWERS_OF_TEN, ROOM_FOR_A_DIGIT } from '../input/exact-decimal';
import { markShownBy, spell } from '../input/number-text';
import { problemAt, quote } from '../input/problems';
import { readUtf8Blocks } from '../input/text-file';
import { LIMITS, showBytes } from '../limits';
import { END_OF_TEXT, type MemorySource } from './cell-batch';
import { MOST_LINES_IN_A_FIELD, ROW_COUNT, RowSplitter } from './row-splitter';
import { TextCodes } from './text-codes';
import type { BatchMemory, CellBatch } from './table';

export interface CsvScan {
  readonly format: 'csv';
  readonly path: string;
  readonly encoding?: string;
  readonly delimiter: string;
  /** The cells of a usual line. */
  readonly width: number;
  /** The columns whose plain cells become numbers. */
  readonly numeric: readonly number[];
  /** The column whose bare digits do. */
  readonly idColumn?: number;
  /** The columns whose texts stay bytes. */
  readonly undecoded?: readonly number[];
  /** The decimal mark's character, or -1 if the file has yet to show it. */
  readonly markCode: number;
  /** The line of a header that lacks a cell for the rows' names. */
  readonly shortHeader?: number;
}

/** An enum, since only its values are written into the bundled loops, which halves their time. */
const enum Byte {
  LineFeed = 10,
  CarriageReturn = 13,
  Quote = 34,
  Comma = 44,
  Minus = 45,
  Point = 46,
  Zero = 48,
  Nine = 57,
}
const enum Holds {
  Text,
  Ids,
  Numbers,
}
const NOT_PLAIN = -1;

export async function* scanCsv(
  scan: CsvScan,
  memoryFor: MemorySource,
  { stopRequested }: Watch,
): AsyncGenerator<CellBatch> {
  const { path, encoding } = scan;
  const scanner = new CsvScanner(scan, memoryFor);
  const { splitter } = scanner;
  let done = 0;
  const onProgress = (fraction: number) => (done = fraction);
  for await (const block of readUtf8Blocks(path, { encoding, stopRequested, onProgress })) {
    for (let at = 0; at < block.length && !splitter.isLost;) {
      at = scanner.take(block, at);
      if (!scanner.isFull) continue;
      yield scanner.batch(done);
      scanner.renew();
    }
    if (splitter.isLost) break;
  }
  const notes = splitter.leftOut
    .filter(({ text }) => /\d/.test(text))
    .slice(0, 2)
    .map(
      ({ line, text }) =>
        `Left out line ${line} of ${quote(basename(path))}, the footer ${quote(text.trim())}.`,
    );
  yield { ...scanner.batch(1), notes };
  requireClosed(path, splitter);
}

function requireClosed(path: string, { open, isLost, isTooLong }: RowSplitter): void {
  if (!open) return;
  const limit = isTooLong ? showBytes(LIMITS.rowBytes) : `${MOST_LINES_IN_A_FIELD} lines`;
  const orLong = isLost ? `, or its cell is longer than the limit of ${limit}` : '';
  throw problemAt(`${path}, line ${open.line}`, `a quotation mark is never closed${orLong}.`);
}

class CsvScanner {
  readonly splitter: RowSplitter;
  private readonly delimiter: number;
  /** Per column. */
  private readonly holds: Uint8Array;
  private readonly codes = new TextCodes();
  private readonly isUndecoded: Uint8Array;
  private bytes = new Uint8Array(0);
  private byteCount = 0;
  private memory: BatchMemory;
  private odd = new Map<number, Cell[]>();
  private oddBytes = 0;
  private count = 0;
  private line = 0;
  private markCode: number;

  constructor(
    private readonly scan: CsvScan,
    private readonly memoryFor: MemorySource,
  ) {
    this.splitter = new RowSplitter(scan.delimiter);
    this.delimiter = scan.delimiter.charCodeAt(0);
    this.holds = new Uint8Array(scan.width);
    if (scan.idColumn !== undefined) this.holds[scan.idColumn] = Holds.Ids;
    for (const column of scan.numeric) this.holds[column] = Holds.Numbers;
    this.isUndecoded = this.holds.map((_, at) =>
      Number(scan.width > 1 && !!scan.undecoded?.includes(at)),
    );
    this.markCode = scan.markCode;
    this.memory = memoryFor(scan.width);
  }

  get isFull(): boolean {
    const bytes = this.codes.byteCount + this.oddBytes + this.byteCount;
    return this.count === this.memory.capacity || bytes > LIMITS.rowBytes;
  }

  batch(done: number): CellBatch {
    const { memory, count: end, odd } = this;
    const bytes = this.byteCount > 0 ? this.bytes.slice(0, this.byteCount) : undefined;
    return { ...memory, start: 0, end, texts: this.codes.take(), bytes, odd, done };
  }

  renew(): void {
    this.memory = this.memoryFor(this.scan.width);
    [this.odd, this.oddBytes, this.byteCount, this.count] = [new Map(), 0, 0, 0];
  }

  /** Takes some lines from `start` on, as far as the batch has room, and says where the next is. */
  take(block: Buffer, start: number): number {
    const { capacity, lines } = this.memory;
    let at = start;
    if (!this.splitter.isRoutine) return this.takeOdd(block, at);
    if (this.scan.undecoded) this.makeRoom(block.length - start + 1);
    while (at < block.length && this.count < capacity) {
      const end = this.plainLine(block, at);
      if (end === NOT_PLAIN) return this.takeOdd(block, at);
      lines[this.count++] = ++this.line;
      at = afterLineEnd(block, end);
    }
    return at;
  }

  private makeRoom(more: number): void {
    if (this.byteCount + more <= this.bytes.length) return;
    const bytes = new Uint8Array(2 * (this.byteCount + more));
    bytes.set(this.bytes.subarray(0, this.byteCount));
    this.bytes = bytes;
  }

  private takeOdd(block: Buffer, start: number): number {
    let end = start;
    while (!isLineEnd(block[end])) end++;
    const line = ++this.line;
    if (end === start && !this.splitter.open) return afterLineEnd(block, end);
    const row = this.splitter.takeLine(block.toString('utf8', start, end), line);
    if (row) {
      this.odd.set(this.count, row.line === this.scan.shortHeader ? ['', ...row.cells] : row.cells);
      this.memory.lines[this.count++] = row.line;
      this.oddBytes += end - start;
      for (const column of this.scan.numeric) this.learnMark(row.cells[column] ?? '');
    }
    return afterLineEnd(block, end);
  }

  /** The cell that shows the mark stays text, so that whoever reads the batch learns it there too. */
  private learnMark(cell: Cell): void {
    const spelling = this.markCode < 0 && typeof cell === 'string' ? spell(cell) : null;
    const mark = spelling && markShownBy(spelling);
    if (mark) this.markCode = mark === 'point' ? Byte.Point : Byte.Comma;
  }

  /** Fills a row from a line whose quotes, if any, only wrap whole fields. Says where it ends. */
  private plainLine(block: Buffer, start: number): number {
    const { delimiter, holds, markCode, isUndecoded, bytes } = this;
    const { width, capacity, numbers, codes } = this.memory;
    const powers = POWERS_OF_TEN;
    const room = +ROOM_FOR_A_DIGIT;
    let at = start;
    for (let column = 0, cell = this.count; ; column++, cell += capacity) {
      let byte = block[at];
      const isQuoted = byte === Byte.Quote;
      if (isQuoted) byte = block[++at];
      const first = at;
      const stop = isQuoted ? Byte.Quote : delimiter;
      let value = NaN;
      const isAmount = holds[column] === Holds.Numbers;
      if (holds[column] !== Holds.Text) {
        // As `parseBare` reads a string. Digits that a double cannot keep go into `rest`.
        const isNegative = isAmount && byte === Byte.Minus;
        if (isNegative) byte = block[++at];
        const firstDigit = at;
        let digits = 0;
        for (; byte >= Byte.Zero && byte <= Byte.Nine; byte = block[++at])
          digits = digits * 10 + (byte - Byte.Zero);
        // 050 may be the end of an unquoted 1,050, which a reader can tell only from its text.
        const isPadded = block[firstDigit] === Byte.Zero && at > firstDigit + 1;
        if (at > firstDigit && !isPadded && digits < room) value = digits;
        if (isAmount && byte === markCode && byte !== stop && value >= 0) {
          let decimals = 0;
          let rest = 0;
          let restScale = 1;
          for (byte = block[++at]; byte >= Byte.Zero && byte <= Byte.Nine; byte = block[++at]) {
            if (digits < room) {
              digits = digits * 10 + (byte - Byte.Zero);
              decimals++;
            } else {
              rest = rest * 10 + (byte - Byte.Zero);
              restScale *= 10;
            }
          }
          value =
            rest === 0 && decimals < powers.length
              ? digits / powers[decimals]
              : +exactDecimal(digits, rest / restScale, decimals);
        }
        if (isNegative) value = 0 - value;
        if (byte !== stop && !isLineEnd(byte)) value = NaN;
      }
      numbers[cell] = value;
      if (isUndecoded[column] === 1 && Number.isNaN(value)) {
        let to = this.byteCount;
        codes[cell] = ~to;
        for (byte = block[(at = first)]; byte !== stop; byte = block[++at]) {
          if (byte <= Byte.Quote && (byte === Byte.Quote || isLineEnd(byte))) break;
          bytes[to++] = byte;
        }
        bytes[to] = END_OF_TEXT;
        this.byteCount = to + 1;
      } else if (Number.isNaN(value)) {
        let hash = column;
        for (byte = block[(at = first)]; byte !== stop; byte = block[++at]) {
          if (byte <= Byte.Quote && (byte === Byte.Quote || isLineEnd(byte))) break;
          hash = (Math.imul(hash, 31) + byte) | 0;
        }
        const code = (codes[cell] = this.codes.codeOf(block, first, at, hash));
        if (markCode < 0 && isAmount) this.learnMark(this.codes.texts[code]);
        if (width === 1 && isBlankOrCount(this.codes.texts[code] as string)) return NOT_PLAIN;
      }
      if (isQuoted) byte = byte === Byte.Quote ? block[++at] : Byte.Quote;
      if (column === width - 1) return isLineEnd(byte) ? at : NOT_PLAIN;
      if (byte !== delimiter) return NOT_PLAIN;
      at++;
    }
  }
}

const isBlankOrCount = (line: string) => line === '' || ROW_COUNT.test(line);
const isLineEnd = (byte: number) => byte === Byte.LineFeed || byte === Byte.CarriageReturn;

const afterLineEnd = (block: Buffer, end: number) =>
  end + (block[end] === Byte.CarriageReturn && block[end + 1] === Byte.LineFeed ? 2 : 1);
