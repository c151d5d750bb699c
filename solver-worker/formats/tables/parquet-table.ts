// A Parquet file as a table: its column names are the first row. Import it only when one is met.
import { basename } from 'node:path';
import {
  parquetMetadataAsync,
  parquetSchema,
  type AsyncBuffer,
  type ColumnMetaData,
  type FileMetaData,
  type RowGroup,
  type SchemaTree,
} from 'hyparquet';
import { getTreePath } from 'hyparquet/src/schema.js';
import { messageOf, UserError } from '../../model/errors';
import { checkpoint, type Watch } from '../../model/watch';
import { isEmpty } from '../input/cell';
import { FileBytes } from '../input/file-bytes';
import { problemAt, quote } from '../input/problems';
import { mostUnpackedBytes } from '../input/unpacking';
import { LIMITS, showBytes, showCount } from '../limits';
import { dateParsers, withLongIntegersRaw } from './parquet-cells';
import { decompressors, LeafColumn, type FillColumn } from './parquet-column';
import { BulkRow, firstRows, HEAD_ROWS, type Row, type Table } from './table';

const VALUES_PER_BATCH = 8_000;
/** The column names are line 1. */
const FIRST_LINE = 2;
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
    head: await firstRows(reader.rows(), HEAD_ROWS),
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
  private readonly root: SchemaTree;
  private readonly trees: SchemaTree[];
  private readonly compressors;
  private readonly parsers = dateParsers();

  constructor(
    private readonly path: string,
    private readonly metadata: FileMetaData,
    size: number,
  ) {
    this.root = parquetSchema(metadata);
    this.trees = this.root.children;
    this.columns = this.trees.map(({ element }) => element);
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
    yield [{ line: 1, cells: columns.map(({ name }) => (UNNAMED_INDEX.test(name) ? '' : name)) }];
    const width = columns.length;
    const perBatch = Math.ceil(VALUES_PER_BATCH / Math.max(1, width));
    let row = 0;
    for (const group of metadata.row_groups.filter(({ num_rows }) => num_rows > 0)) {
      const end = row + Number(group.num_rows);
      const fills = await withFile(path, (file) =>
        Promise.all(this.trees.map((tree) => this.openColumn(file, tree, group))),
      );
      while (row < end) {
        checkpoint(watch, row / Number(metadata.num_rows));
        const rows = emptyRows(row + FIRST_LINE, Math.min(perBatch, end - row), width);
        row += rows.length;
        await explaining(path, async () => fills.forEach((fill, column) => fill(rows, column)));
        yield rows.filter(({ cells }) => !isEmpty(cells[0]) || !cells.every(isEmpty));
      }
    }
  }

  private async openColumn(
    file: AsyncBuffer,
    tree: SchemaTree,
    group: RowGroup,
  ): Promise<FillColumn> {
    const { name, repetition_type: repetition } = tree.element;
    const chunks = group.columns.flatMap(({ meta_data: it }) =>
      it?.path_in_schema[0] === name ? it : [],
    );
    if (chunks.length === 0) throw new Error(`${name} is missing`);
    const leaves = await Promise.all(chunks.map((chunk) => this.openLeaf(file, chunk)));
    if (tree.children.length === 0 && repetition !== 'REPEATED') {
      return (rows, column) => leaves[0].fill(rows, column);
    }
    return (rows, column) => leaves.forEach((leaf) => leaf.append(rows, column));
  }

  private async openLeaf(file: AsyncBuffer, chunk: ColumnMetaData): Promise<LeafColumn> {
    const { parsers, compressors } = this;
    const { type, codec, path_in_schema: pathInSchema } = chunk;
    const schemaPath = getTreePath(this.root, pathInSchema);
    const element = withLongIntegersRaw(schemaPath[schemaPath.length - 1].element);
    const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    const bytes = await file.slice(start, start + Number(chunk.total_compressed_size));
    const decoder = { parsers, compressors, type, codec, pathInSchema, element, schemaPath };
    return new LeafColumn(new Uint8Array(bytes), chunk, { ...decoder, utf8: false });
  }
}

function emptyRows(firstLine: number, count: number, width: number): BulkRow[] {
  const blanks = Array.from({ length: width }, () => '');
  const rows = [];
  for (let at = 0; at < count; at++) rows.push(new BulkRow(firstLine + at, blanks));
  return rows;
}
