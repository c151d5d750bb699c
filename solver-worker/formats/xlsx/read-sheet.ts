import { isEmpty, UNCALCULATED, type Cell } from '../input/cell';
import { parseBare } from '../input/number-text';
import { columnOf, type Row } from '../tables/table';
import type { XmlHandlers } from './read-archive';
import type { Merge, SheetSurvey } from './read-survey';
import type { NumberStyle } from './read-styles';

const POINT = '.'.charCodeAt(0);
/** Excel's own limit. */
const MOST_COLUMNS = 16_384;

/** Collects a text from its runs, leaving out the phonetic guides of Japanese. */
class TextRuns implements XmlHandlers {
  protected content = '';
  private collecting = false;
  private phonetic = false;

  open(tag: string): void {
    if (tag === 'rPh') this.phonetic = true;
    this.collecting = tag === 'v' || (tag === 't' && !this.phonetic);
  }

  text(text: string): void {
    if (this.collecting) this.content += text;
  }

  close(tag: string): void {
    if (tag === 'rPh') this.phonetic = false;
    this.collecting = false;
  }

  protected unescaped(): string {
    return this.content.replace(/_x([\da-f]{4})_/gi, (_, hex) =>
      String.fromCharCode(parseInt(hex, 16)),
    );
  }
}

export class SharedStrings extends TextRuns {
  readonly strings: string[] = [];

  override close(tag: string): void {
    super.close(tag);
    if (tag !== 'si') return;
    this.strings.push(this.unescaped());
    this.content = '';
  }
}

/** Turns a worksheet's XML into rows, which the caller takes away as they come. */
export class SheetRows extends TextRuns {
  private rows: Row[] = [];
  private line = 0;
  private cells: Cell[] = [];
  private column = -1;
  private type = 'n';
  private style = 0;
  private hasFormula = false;
  private nextMerge = 0;
  /** The merged ranges that reach this row, each with the value of its top cell. */
  private merged: { range: Merge; cell: Cell }[] = [];

  constructor(
    private readonly strings: readonly string[],
    private readonly styles: readonly NumberStyle[],
    private readonly survey: SheetSurvey,
  ) {
    super();
  }

  take(): Row[] {
    const { rows } = this;
    this.rows = [];
    return rows;
  }

  override open(tag: string, attributes: Record<string, string | undefined> = {}): void {
    if (tag === 'c') {
      this.column = attributes.r ? columnOf(attributes.r) : this.column + 1;
      this.type = attributes.t ?? 'n';
      this.style = Number(attributes.s ?? 0);
      this.content = '';
      this.hasFormula = false;
    } else if (tag === 'row') {
      this.line = Number(attributes.r) || this.line + 1;
      this.cells = [];
      this.column = -1;
    } else if (tag === 'f') this.hasFormula = true;
    else super.open(tag);
  }

  override close(tag: string): void {
    super.close(tag);
    if (tag === 'c') this.place(this.cell());
    else if (tag === 'row' && !this.cells.every(isEmpty)) {
      if (this.survey.merges.length > 0) this.fillMerged();
      this.rows.push({ line: this.line, cells: this.cells });
    }
  }

  private place(cell: Cell, column = this.column): void {
    if (cell === '') return;
    if (column < 0 || column >= MOST_COLUMNS) throw new Error('a cell is off the sheet');
    while (this.cells.length < column) this.cells.push('');
    this.cells[column] = cell;
  }

  /** A value merged over several rows holds in each of them, but the file has it only once. */
  private fillMerged(): void {
    const { line, cells } = this;
    const { merges } = this.survey;
    this.merged = this.merged.filter(({ range }) => range.bottom >= line);
    for (const { range, cell } of this.merged) this.place(cell, range.left);
    while (this.nextMerge < merges.length && merges[this.nextMerge].top <= line) {
      const range = merges[this.nextMerge++];
      if (range.top === line) this.merged.push({ range, cell: cells[range.left] ?? '' });
    }
  }

  private cell(): Cell {
    const { content, type } = this;
    if (content === '') {
      // Scripts write formulas without results. To take those for blanks would forbid offers.
      const uncalculated = this.hasFormula && type !== 'str';
      return uncalculated ? UNCALCULATED : '';
    }
    if (this.hasFormula && this.survey.isUncalculated) return UNCALCULATED;
    if (type === 'n') return this.numberCell();
    if (type === 'b') return content === '1' ? 'TRUE' : 'FALSE';
    if (type === 'e' || type === 'd')
      return { kind: type === 'e' ? 'error' : 'date', text: content };
    if (type !== 's') return this.unescaped();
    const shared = this.strings[Number(content)];
    if (shared === undefined) throw new Error('the text of a cell is missing');
    return shared;
  }

  private numberCell(): Cell {
    const { content } = this;
    const value = parseBare(content, POINT) || Number(content);
    if (!Number.isFinite(value)) return content;
    // A long ID has more digits than a number keeps.
    if (value > Number.MAX_SAFE_INTEGER) return { kind: 'padded', text: content, value };
    return this.styles[this.style]?.(value) ?? value;
  }
}
