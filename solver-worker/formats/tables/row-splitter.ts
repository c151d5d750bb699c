// Splits delimited text into rows. Unlike a CSV library, it knows each row's line in the file.
import { isEmpty, type Cell } from '../input/cell';
import { splitFields } from '../input/fields';
import { parseBare } from '../input/number-text';
import { LIMITS } from '../limits';
import { BulkRow, HEAD_ROWS, type Row, type RowOptions } from './table';

/** Stands for any run of spaces. */
export const SPACES = ' ';
/** Excel's own way to name the delimiter, on the first line. */
export const DELIMITER_HINT = /^"?sep=(.)/i;
/** A quoted field with more lines than this has lost its closing quote. */
export const MOST_LINES_IN_A_FIELD = 200;

/** The dashes that SQL tools and Markdown put under a header. */
const RULER = /^[-+=|:,;\s]*(--|==)[-+=|:,;\s]*$/;
const ROW_COUNT =
  /^(\(\d+ (rows?|row\(s\))( affected)?\)|\d+ rows? (selected\.?|in set.*)|Completion time: .*)[,;|\s]*$/i;
const SPACED_FIELD = /"((?:[^"\\]|\\.|"")*)"(?!\S)|\S+/g;

const [LINE_FEED, CARRIAGE_RETURN, QUOTE, MINUS, ZERO, NINE] = [10, 13, 34, 45, 48, 57];
const RECENT_TEXTS = 1 << 12;
/** From this length, V8 keeps a slice as a view, which would hold its whole block in memory. */
const LONG_TEXT = 13;

export class RowSplitter {
  /** A record whose quoted field is still open. */
  open: { line: number; text: string } | null = null;
  /** The lines that a tool added to the table, and that are no rows of it. */
  readonly leftOut: { line: number; text: string }[] = [];
  private line = 0;
  private rowCount = 0;
  /** As many as the last row had cells. */
  private blanks: Cell[] = [''];
  /** Where the last plain line ended. */
  private end = 0;
  private readonly isNumeric: boolean[] = [];
  /** By hash. A text that repeats is one string, which is quick to compare and to look up. */
  private readonly recent = new Array<string>(RECENT_TEXTS).fill('');

  constructor(
    private readonly delimiter: string,
    private readonly numeric?: RowOptions['numeric'],
  ) {
    for (const column of numeric?.columns ?? []) {
      while (this.isNumeric.length < column) this.isNumeric.push(false);
      this.isNumeric[column] = true;
    }
  }

  get isTooLong(): boolean {
    return this.open !== null && this.open.text.length > LIMITS.rowBytes;
  }

  get isLost(): boolean {
    return (
      this.open !== null && (this.line - this.open.line > MOST_LINES_IN_A_FIELD || this.isTooLong)
    );
  }

  /** The text ends with a line end. */
  take(text: string): Row[] {
    const rows: Row[] = [];
    for (let start = 0; start < text.length && !this.isLost;) {
      this.line++;
      if (text.charCodeAt(start) === LINE_FEED && !this.open) {
        start++;
        continue;
      }
      const isRoutine = this.rowCount >= HEAD_ROWS && !this.open && this.delimiter !== SPACES;
      const plain = isRoutine ? this.plainRow(text, start) : null;
      let { end } = this;
      if (plain) {
        rows.push(plain);
      } else {
        for (end = start; end < text.length && !isLineEnd(text.charCodeAt(end));) end++;
        const row = this.takeLine(text.slice(start, end));
        if (row) rows.push(row);
      }
      const isPair = text.charCodeAt(end) === CARRIAGE_RETURN && text[end + 1] === '\n';
      start = end + (isPair ? 2 : 1);
    }
    return rows;
  }

  private takeLine(next: string): Row | null {
    if (this.line === 1 && DELIMITER_HINT.test(next)) return null;
    if (!this.open && (ROW_COUNT.test(next) || (this.rowCount < HEAD_ROWS && isRuler(next)))) {
      this.leftOut.push({ line: this.line, text: next });
      return null;
    }
    const line = this.open?.line ?? this.line;
    const text = this.open ? `${this.open.text}\n${next}` : next;
    const cells =
      this.delimiter === SPACES ? spacedFields(text) : splitFields(text, this.delimiter);
    this.open = cells && text.length <= LIMITS.rowBytes ? null : { line, text };
    if (!cells || this.open || cells.every(isEmpty)) return null;
    this.rowCount++;
    if (this.blanks.length !== cells.length) this.blanks = cells.map(() => '');
    return { line, cells };
  }

  /** The fast way, for a line like the last whose quotes, if any, only wrap whole fields. */
  private plainRow(text: string, start: number): Row | null {
    const delimiter = this.delimiter.charCodeAt(0);
    const markCode = this.numeric?.numbers.markCode ?? -1;
    const { isNumeric, blanks } = this;
    const row = new BulkRow(this.line, blanks);
    const { cells } = row;
    const width = cells.length;
    let at = start;
    for (let column = 0; column < width; column++) {
      let code = text.charCodeAt(at);
      const isQuoted = code === QUOTE;
      if (isQuoted) code = text.charCodeAt(++at);
      const first = at;
      const stop = isQuoted ? QUOTE : delimiter;
      let value = NaN;
      if (column < isNumeric.length && isNumeric[column] && !isPadded(text, first)) {
        while ((code >= ZERO && code <= NINE) || code === markCode || code === MINUS) {
          if (code === stop) break;
          code = text.charCodeAt(++at);
        }
        if (code === stop || isLineEnd(code)) value = parseBare(text, markCode, first, at);
      }
      let hash = 0;
      while (code !== stop && (code > QUOTE || !(code === QUOTE || isLineEnd(code)))) {
        hash = (hash * 31 + code) | 0;
        code = text.charCodeAt(++at);
      }
      cells[column] = Number.isNaN(value) ? this.textAt(text, first, at, hash) : value;
      if (isQuoted) code = code === QUOTE ? text.charCodeAt(++at) : QUOTE;
      if (column === width - 1 ? !isLineEnd(code) : code !== delimiter) return null;
      this.end = at++;
    }
    const isSuspect = width === 1 && ROW_COUNT.test(String(cells[0]));
    return isSuspect || cells.every(isEmpty) ? null : row;
  }

  private textAt(text: string, start: number, end: number, hash: number): string {
    const slot = (hash ^ (hash >>> 12)) & (RECENT_TEXTS - 1);
    const known = this.recent[slot];
    let same = known.length === end - start ? 0 : -1;
    while (same >= 0 && same < known.length) {
      same = known.charCodeAt(same) === text.charCodeAt(start + same) ? same + 1 : -1;
    }
    if (same >= 0) return known;
    const slice = text.slice(start, end);
    return (this.recent[slot] = slice.length < LONG_TEXT ? slice : ` ${slice}`.slice(1));
  }
}

/** Also true past the end of a text. */
const isLineEnd = (code: number) => code === LINE_FEED || code === CARRIAGE_RETURN || !(code >= 0);

const isRuler = (line: string) => /^[-+=|:,;\s]+$/.test(line) && RULER.test(line.slice(0, 200));

/** 050 may be the end of an unquoted 1,050, which a reader can tell only from its text. */
function isPadded(text: string, start: number): boolean {
  if (text.charCodeAt(start) !== ZERO) return false;
  const next = text.charCodeAt(start + 1);
  return next >= ZERO && next <= NINE;
}

/** As R's write.table and `column -t` write them. */
function spacedFields(line: string): string[] {
  if (!line.includes('"')) return line.trim().split(/\s+/);
  return Array.from(
    line.matchAll(SPACED_FIELD),
    ([whole, quoted]) => quoted?.replace(/\\"|""/g, '"') ?? whole,
  );
}
