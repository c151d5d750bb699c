import { isBlank, type Cell } from '../input/cell';
import { parseBare } from '../input/number-text';
import type { Row } from '../tables/table';
import type { XmlHandlers } from './read-archive';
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

  constructor(
    private readonly strings: readonly string[],
    private readonly styles: readonly NumberStyle[],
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
    else if (tag === 'row' && !this.cells.every(isBlank)) {
      this.rows.push({ line: this.line, cells: this.cells });
    }
  }

  private place(cell: Cell): void {
    if (cell === '') return;
    if (this.column < 0 || this.column >= MOST_COLUMNS) throw new Error('a cell is off the sheet');
    while (this.cells.length < this.column) this.cells.push('');
    this.cells[this.column] = cell;
  }

  private cell(): Cell {
    const { content, type } = this;
    if (content === '') {
      // Scripts write formulas without results. To take those for blanks would forbid offers.
      const uncalculated = this.hasFormula && type !== 'str';
      return uncalculated ? { kind: 'error', text: 'never calculated' } : '';
    }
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

/** The column of an address such as AB12, from 0. */
function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) >= 65; at++) {
    column = column * 26 + (address.charCodeAt(at) & 31);
  }
  return column - 1;
}
