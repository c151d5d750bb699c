// One column of one row group, decoded a page at a time. hyparquet's own reader gathers whole
// columns in growing arrays, which takes several times as long, and which a damaged count can burst.
import { brotliDecompressSync, gunzipSync, gzipSync } from 'node:zlib';
import type { ColumnMetaData, Compressors, DecodedArray, Encoding, PageHeader } from 'hyparquet';
import { compressors, decompressZstd } from 'hyparquet-compressors';
import { parquetHeader } from 'hyparquet/src/column.js';
import { convert } from 'hyparquet/src/convert.js';
import { decompressPage, readDataPage } from 'hyparquet/src/datapage.js';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from 'hyparquet/src/schema.js';
import { listCell, type Cell } from '../input/cell';
import { LIMITS } from '../limits';
import { CellTooLong, type CellMaker } from './parquet-cells';

export type ColumnDecoder = Parameters<typeof convert>[1];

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

/** zlib has no function for it before Node 20.15, but gzip ends in it. */
const crc32 = (bytes: Uint8Array) => gzipSync(bytes, { level: 0 }).subarray(-8).readInt32LE();

/** A column of plain values, or one field of a list or record. */
export class LeafColumn {
  private readonly reader;
  /** As if it had no nulls and no lists, which are dealt with here. */
  private readonly decoder: ColumnDecoder;
  private readonly mostDefinition: number;
  private readonly mostRepetition: number;
  private dictionary: Cell[] = [];
  /** Per entry of the page: below `mostDefinition` for a null. */
  private definitions = new Uint8Array(0);
  /** Per entry of the page: 0 where a row starts. */
  private repetitions = new Uint8Array(0);
  /** Per value of the page: its place in the dictionary, unless `values` has it. */
  private indices = new Int32Array(0);
  private values: DecodedArray | null = null;
  private entries = 0;
  private entry = 0;
  private value = 0;
  private entriesLeft: number;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly chunk: ColumnMetaData,
    decoder: ColumnDecoder,
    private readonly cellOf: CellMaker,
  ) {
    const { element, schemaPath } = decoder;
    const required = { ...element, repetition_type: 'REQUIRED' } as const;
    this.decoder = {
      ...decoder,
      schemaPath: [schemaPath[0], { ...schemaPath[1], element: required }],
    };
    this.mostDefinition = getMaxDefinitionLevel(schemaPath);
    this.mostRepetition = getMaxRepetitionLevel(schemaPath);
    this.entriesLeft = Number(chunk.num_values);
    this.reader = readerOf(bytes);
  }

  /** Writes the column's next cells, one in each of the rows. */
  fill(rows: readonly { cells: Cell[] }[], column: number): void {
    const isList = this.mostRepetition > 0;
    for (let at = 0; at < rows.length; at++) {
      rows[at].cells[column] = isList ? this.nextList() : this.next();
    }
  }

  private nextList(): Cell {
    const items = [this.next()];
    while (this.hasMore() && this.repetitions[this.entry] > 0) items.push(this.next());
    return listCell(items);
  }

  private hasMore(): boolean {
    while (this.entry === this.entries && this.entriesLeft > 0) this.readPage();
    return this.entry < this.entries;
  }

  private next(): Cell {
    if (this.entry === this.entries && !this.hasMore()) throw new Error('a column lacks some rows');
    if (this.definitions[this.entry++] < this.mostDefinition) return '';
    if (this.values) return this.cellOf(this.values[this.value++]);
    const cell = this.dictionary[this.indices[this.value++]];
    if (cell === undefined) throw new Error('a value is not in its dictionary');
    return cell;
  }

  private readPage(): void {
    const { reader, bytes } = this;
    const header = parquetHeader(reader);
    if (!(header.compressed_page_size >= 0)) throw new Error('a page has no size');
    const packed = bytes.subarray(reader.offset, (reader.offset += header.compressed_page_size));
    if (header.crc !== undefined && crc32(packed) !== header.crc) {
      throw new Error('a page does not match its checksum');
    }
    const {
      dictionary_page_header: dictionary,
      data_page_header: v1,
      data_page_header_v2: v2,
    } = header;
    if (dictionary) {
      const page = this.unpack(packed, header);
      if (dictionary.num_values > 8 * page.length) throw new Error('a dictionary is cut off');
      const values = this.decode(page, dictionary.num_values, 'PLAIN');
      this.dictionary = Array.from(values as unknown[], this.cellOf);
    } else if (v1) {
      const page = this.unpack(packed, header);
      const levels = readerOf(page);
      const count = this.readLevels(levels, v1.num_values);
      this.readValues(page.subarray(levels.offset), count, v1.encoding);
    } else if (v2) {
      const lengths = [v2.repetition_levels_byte_length, v2.definition_levels_byte_length];
      const count = this.readLevels(readerOf(packed), v2.num_values, lengths);
      const levelBytes = lengths[0] + lengths[1];
      const rest = packed.subarray(levelBytes);
      const page = v2.is_compressed === false ? rest : this.unpack(rest, header, levelBytes);
      this.readValues(page, count, v2.encoding);
    }
  }

  private unpack(packed: Uint8Array, header: PageHeader, levelBytes = 0): Uint8Array {
    const size = header.uncompressed_page_size - levelBytes;
    return decompressPage(packed, size, this.chunk.codec, this.decoder.compressors);
  }

  /** Starts a page, and counts its entries that have a value. */
  private readLevels(
    levels: ReturnType<typeof readerOf>,
    entries: number,
    lengths: number[] = [],
  ): number {
    if (!(entries >= 0 && entries <= this.entriesLeft)) throw new Error('a page has too many rows');
    if (entries > this.indices.length) {
      [this.repetitions, this.definitions] = [new Uint8Array(entries), new Uint8Array(entries)];
      this.indices = new Int32Array(entries);
    }
    [this.entries, this.entry, this.value] = [entries, 0, 0];
    this.entriesLeft -= entries;
    const read = (into: Uint8Array, most: number, length?: number) => {
      if (most === 0) levels.offset += length ?? 0;
      else readRleBitPackedHybrid(levels, 32 - Math.clz32(most), into.subarray(0, entries), length);
    };
    const { definitions, mostDefinition } = this;
    read(this.repetitions, this.mostRepetition, lengths.at(0));
    read(definitions, mostDefinition, lengths.at(1));
    let count = 0;
    for (let at = 0; at < entries; at++) if (definitions[at] >= mostDefinition) count++;
    return count;
  }

  private readValues(page: Uint8Array, count: number, encoding: Encoding): void {
    this.values = null;
    if (count === 0) return;
    const indices = this.indices.subarray(0, count);
    if (encoding === 'RLE') {
      this.dictionary = [false, true].map(this.cellOf);
      readRleBitPackedHybrid(readerOf(page), 1, indices);
    } else if (!encoding.endsWith('_DICTIONARY')) {
      this.values = this.decode(page, count, encoding);
    } else if (page[0] === 0) {
      indices.fill(0);
    } else {
      readRleBitPackedHybrid(readerOf(page.subarray(1)), page[0], indices, page.length - 1);
    }
  }

  private decode(page: Uint8Array, count: number, encoding: Encoding): DecodedArray {
    const { type, element } = this.decoder;
    const isText = element.converted_type === 'UTF8' || element.logical_type?.type === 'STRING';
    if (type === 'BYTE_ARRAY' && isText && encoding === 'PLAIN') return plainTexts(page, count);
    const levels = { definition_level_encoding: 'RLE', repetition_level_encoding: 'RLE' } as const;
    const { dataPage } = readDataPage(
      page,
      { num_values: count, encoding, ...levels },
      this.decoder,
    );
    return convert(dataPage, this.decoder);
  }
}

/** A text that repeats the one before, as a client's ID does in a long table, is the same string. */
function plainTexts(page: Uint8Array, count: number): string[] {
  const bytes = Buffer.from(page.buffer, page.byteOffset, page.length);
  const { view } = readerOf(page);
  const texts = new Array<string>(Math.min(count, page.length));
  let text = '';
  let last = 0;
  let lastLength = 0;
  for (let index = 0, at = 0; index < count; index++, at += lastLength) {
    const length = view.getUint32(at, true);
    at += 4;
    if (at + length > bytes.length) throw new Error('a text is cut off');
    if (length > LIMITS.rowBytes) throw new CellTooLong();
    let rest = length === lastLength ? length : -1;
    while (rest >= 4 && view.getInt32(at + rest - 4) === view.getInt32(last + rest - 4)) rest -= 4;
    while (rest > 0 && page[at + rest - 1] === page[last + rest - 1]) rest--;
    if (rest !== 0) text = bytes.toString('utf8', at, at + length);
    texts[index] = text;
    last = at;
    lastLength = length;
  }
  return texts;
}
