// Splits any line of delimited text into cells. Unlike a CSV library, it knows each row's line in the file.
import { isEmpty, type Cell } from '../input/cell';
import { splitFields } from '../input/fields';
import { LIMITS } from '../limits';
import { HEAD_ROWS } from './table';

/** Stands for any run of spaces. */
export const SPACES = ' ';
/** Excel's own way to name the delimiter, on the first line. */
export const DELIMITER_HINT = /^"?sep=(.)/i;
/** A quoted field with more lines than this has lost its closing quote. */
export const MOST_LINES_IN_A_FIELD = 200;

/** The dashes that SQL tools and Markdown put under a header. */
const RULER = /^[-+=|:,;\s]*(--|==)[-+=|:,;\s]*$/;
export const ROW_COUNT =
  /^(\(\d+ (rows?|row\(s\))( affected)?\)|\d+ rows? (selected\.?|in set.*)|Completion time: .*)[,;|\s]*$/i;
const SPACED_FIELD = /"((?:[^"\\]|\\.|"")*)"(?!\S)|\S+/g;

export class RowSplitter {
  /** A record whose quoted field is still open. */
  open: { line: number; text: string } | null = null;
  /** The lines that a tool added to the table, and that are no rows of it. */
  readonly leftOut: { line: number; text: string }[] = [];
  private line = 0;
  private rowCount = 0;

  constructor(private readonly delimiter: string) {}

  /** Past the head and outside quotes, where a line that looks plain is plain. */
  get isRoutine(): boolean {
    const isOneByte = this.delimiter !== SPACES && this.delimiter < '\x80';
    return this.rowCount >= HEAD_ROWS && !this.open && isOneByte;
  }

  get isTooLong(): boolean {
    return this.open !== null && this.open.text.length > LIMITS.rowBytes;
  }

  get isLost(): boolean {
    return (
      this.open !== null && (this.line - this.open.line > MOST_LINES_IN_A_FIELD || this.isTooLong)
    );
  }

  /** The row that ends in this line, if any does. */
  takeLine(next: string, lineNumber: number): { line: number; cells: Cell[] } | null {
    this.line = lineNumber;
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
    return { line, cells };
  }
}

const isRuler = (line: string) => /^[-+=|:,;\s]+$/.test(line) && RULER.test(line.slice(0, 200));

/** As R's write.table and `column -t` write them. */
function spacedFields(line: string): string[] {
  if (!line.includes('"')) return line.trim().split(/\s+/);
  return Array.from(
    line.matchAll(SPACED_FIELD),
    ([whole, quoted]) => quoted?.replace(/\\"|""/g, '"') ?? whole,
  );
}
