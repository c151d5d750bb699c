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
import { textOf } from '../input/cell';
import { FileBytes } from '../input/file-bytes';
import { problemAt } from '../input/problems';
import { mostUnpackedBytes } from '../input/unpacking';
import { cellTooLong, LIMITS, showBytes, showCount } from '../limits';
import type { MemorySource } from './cell-batch';
import { cellMakerFor, CellTooLong, withRawValues, type CellMaker } from './parquet-cells';
import { countFrom, decompressors, LeafColumn } from './parquet-column';
import {
  columnsOf,
  holdsMapKeys,
  MOST_MAP_KEYS,
  valuesUnder,
  type Column,
  type MapKeys,
} from './parquet-maps';
import { leavesOf, type Leaf } from './parquet-schema';
import { TextCodes } from './text-codes';
import type { CellBatch } from './table';

export interface ParquetScan {
  readonly format: 'parquet';
  readonly path: string;
  readonly timeZone?: string;
  readonly mapKeys: MapKeys;
}

interface Contents {
  readonly metadata: FileMetaData;
  readonly leaves: readonly Leaf[];
  readonly leftOut: readonly Leaf[];
  /** Unpacked. */
  readonly bytes: number;
}

/** The column names are line 1. */
const FIRST_LINE = 2;
/** What a value takes in a CSV file at the least. Repeats take next to nothing in Parquet. */
const LEAST_BYTES_PER_VALUE = 2;

export async function readContents(path: string): Promise<Contents & { mapKeys: MapKeys }> {
  const file = await FileBytes.open(path);
  try {
    const contents = await contentsOf(path, file);
    const mapKeys = new Map<number, string[]>();
    for (const leaf of contents.leaves.filter(holdsMapKeys)) {
      const keys = await distinctKeys(file, contents, leaf);
      if (keys) mapKeys.set(leaf.position, keys);
    }
    return { ...contents, mapKeys };
  } catch (error) {
    throw explain(path, error);
  } finally {
    await file.close();
  }
}

/** Without the header. */
export async function* scanParquet(
  { path, timeZone, mapKeys }: ParquetScan,
  memoryFor: MemorySource,
): AsyncGenerator<CellBatch> {
  const file = await FileBytes.open(path);
  try {
    const contents = await contentsOf(path, file);
    const { metadata, leaves } = contents;
    const [columns, codes] = [columnsOf(leaves, mapKeys), new TextCodes()];
    const openLeaf = leafOpener(file, contents, timeZone);
    const openColumn = async (group: RowGroup, { under, ...leaf }: Column) => {
      const values = await openLeaf(group, leaf);
      return under ? valuesUnder(under.key, await openLeaf(group, under.keys), values) : values;
    };

    let row = 0;
    for (const group of groupsOf(metadata)) {
      const chunks = await Promise.all(columns.map((column) => openColumn(group, column)));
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

const groupsOf = ({ row_groups }: FileMetaData) =>
  row_groups.filter(({ num_rows }) => num_rows > 0);

function leafOpener(file: FileBytes, { bytes }: Contents, timeZone?: string) {
  const compressors = decompressors(bytes);
  const cellMakers: CellMaker[] = [];
  return async (group: RowGroup, { header, position, element, schemaPath }: Leaf) => {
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
    const cellOf = (cellMakers[position] ??= cellMakerFor(element, timeZone));
    return new LeafColumn(new Uint8Array(stored), chunk, decoder, cellOf);
  };
}

/** Null if the map has too many. */
async function distinctKeys(file: FileBytes, contents: Contents, leaf: Leaf) {
  const [keys, openLeaf] = [new Set<string>(), leafOpener(file, contents)];
  for (const group of groupsOf(contents.metadata)) {
    const chunk = await openLeaf(group, leaf);
    for (let row = 0; row < group.num_rows; row++) {
      for (const key of chunk.nextItems()) if (key !== '') keys.add(textOf(key));
      if (keys.size > MOST_MAP_KEYS) return null;
    }
  }
  return [...keys].sort();
}

async function contentsOf(path: string, file: FileBytes): Promise<Contents> {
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
  const all = leavesOf(parquetSchema(metadata));
  const leaves = all.filter(({ isReadable }) => isReadable);
  return { metadata, leaves, leftOut: all.filter(({ isReadable }) => !isReadable), bytes };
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
