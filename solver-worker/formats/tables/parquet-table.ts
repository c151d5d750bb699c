// A Parquet file as a table: its column names are the first row. Import it only when one is met.
import { basename } from 'node:path';
import {
  parquetMetadataAsync,
  parquetSchema,
  type AsyncBuffer,
  type FileMetaData,
  type RowGroup,
} from 'hyparquet';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { messageOf, UserError } from '../../model/errors';
import { checkpoint, type Watch } from '../../model/watch';
import { isEmpty } from '../input/cell';
import { FileBytes } from '../input/file-bytes';
import { problemAt, quote } from '../input/problems';
import { mostUnpackedBytes } from '../input/unpacking';
import { fileOnDisk } from '../input/zip';
import { cellTooLong, LIMITS, showBytes, showCount } from '../limits';
import { cellMakerFor, CellTooLong, isInstant, withRawValues } from './parquet-cells';
import { decompressors, LeafColumn } from './parquet-column';
import { leavesOf, type Leaf } from './parquet-schema';
import { BulkRow, firstRows, HEAD_ROWS, type Row, type Table, type TableOptions } from './table';

const VALUES_PER_BATCH = 8_000;
/** The column names are line 1. */
const FIRST_LINE = 2;
/** What a value takes in a CSV file at the least. Repeats take next to nothing in Parquet. */
const LEAST_BYTES_PER_VALUE = 2;

export async function openParquetTable(path: string, options: TableOptions = {}): Promise<Table> {
  const reader = await ParquetRows.open(path, options);
  const name = basename(path);
  const inUtc = options.timeZone ? [] : reader.columns.filter(({ element }) => isInstant(element));
  const inFile = (column: Leaf) => `${quote(column.header)} of ${quote(name)}`;
  return {
    name,
    delimiter: null,
    bytes: reader.bytes,
    files: [await fileOnDisk(path)],
    notes: [
      ...inUtc.map((it) => `Times in ${inFile(it)} are dated in UTC, as no time zone is set.`),
      ...reader.leftOut.map((it) => `Left out ${inFile(it)}, whose type cannot be read.`),
    ],
    head: await firstRows(reader.rows(), HEAD_ROWS),
    rows: (watch) => reader.rows(watch),
    place: (line = 1, column = -1) =>
      path +
      (line > 1 ? `, row ${line - 1}` : '') +
      (reader.columns[column] ? `, column ${quote(reader.columns[column].header)}` : ''),
  };
}

async function explaining<T>(path: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof UserError) throw error;
    if (error instanceof CellTooLong) throw cellTooLong(path);
    const detail = messageOf(error).replace(/^parquet /, '');
    throw problemAt(path, `the Parquet file is damaged, cut off or encrypted (${detail}).`);
  }
}

function slicesOf(file: FileBytes): AsyncBuffer {
  const slice = async (start: number, end = file.size) => {
    if (start < 0 || end > file.size || end < start) throw new Error('a part lies outside it');
    const bytes = new ArrayBuffer(end - start);
    await file.readAt(start, Buffer.from(bytes));
    return bytes;
  };
  return { byteLength: file.size, slice };
}

class ParquetRows {
  readonly columns: Leaf[];
  readonly leftOut: Leaf[];
  /** Unpacked. */
  readonly bytes: number;
  private readonly compressors;
  private readonly cellMakers;

  static async open(path: string, options: TableOptions): Promise<ParquetRows> {
    const file = await FileBytes.open(path);
    try {
      if ((await file.head(4)).toString() === 'PARE') {
        throw problemAt(path, 'the Parquet file is encrypted. Export it again without encryption.');
      }
      return await explaining(path, async () => {
        const metadata = await parquetMetadataAsync(slicesOf(file));
        return new ParquetRows(path, metadata, file.size, options);
      });
    } finally {
      await file.close();
    }
  }

  private constructor(
    private readonly path: string,
    private readonly metadata: FileMetaData,
    size: number,
    { timeZone }: TableOptions,
  ) {
    const leaves = leavesOf(parquetSchema(metadata));
    this.columns = leaves.filter(({ isReadable }) => isReadable);
    this.leftOut = leaves.filter(({ isReadable }) => !isReadable);
    this.cellMakers = this.columns.map(({ element }) => cellMakerFor(element, timeZone));
    const chunks = metadata.row_groups.flatMap((group) => group.columns.map((it) => it.meta_data));
    const sum = (field: 'total_uncompressed_size' | 'num_values') =>
      chunks.reduce((total, chunk) => total + Number(chunk?.[field] ?? 0), 0);
    const [stored, values] = [sum('total_uncompressed_size'), sum('num_values')];
    this.bytes = Math.max(stored, LEAST_BYTES_PER_VALUE * values);
    this.compressors = decompressors(this.bytes);
    const limit = stored > mostUnpackedBytes(size) ? mostUnpackedBytes(size) : LIMITS.unpackedBytes;
    if (this.bytes <= limit) return;
    throw problemAt(
      path,
      `its ${showCount(values)} values would unpack to ${showBytes(this.bytes)}, but the limit ` +
        `for a Parquet file of its size is ${showBytes(limit)}.`,
    );
  }

  async *rows(watch?: Watch): AsyncGenerator<Row[]> {
    const { columns, metadata, path } = this;
    yield [{ line: 1, cells: columns.map(({ header }) => header) }];
    const width = columns.length;
    const perBatch = Math.ceil(VALUES_PER_BATCH / Math.max(1, width));
    const file = await FileBytes.open(path);
    try {
      let row = 0;
      for (const group of metadata.row_groups.filter(({ num_rows }) => num_rows > 0)) {
        const end = row + Number(group.num_rows);
        const chunks = await explaining(path, () =>
          Promise.all(columns.map((_, column) => this.openChunk(slicesOf(file), group, column))),
        );
        while (row < end) {
          checkpoint(watch, row / Number(metadata.num_rows));
          const rows = emptyRows(row + FIRST_LINE, Math.min(perBatch, end - row), width);
          row += rows.length;
          await explaining(path, async () => chunks.forEach((it, column) => it.fill(rows, column)));
          yield rows.filter(({ cells }) => !isEmpty(cells[0]) || !cells.every(isEmpty));
        }
      }
    } finally {
      await file.close();
    }
  }

  private async openChunk(file: AsyncBuffer, group: RowGroup, column: number): Promise<LeafColumn> {
    const { header, position, element, schemaPath } = this.columns[column];
    const chunk = group.columns[position]?.meta_data;
    if (!chunk) throw new Error(`${header} is missing`);
    const { type, codec, path_in_schema: pathInSchema } = chunk;
    const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    const bytes = await file.slice(start, start + Number(chunk.total_compressed_size));
    const decoder = {
      ...{ type, codec, pathInSchema, schemaPath, utf8: false },
      parsers: DEFAULT_PARSERS,
      compressors: this.compressors,
      element: withRawValues(element),
    };
    return new LeafColumn(new Uint8Array(bytes), chunk, decoder, this.cellMakers[column]);
  }
}

function emptyRows(firstLine: number, count: number, width: number): BulkRow[] {
  const blanks = Array.from({ length: width }, () => '');
  const rows = [];
  for (let at = 0; at < count; at++) rows.push(new BulkRow(firstLine + at, blanks));
  return rows;
}
