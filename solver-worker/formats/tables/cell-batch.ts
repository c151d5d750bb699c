// Batches of rows that are held by column, and the rows that they stand for.
import { isEmpty, type Cell } from '../input/cell';
import type { BatchMemory, CellBatch, Row, RowOptions, Table } from './table';

/** A line feed, which no cell of a plain line holds. */
export const END_OF_TEXT = 10;

/** Gives a scan the memory for its next batch. */
export type MemorySource = (width: number) => BatchMemory;

/** Rows that are made this few at a time die young, and cost the collector little. */
export const FEW_CELLS = 8_000;

export function allocateBatch(
  width: number,
  cells: number,
  Memory: new (bytes: number) => ArrayBufferLike = ArrayBuffer,
): BatchMemory {
  const capacity = Math.ceil(cells / Math.max(1, width));
  return {
    width,
    capacity,
    numbers: new Float64Array(new Memory(8 * width * capacity)),
    codes: new Int32Array(new Memory(4 * width * capacity)),
    lines: new Int32Array(new Memory(4 * capacity)),
  };
}

export function cellAt(
  { capacity, numbers, codes, texts, bytes }: CellBatch,
  row: number,
  column: number,
): Cell {
  const number = numbers[column * capacity + row];
  if (!Number.isNaN(number)) return number;
  const code = codes[column * capacity + row];
  return code < 0 && bytes ? textFrom(bytes, ~code) : texts[code];
}

function textFrom(bytes: Uint8Array, start: number): string {
  const length = bytes.indexOf(END_OF_TEXT, start) - start;
  return Buffer.from(bytes.buffer, bytes.byteOffset + start, length).toString();
}

/**
 * For rows by the million. V8 may decide that all which a literal or `new Array` makes lives long,
 * and reading then takes twice the time. It never does so for a class, or for a copy of an array.
 */
class BulkRow implements Row {
  declare readonly line: number;
  declare readonly cells: Cell[];

  constructor(line: number, blanks: readonly Cell[]) {
    this.line = line;
    this.cells = blanks.slice();
  }
}

let blanks: Cell[] = [];

/** Null for a blank row. */
export function rowAt(batch: CellBatch, at: number): Row | null {
  const { width, lines, odd } = batch;
  const own = odd.size > 0 ? odd.get(at) : undefined;
  if (own) return { line: lines[at], cells: own };
  if (blanks.length !== width) blanks = Array.from({ length: width }, () => '');
  const row = new BulkRow(lines[at], blanks);
  const { cells } = row;
  for (let column = 0; column < width; column++) cells[column] = cellAt(batch, at, column);
  return isEmpty(cells[0]) && cells.every(isEmpty) ? null : row;
}

export async function* rowsOf(batches: AsyncIterable<CellBatch>): AsyncGenerator<Row[]> {
  for await (const batch of batches) {
    const step = Math.ceil(FEW_CELLS / Math.max(1, batch.width));
    for (let from = batch.start; from < batch.end; from += step) {
      yield rowsBetween(batch, from, Math.min(batch.end, from + step));
    }
  }
}

export function rowsBetween(batch: CellBatch, from: number, to: number): Row[] {
  const rows: Row[] = [];
  for (let at = from; at < to; at++) {
    const row = rowAt(batch, at);
    if (row) rows.push(row);
  }
  return rows;
}

/** A batch whose rows are all odd. */
export function batchOfRows(rows: readonly Row[], done = 0): CellBatch {
  return {
    ...allocateBatch(0, 0),
    lines: Int32Array.from(rows, ({ line }) => line),
    odd: new Map(rows.map(({ cells }, at) => [at, cells])),
    ...{ start: 0, end: rows.length, texts: [], done },
  };
}

export async function* batchesOf(table: Table, options?: RowOptions): AsyncGenerator<CellBatch> {
  if (table.batches) return yield* table.batches(options);
  for await (const rows of table.rows(options)) yield batchOfRows(rows);
}
