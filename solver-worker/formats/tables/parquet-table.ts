// A Parquet file as a table: its column names are the first row. Import it only when one is met.
import { basename } from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import {
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type AsyncBuffer,
  type ColumnData,
  type Compressors,
  type FileMetaData,
} from 'hyparquet';
import { compressors, decompressZstd } from 'hyparquet-compressors';
import { messageOf, UserError } from '../../model/errors';
import { checkpoint, type Watch } from '../../model/watch';
import { isEmpty, type Cell } from '../input/cell';
import { FileBytes } from '../input/file-bytes';
import { problemAt, quote } from '../input/problems';
import { mostUnpackedBytes } from '../input/unpacking';
import { LIMITS, showBytes, showCount } from '../limits';
import { cellMakerFor, dateParsers, withLongIntegersRaw } from './parquet-cells';
import { firstRows, HEAD_ROWS, type Row, type Table } from './table';

/** A larger row group is decoded in slices. */
const MOST_VALUES_AT_ONCE = 8_000_000;
const VALUES_PER_BATCH = 16_000;
/** What a value takes in a CSV file at the least. Repeats take next to nothing in Parquet. */
const LEAST_BYTES_PER_VALUE = 2;
/** What pandas calls the row numbers that it saves. */
const UNNAMED_INDEX = /^__index_level_\d+__$/;

export async function openParquetTable(path: string): Promise<Table> {
  const { metadata, size } = await withFile(path, async (file) => ({
    metadata: await parquetMetadataAsync(file),
    size: file.byteLength,
  }));
  const reader = await explaining(path, async () => new ParquetRows(path, metadata, size));
  const name = basename(path);
  const timed = reader.columns.filter(
    ({ type, logical_type: logical }) =>
      type === 'INT96' || (logical?.type === 'TIMESTAMP' && logical.isAdjustedToUTC),
  );
  return {
    name,
    delimiter: null,
    bytes: reader.bytes,
    files: [path],
    notes: timed.map((it) => `Times in ${quote(it.name)} of ${quote(name)} are dated in UTC.`),
    head: await firstRows(reader.rows(undefined, HEAD_ROWS), HEAD_ROWS),
    rows: (watch) => reader.rows(watch),
    place: (line = 1, column = -1) =>
      path +
      (line > 1 ? `, row ${line - 1}` : '') +
      (reader.columns[column] ? `, column ${quote(reader.columns[column].name)}` : ''),
  };
}

async function explaining<T>(path: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof UserError) throw error;
    const detail = messageOf(error).replace(/^parquet /, '');
    throw problemAt(path, `the Parquet file is damaged, cut off or encrypted (${detail}).`);
  }
}

async function withFile<T>(path: string, read: (file: AsyncBuffer) => Promise<T>): Promise<T> {
  const file = await FileBytes.open(path);
  const slice = async (start: number, end = file.size) => {
    if (start < 0 || end > file.size || end < start) throw new Error('a part lies outside it');
    const bytes = new ArrayBuffer(end - start);
    await file.readAt(start, Buffer.from(bytes));
    return bytes;
  };
  try {
    return await explaining(path, () => read({ byteLength: file.size, slice }));
  } finally {
    await file.close();
  }
}

class ParquetRows {
  readonly columns;
  /** Unpacked. */
  readonly bytes: number;
  private readonly metadata: FileMetaData;
  private readonly parsers = dateParsers();

  constructor(
    private readonly path: string,
    metadata: FileMetaData,
    size: number,
  ) {
    this.columns = parquetSchema(metadata).children.map(({ element }) => element);
    this.metadata = { ...metadata, schema: metadata.schema.map(withLongIntegersRaw) };
    const chunks = metadata.row_groups.flatMap((group) => group.columns.map((it) => it.meta_data));
    const sum = (field: 'total_uncompressed_size' | 'num_values') =>
      chunks.reduce((total, chunk) => total + Number(chunk?.[field] ?? 0), 0);
    const [stored, values] = [sum('total_uncompressed_size'), sum('num_values')];
    this.bytes = Math.max(stored, LEAST_BYTES_PER_VALUE * values);
    const limit = stored > mostUnpackedBytes(size) ? mostUnpackedBytes(size) : LIMITS.unpackedBytes;
    if (this.bytes <= limit) return;
    throw problemAt(
      path,
      `its ${showCount(values)} values would unpack to ${showBytes(this.bytes)}, but the limit ` +
        `for a Parquet file of its size is ${showBytes(limit)}.`,
    );
  }

  async *rows(watch?: Watch, most = Infinity): AsyncGenerator<Row[]> {
    const { columns, metadata } = this;
    yield [{ line: 1, cells: columns.map(({ name }) => (UNNAMED_INDEX.test(name) ? '' : name)) }];
    const [perSlice, perBatch] = [MOST_VALUES_AT_ONCE, VALUES_PER_BATCH].map((values) =>
      Math.ceil(values / Math.max(1, columns.length)),
    );
    let row = 0;
    for (const group of metadata.row_groups) {
      for (const groupEnd = Math.min(row + Number(group.num_rows), most); row < groupEnd;) {
        const end = Math.min(groupEnd, row + perSlice);
        const pages = await this.decode(row, end);
        for (; row < end; row = Math.min(row + perBatch, end)) {
          checkpoint(watch, row / Number(metadata.num_rows));
          yield this.batchOf(pages, row, Math.min(row + perBatch, end));
        }
      }
    }
  }

  /** For each column, the pages that hold these rows. */
  private decode(rowStart: number, rowEnd: number): Promise<ColumnData[][]> {
    const { columns, metadata, parsers } = this;
    return withFile(this.path, async (file) => {
      const pages: ColumnData[] = [];
      const options = { file, metadata, rowStart, rowEnd, parsers, utf8: false };
      const onChunk = (page: ColumnData) => pages.push(page);
      await parquetRead({ ...options, compressors: decompressors(this.bytes), onChunk });
      return columns.map(({ name }) => {
        const own = pages.filter(({ columnName }) => columnName === name);
        if ((own.at(-1)?.rowEnd ?? 0) < rowEnd) throw new Error(`${name} lacks some rows`);
        return own;
      });
    });
  }

  private batchOf(pages: ColumnData[][], start: number, end: number): Row[] {
    const width = this.columns.length;
    const rows: { line: number; cells: Cell[] }[] = [];
    for (let row = start; row < end; row++) rows.push({ line: row + 2, cells: new Array(width) });
    this.columns.forEach((element, column) => {
      const cellOf = cellMakerFor(element);
      for (const { columnData, rowStart, rowEnd } of pages[column]) {
        for (let row = Math.max(start, rowStart), last = Math.min(end, rowEnd); row < last; row++) {
          rows[row - start].cells[column] = cellOf(columnData[row - rowStart]);
        }
      }
    });
    return rows.filter(({ cells }) => !cells.every(isEmpty));
  }
}

/** None unpacks a page past the size that it states, nor past that of the whole file. */
function decompressors(mostBytes: number): Compressors {
  const all: Compressors = {
    ...compressors,
    GZIP: (input, length) => gunzipSync(input, { maxOutputLength: length || 1 }),
    BROTLI: (input, length) => brotliDecompressSync(input, { maxOutputLength: length || 1 }),
    ZSTD: (input, length) => decompressZstd(input, new Uint8Array(length)),
  };
  const guarded = Object.entries(all).map(([codec, decompress]) => [
    codec,
    (input: Uint8Array, length: number) => {
      if (length > mostBytes) throw new Error('a page is larger than the file claims');
      return decompress(input, length);
    },
  ]);
  return Object.fromEntries(guarded);
}
