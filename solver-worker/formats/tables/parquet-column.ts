// One column of one row group, decoded a page at a time. hyparquet's own reader gathers whole
// columns in growing arrays, which takes several times as long, so only nested ones are left to it.
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import type { ColumnMetaData, Compressors, DecodedArray, Encoding, PageHeader } from 'hyparquet';
import { compressors, decompressZstd } from 'hyparquet-compressors';
import { parquetHeader } from 'hyparquet/src/column.js';
import { convert } from 'hyparquet/src/convert.js';
import { decompressPage, readDataPage } from 'hyparquet/src/datapage.js';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import type { Cell } from '../input/cell';
import { cellMakerFor } from './parquet-cells';

export type ColumnDecoder = Parameters<typeof convert>[1];

/** Writes a column's next cells, one in each of the rows. */
export type FillColumn = (rows: readonly { cells: Cell[] }[], column: number) => void;

/** None unpacks a page past the size that it states, nor past `mostBytes`. */
export function decompressors(mostBytes: number): Compressors {
  const all: Compressors = {
    ...compressors,
    GZIP: (input, length) => gunzipSync(input, { maxOutputLength: length }),
    BROTLI: (input, length) => brotliDecompressSync(input, { maxOutputLength: length }),
    ZSTD: (input, length) => decompressZstd(input, new Uint8Array(length)),
  };
  const guarded = Object.entries(all).map(([codec, decompress]) => [
    codec,
    (input: Uint8Array, length: number) => {
      if (length > mostBytes) throw new Error('a page is larger than the file claims');
      return length === 0 ? new Uint8Array(0) : decompress(input, length);
    },
  ]);
  return Object.fromEntries(guarded);
}

const readerOf = (bytes: Uint8Array) => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
});

export class FlatColumn {
  private readonly reader;
  private readonly cellOf;
  /** As if it had no nulls, which are dealt with here. */
  private readonly decoder: ColumnDecoder;
  private readonly isOptional: boolean;
  private dictionary: Cell[] = [];
  /** Per row of the page: 0 for a null. */
  private present = new Uint8Array(0);
  /** Per value of the page: its place in the dictionary, unless `values` has it. */
  private indices = new Int32Array(0);
  private values: DecodedArray | null = null;
  private rows = 0;
  private row = 0;
  private value = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly chunk: ColumnMetaData,
    decoder: ColumnDecoder,
  ) {
    const { element, schemaPath } = decoder;
    const required = { ...element, repetition_type: 'REQUIRED' } as const;
    this.decoder = {
      ...decoder,
      schemaPath: [schemaPath[0], { ...schemaPath[1], element: required }],
    };
    this.isOptional = element.repetition_type !== 'REQUIRED';
    this.reader = readerOf(bytes);
    this.cellOf = cellMakerFor(element);
  }

  fill(rows: Parameters<FillColumn>[0], column: number): void {
    for (let at = 0; at < rows.length;) {
      while (this.row === this.rows) this.readPage();
      const { present, indices, values, dictionary, cellOf } = this;
      let { row, value } = this;
      for (const end = Math.min(rows.length, at + this.rows - row); at < end; at++) {
        const cell =
          present[row++] === 0
            ? ''
            : values
              ? cellOf(values[value++])
              : dictionary[indices[value++]];
        if (cell === undefined) throw new Error('a value is not in its dictionary');
        rows[at].cells[column] = cell;
      }
      this.row = row;
      this.value = value;
    }
  }

  private readPage(): void {
    const { reader, bytes } = this;
    if (reader.offset >= bytes.length) throw new Error('a column lacks some rows');
    const header = parquetHeader(reader);
    if (!(header.compressed_page_size >= 0)) throw new Error('a page has no size');
    const packed = bytes.subarray(reader.offset, (reader.offset += header.compressed_page_size));
    const {
      dictionary_page_header: dictionary,
      data_page_header: v1,
      data_page_header_v2: v2,
    } = header;
    if (dictionary) {
      const page = this.unpack(packed, header);
      if (dictionary.num_values > 8 * page.length) throw new Error('a dictionary is cut off');
      this.dictionary = Array.from(
        this.decode(page, dictionary.num_values, 'PLAIN') as unknown[],
        this.cellOf,
      );
    } else if (v1) {
      const page = this.unpack(packed, header);
      const levels = readerOf(page);
      const count = this.readNulls(levels, v1.num_values);
      const start = this.isOptional ? 4 + levels.view.getUint32(0, true) : 0;
      this.readValues(page.subarray(start), count, v1.encoding);
    } else if (v2) {
      const [skipped, own] = [v2.repetition_levels_byte_length, v2.definition_levels_byte_length];
      const count = this.readNulls(readerOf(packed.subarray(skipped)), v2.num_values, own);
      const rest = packed.subarray(skipped + own);
      const page = v2.is_compressed === false ? rest : this.unpack(rest, header, skipped + own);
      this.readValues(page, count, v2.encoding);
    }
  }

  private unpack(packed: Uint8Array, header: PageHeader, levelBytes = 0): Uint8Array {
    const size = header.uncompressed_page_size - levelBytes;
    return decompressPage(packed, size, this.chunk.codec, this.decoder.compressors);
  }

  /** Starts a page, and counts the rows that have a value. */
  private readNulls(levels: ReturnType<typeof readerOf>, rows: number, length?: number): number {
    if (!(rows >= 0 && rows <= this.chunk.num_values)) throw new Error('a page has too many rows');
    if (rows > this.present.length)
      [this.present, this.indices] = [new Uint8Array(rows), new Int32Array(rows)];
    [this.rows, this.row, this.value] = [rows, 0, 0];
    const present = this.present.subarray(0, rows).fill(1);
    if (this.isOptional) readRleBitPackedHybrid(levels, 1, present, length);
    let count = rows;
    for (let at = present.indexOf(0); at >= 0 && at < rows; at++) count -= 1 - present[at];
    return count;
  }

  private readValues(page: Uint8Array, count: number, encoding: Encoding): void {
    this.values = null;
    if (count === 0) return;
    if (!encoding.endsWith('_DICTIONARY')) {
      this.values = this.decode(page, count, encoding);
    } else if (page[0] === 0) {
      this.indices.fill(0);
    } else {
      const indices = this.indices.subarray(0, count);
      readRleBitPackedHybrid(readerOf(page.subarray(1)), page[0], indices, page.length - 1);
    }
  }

  private decode(page: Uint8Array, count: number, encoding: Encoding): DecodedArray {
    const levels = { definition_level_encoding: 'RLE', repetition_level_encoding: 'RLE' } as const;
    const { dataPage } = readDataPage(
      page,
      { num_values: count, encoding, ...levels },
      this.decoder,
    );
    return convert(dataPage, this.decoder);
  }
}
