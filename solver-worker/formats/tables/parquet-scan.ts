// A Parquet file's row groups as batches.
import {
  parquetMetadataAsync,
  parquetSchema,
  type AsyncBuffer,
  type FileMetaData,
  type RowGroup,
} from 'hyparquet';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { CancelledError, messageOf, UserError } from '../../model/errors';
import { FileBytes } from '../input/file-bytes';
import { problemAt } from '../input/problems';
import { mostUnpackedBytes } from '../input/unpacking';
import { cellTooLong, LIMITS, showBytes, showCount } from '../limits';
import type { CellBatch, MemorySource } from './cell-batch';
import { cellMakerFor, CellTooLong, withRawValues } from './parquet-cells';
import { countFrom, decompressors, LeafColumn } from './parquet-column';
import { leavesOf, type Leaf } from './parquet-schema';
import { TextCodes } from './text-codes';

export interface ParquetScan {
  readonly format: 'parquet';
  readonly path: string;
  readonly timeZone?: string;
}

export interface ParquetContents {
  readonly metadata: FileMetaData;
  readonly columns: readonly Leaf[];
  readonly leftOut: readonly Leaf[];
  /** Unpacked. */
  readonly bytes: number;
}

/** The column names are line 1. */
const FIRST_LINE = 2;
/** What a value takes in a CSV file at the least. Repeats take next to nothing in Parquet. */
const LEAST_BYTES_PER_VALUE = 2;

export async function readContents(path: string): Promise<ParquetContents> {
  const file = await FileBytes.open(path);
  try {
    return await contentsOf(path, file);
  } catch (error) {
    throw explain(path, error);
  } finally {
    await file.close();
  }
}

/** Without the header. */
export async function* scanParquet(
  { path, timeZone }: ParquetScan,
  memoryFor: MemorySource,
): AsyncGenerator<CellBatch> {
  const file = await FileBytes.open(path);
  try {
    const { metadata, columns, bytes } = await contentsOf(path, file);
    const [compressors, codes] = [decompressors(bytes), new TextCodes()];
    const cellMakers = columns.map(({ element }) => cellMakerFor(element, timeZone));
    const openChunk = async (group: RowGroup, column: number) => {
      const { header, position, element, schemaPath } = columns[column];
      const chunk = group.columns[position]?.meta_data;
      if (!chunk) throw new Error(`${header} is missing`);
      const { type, codec, path_in_schema: pathInSchema } = chunk;
      const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
      const stored = await slicesOf(file).slice(start, start + Number(chunk.total_compressed_size));
      const decoder = {
        ...{ type, codec, pathInSchema, schemaPath, compressors, utf8: false },
        parsers: DEFAULT_PARSERS,
        element: withRawValues(element),
      };
      return new LeafColumn(new Uint8Array(stored), chunk, decoder, cellMakers[column]);
    };

    let row = 0;
    for (const group of metadata.row_groups.filter(({ num_rows }) => num_rows > 0)) {
      const chunks = await Promise.all(columns.map((_, column) => openChunk(group, column)));
      for (const last = row + Number(group.num_rows); row < last;) {
        const memory = memoryFor(columns.length);
        const end = Math.min(memory.capacity, last - row);
        chunks.forEach((chunk, column) => chunk.fill(memory, column, end, codes));
        countFrom(FIRST_LINE + row, memory.lines, end);
        row += end;
        const done = Math.min(1, row / Number(metadata.num_rows));
        yield { ...memory, start: 0, end, texts: codes.take(), odd: new Map(), done };
      }
    }
  } catch (error) {
    throw explain(path, error);
  } finally {
    await file.close();
  }
}

async function contentsOf(path: string, file: FileBytes): Promise<ParquetContents> {
  if ((await file.head(4)).toString() === 'PARE') {
    throw problemAt(path, 'the Parquet file is encrypted. Export it again without encryption.');
  }
  const metadata = await parquetMetadataAsync(slicesOf(file));
  const chunks = metadata.row_groups.flatMap((group) => group.columns.map((it) => it.meta_data));
  const sum = (field: 'total_uncompressed_size' | 'num_values') =>
    chunks.reduce((total, chunk) => total + Number(chunk?.[field] ?? 0), 0);
  const [stored, values] = [sum('total_uncompressed_size'), sum('num_values')];
  const bytes = Math.max(stored, LEAST_BYTES_PER_VALUE * values);
  const ofItsSize = mostUnpackedBytes(file.size);
  const limit = stored > ofItsSize ? ofItsSize : LIMITS.unpackedBytes;
  if (bytes > limit) {
    throw problemAt(
      path,
      `its ${showCount(values)} values would unpack to ${showBytes(bytes)}, but the limit ` +
        `for a Parquet file of its size is ${showBytes(limit)}.`,
    );
  }
  const leaves = leavesOf(parquetSchema(metadata));
  const columns = leaves.filter(({ isReadable }) => isReadable);
  return { metadata, columns, leftOut: leaves.filter(({ isReadable }) => !isReadable), bytes };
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

function explain(path: string, error: unknown): Error {
  if (error instanceof UserError || error instanceof CancelledError) return error;
  if (error instanceof CellTooLong) return cellTooLong(path);
  const detail = messageOf(error).replace(/^parquet /, '');
  return problemAt(path, `the Parquet file is damaged, cut off or encrypted (${detail}).`);
}
