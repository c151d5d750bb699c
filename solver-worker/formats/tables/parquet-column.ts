// One column of one row group, decoded a page at a time. hyparquet's own reader gathers whole
// columns in growing arrays, which takes several times as long, and which a damaged count can burst.
import { brotliDecompressSync, gunzipSync, gzipSync } from 'node:zlib';
import type { ColumnMetaData, Compressors, DecodedArray, Encoding, PageHeader } from 'hyparquet';
import { compressors, decompressZstd } from 'hyparquet-compressors';
import { parquetHeader } from 'hyparquet/src/column.js';
import { convert } from 'hyparquet/src/convert.js';
import { decompressPage, readDataPage } from 'hyparquet/src/datapage.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from 'hyparquet/src/schema.js';
import { listCell, type Cell } from '../input/cell';
import { LIMITS } from '../limits';
import { CellTooLong, type CellMaker } from './parquet-cells';
import { readRuns } from './parquet-runs';
import type { TextCodes } from './text-codes';
import type { BatchMemory } from './table';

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

/** The values of a page or a dictionary. */
interface Values {
  /** NaN for one that is no number. */
  readonly numbers: Float64Array;
  /** Empty if all are numbers. */
  readonly cells: readonly Cell[];
}

const NO_VALUES: Values = { numbers: new Float64Array(0), cells: [] };
const NO_CODE = -1;

/** A column of plain values, or one field of a list or record. */
export class LeafColumn {
  private readonly reader;
  /** As if it had no nulls and no lists, which are dealt with here. */
  private readonly decoder: ColumnDecoder;
  private readonly mostDefinition: number;
  private readonly mostRepetition: number;
  private dictionary = NO_VALUES;
  /** Per entry of the dictionary: its code in the batch that is being filled. */
  private codeOfEntry = new Int32Array(0);
  /** Per entry of the page: below `mostDefinition` for a null. */
  private definitions = new Uint8Array(0);
  /** Per entry of the page: 0 where a row starts. */
  private repetitions = new Uint8Array(0);
  /** Per value of the page: its place in `values`. */
  private indices = new Int32Array(0);
  /** The dictionary, or the page's own. */
  private values = NO_VALUES;
  private hasNulls = false;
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

  /** Writes the column's next cells into the first rows of a batch. */
  fill(
    { capacity, numbers, codes }: BatchMemory,
    column: number,
    rows: number,
    texts: TextCodes,
  ): void {
    const end = column * capacity + rows;
    this.codeOfEntry.fill(NO_CODE);
    for (let at = column * capacity; at < end;) {
      if (this.mostRepetition > 0) {
        numbers[at] = NaN;
        codes[at++] = texts.add(listCell(this.nextItems()));
        continue;
      }
      this.requireMore();
      const to = Math.min(end, at + this.entries - this.entry);
      if (this.values.cells.length === 0 && !this.hasNulls) this.fillNumbers(numbers, at, to);
      else this.fillCells(numbers, codes, at, to, texts);
      this.entry += to - at;
      at = to;
    }
  }

  private fillNumbers(into: Float64Array, from: number, to: number): void {
    const { indices, value } = this;
    const { numbers } = this.values;
    for (let at = from, next = value; at < to; at++) into[at] = numbers[indices[next++]];
    this.value += to - from;
  }

  private fillCells(
    into: Float64Array,
    codes: Int32Array,
    from: number,
    to: number,
    texts: TextCodes,
  ): void {
    const { definitions, mostDefinition, indices, codeOfEntry } = this;
    const { numbers, cells } = this.values;
    const isDictionary = this.values === this.dictionary;
    let { entry, value } = this;
    let [blank, last] = [NO_CODE, NO_CODE];
    for (let at = from; at < to; at++) {
      if (definitions[entry++] < mostDefinition) {
        into[at] = NaN;
        codes[at] = blank === NO_CODE ? (blank = texts.add('')) : blank;
        continue;
      }
      const index = indices[value++];
      if (!Number.isNaN((into[at] = numbers[index]))) continue;
      if (isDictionary) {
        if (codeOfEntry[index] < 0) codeOfEntry[index] = texts.add(cells[index]);
        last = codeOfEntry[index];
      } else if (last === NO_CODE || cells[index] !== texts.texts[last]) {
        last = texts.add(cells[index]);
      }
      codes[at] = last;
    }
    this.value = value;
  }

  /** Of the next row of a list. An empty list has one blank. */
  nextItems(): Cell[] {
    const items = [this.next()];
    while (this.hasMore() && this.repetitions[this.entry] > 0) items.push(this.next());
    return items;
  }

  private hasMore(): boolean {
    while (this.entry === this.entries && this.entriesLeft > 0) this.readPage();
    return this.entry < this.entries;
  }

  private requireMore(): void {
    if (!this.hasMore()) throw new Error('a column lacks some rows');
  }

  private next(): Cell {
    this.requireMore();
    if (this.definitions[this.entry++] < this.mostDefinition) return '';
    const index = this.indices[this.value++];
    return this.values.cells[index] ?? this.values.numbers[index];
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
      this.dictionary = this.valuesIn(page, dictionary.num_values, 'PLAIN');
      this.codeOfEntry = new Int32Array(this.dictionary.cells.length).fill(NO_CODE);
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
    const read = (into: Uint8Array, most: number, stated?: number) => {
      const { view } = levels;
      const hasPrefix = stated === undefined && most > 0;
      const length = hasPrefix ? view.getUint32(levels.offset, true) : (stated ?? 0);
      const start = levels.offset + (hasPrefix ? 4 : 0);
      levels.offset = start + length;
      const runs = new Uint8Array(view.buffer, view.byteOffset + start, length);
      if (most > 0) readRuns(runs, 32 - Math.clz32(most), into.subarray(0, entries));
    };
    const { definitions, mostDefinition } = this;
    read(this.repetitions, this.mostRepetition, lengths.at(0));
    read(definitions, mostDefinition, lengths.at(1));
    const page = Buffer.from(definitions.buffer, 0, entries);
    this.hasNulls = mostDefinition > 1 || (mostDefinition === 1 && page.includes(0));
    if (!this.hasNulls) return entries;
    let count = 0;
    for (let at = 0; at < entries; at++) if (definitions[at] >= mostDefinition) count++;
    return count;
  }

  private readValues(page: Uint8Array, count: number, encoding: Encoding): void {
    if (count === 0) return;
    const indices = this.indices.subarray(0, count);
    if (encoding === 'RLE') {
      this.values = valuesOf([false, true], this.cellOf);
      readRuns(page.subarray(4), 1, indices);
    } else if (encoding.endsWith('_DICTIONARY')) {
      this.values = this.dictionary;
      const highest =
        page[0] === 0 ? (indices.fill(0), 0) : readRuns(page.subarray(1), page[0], indices);
      if (highest >= this.dictionary.numbers.length)
        throw new Error('a value is not in its dictionary');
    } else {
      this.values = this.valuesIn(page, count, encoding);
      if (this.values.numbers.length < count) throw new Error('a page is cut off');
      countFrom(0, indices, count);
    }
  }

  private valuesIn(page: Uint8Array, count: number, encoding: Encoding): Values {
    return valuesOf(this.decode(page, count, encoding), this.cellOf);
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

export function countFrom(first: number, into: Int32Array, count: number): void {
  for (let at = 0; at < count; at++) into[at] = first + at;
}

function valuesOf(decoded: DecodedArray, cellOf: CellMaker): Values {
  if (decoded instanceof Float64Array && tidy(decoded)) return { numbers: decoded, cells: [] };
  const numbers = new Float64Array(decoded.length);
  let cells: Cell[] = [];
  for (let at = 0; at < numbers.length; at++) {
    const cell = cellOf(decoded[at]);
    numbers[at] = typeof cell === 'number' ? cell + 0 : NaN;
    if (typeof cell === 'number') continue;
    if (cells.length === 0) cells = new Array<Cell>(numbers.length);
    cells[at] = cell;
  }
  return { numbers, cells };
}

/** Turns -0 into 0, and says whether all are finite. */
function tidy(numbers: Float64Array): boolean {
  for (let at = 0; at < numbers.length; at++) {
    if (numbers[at] === 0) numbers[at] = 0;
    else if (!Number.isFinite(numbers[at])) return false;
  }
  return true;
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
