import { basename } from 'node:path';
import { isBlank } from '../input/cell';
import { splitFields } from '../input/fields';
import { problemAt } from '../input/problems';
import { readEdge, readLines, type TextOptions } from '../input/text-file';
import { columnLetters, HEAD_ROWS, type Row, type Table } from './table';

/** In order of preference: a comma may also be a decimal mark. */
const DELIMITERS = ['\t', ';', '|', ','];
/** Excel's own way to name the delimiter, on the first line. */
const DELIMITER_HINT = /^"?sep=(.)/i;
const HEAD_BYTES = 256 * 1024;
/** A quoted field with more lines than this has lost its closing quote. */
const MOST_LINES_IN_A_FIELD = 200;

export async function openCsvTable(path: string, { encoding }: TextOptions = {}): Promise<Table> {
  const { lines, size } = await readEdge(path, 'start', HEAD_BYTES, { encoding });
  const sample = lines.slice(0, 5 * HEAD_ROWS);
  const delimiter = DELIMITER_HINT.exec(lines[0] ?? '')?.[1] ?? detectDelimiter(sample);
  return {
    name: basename(path),
    delimiter,
    bytes: size,
    head: new RowSplitter(delimiter).take(sample).slice(0, HEAD_ROWS),
    rows: (watch) => readRows(path, delimiter, { ...watch, encoding }),
    place: (line, column) =>
      path +
      (line === undefined ? '' : `, line ${line}`) +
      (column === undefined ? '' : `, column ${columnLetters(column)}`),
  };
}

/** The delimiter that splits the most lines into one and the same number of fields. */
function detectDelimiter(lines: string[]): string {
  const scores = DELIMITERS.map((delimiter) => {
    const rows = new RowSplitter(delimiter).take(lines);
    const widths = rows.map(({ cells }) => cells.length).filter((width) => width > 1);
    const linesOfWidth = new Map<number, number>();
    for (const width of widths) linesOfWidth.set(width, (linesOfWidth.get(width) ?? 0) + 1);
    // Counting the other split lines too forgives rows that leave out their empty last cells.
    return Math.max(0, ...linesOfWidth.values()) + 2 * widths.length;
  });
  const best = Math.max(...scores);
  return best === 0 ? ';' : DELIMITERS[scores.indexOf(best)];
}

async function* readRows(path: string, delimiter: string, options: TextOptions) {
  const splitter = new RowSplitter(delimiter);
  for await (const lines of readLines(path, options)) {
    yield splitter.take(lines);
    if (splitter.isLost) break;
  }
  if (splitter.open) {
    throw problemAt(`${path}, line ${splitter.open.line}`, 'a quotation mark is never closed.');
  }
}

/** Unlike a CSV library, it knows each row's line in the file, whatever the line ends are. */
class RowSplitter {
  /** A record whose quoted field is still open. */
  open: { line: number; text: string } | null = null;
  private line = 0;

  constructor(private readonly delimiter: string) {}

  get isLost(): boolean {
    return this.open !== null && this.line - this.open.line > MOST_LINES_IN_A_FIELD;
  }

  take(lines: string[]): Row[] {
    const rows: Row[] = [];
    for (const next of lines) {
      if (this.isLost) break;
      if (++this.line === 1 && DELIMITER_HINT.test(next)) continue;
      const line = this.open?.line ?? this.line;
      const text = this.open ? `${this.open.text}\n${next}` : next;
      const cells = splitFields(text, this.delimiter);
      this.open = cells ? null : { line, text };
      if (cells && !cells.every(isBlank)) rows.push({ line, cells });
    }
    return rows;
  }
}
