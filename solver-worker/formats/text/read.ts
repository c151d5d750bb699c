import type { Instance } from '../../model/instance';
import type { Watch } from '../../model/watch';
import { FileBytes } from '../input/file-bytes';
import { NumberReader } from '../input/number-reader';
import { mismatchAt, quote } from '../input/problems';
import { CARRIAGE_RETURN, LINE_FEED, linesOf, readLineBlocks } from '../input/text-file';
import { mostUnpackedBytes } from '../input/unpacking';
import { fitsInMemory, showCount, tooLargeForMemory } from '../limits';
import type { ReadOptions } from '../read-options';
import { Body } from './body';
import { EXPECTED_HEADER, parseHeader, type Header } from './header';
import { isBlankLine, LEAST_TEXT_PER_CELL, MOST_TITLE_LINES, startsTheNumbers } from './lines';
import { NOT_PLAIN } from './plain-line';

/** Up to here a cut-off file is simply read, so that the message can name the line where it ends. */
const CELLS_WORTH_TRYING = 20_000_000;
const BYTES_PER_CELL = 17;

export async function readInstanceText(
  path: string,
  options: Watch & ReadOptions = {},
): Promise<Instance> {
  const file = await FileBytes.open(path);
  await file.close();
  const size = file.isPacked ? mostUnpackedBytes(file.size) : file.size;
  let reader: InstanceTextReader;
  const read = async (numbers: NumberReader) => {
    reader = new InstanceTextReader(path, size, numbers, options);
    for await (const block of readLineBlocks(path, options)) reader.takeBlock(block);
    return reader.finish();
  };
  return NumberReader.run(options.decimal, read, () => reader.body?.header.separator ?? null);
}

class InstanceTextReader {
  body: Body | null = null;
  private line = 1;
  private readonly titles: { place: string; text: string }[] = [];

  constructor(
    private readonly path: string,
    private readonly fileSize: number,
    private readonly numbers: NumberReader,
    private readonly options: ReadOptions,
  ) {}

  takeBlock(block: Buffer): void {
    for (let start = 0; start < block.length; this.line++) {
      let end = this.body?.takePlainLine(block, start) ?? NOT_PLAIN;
      if (end === NOT_PLAIN) {
        end = start;
        while (block[end] !== LINE_FEED && block[end] !== CARRIAGE_RETURN) end++;
        this.takeLine(linesOf(block.subarray(start, end))[0] ?? '');
      }
      start = end + (block[end] === CARRIAGE_RETURN && block[end + 1] === LINE_FEED ? 2 : 1);
    }
  }

  finish(): Instance {
    if (!this.body) throw this.missingHeader();
    return this.body.finish(`${this.path}, line ${this.line}`);
  }

  private takeLine(text: string): void {
    if (isBlankLine(text)) return;
    const place = `${this.path}, line ${this.line}`;
    if (this.body) {
      this.body.takeLine(text, place);
    } else if (startsTheNumbers(text)) {
      this.body = new Body(this.readHeader(text, place), this.numbers);
    } else if (this.titles.push({ place, text }) > MOST_TITLE_LINES) {
      throw this.missingHeader();
    }
  }

  private readHeader(text: string, place: string): Header {
    const header = parseHeader(text, place, this.numbers, this.options);
    const cells = header.clients * header.products;
    if (cells > CELLS_WORTH_TRYING && LEAST_TEXT_PER_CELL * cells > this.fileSize) {
      const expected = `the ${showCount(header.clients)} clients that this line announces`;
      const found = `a file of only ${showCount(this.fileSize)} bytes`;
      throw mismatchAt(place, expected, found, 'It may be cut off.');
    }
    if (!fitsInMemory(cells * BYTES_PER_CELL)) throw tooLargeForMemory(place);
    return header;
  }

  private missingHeader() {
    const [first] = this.titles;
    return first
      ? mismatchAt(first.place, EXPECTED_HEADER, quote(first.text.trim()))
      : mismatchAt(`${this.path}, line 1`, EXPECTED_HEADER, 'an empty file');
  }
}
