import { UserError } from '../../model/errors';
import { columnLetters } from '../tables/table';
import type { Drawing } from './write-drawing';
import { headerFormatFor, STYLE_INDEX, type CellFormat, type StyleSheet } from './write-styles';
import { escapeXml, WORKSHEET_START } from './write-xml';

/** A string is always text, never a formula. Null, NaN and infinities leave the cell empty. */
type Value = string | number | null;

export interface FormattedCell {
  readonly value: Value;
  readonly format: CellFormat;
  /** A format code in place of the format's own, such as one with a currency. */
  readonly numbers?: string;
}

/** A value in its column's format, or in one of its own. */
export type Cell = Value | FormattedCell;

export type Row = readonly Cell[];

export interface Column {
  readonly header: string;
  /** In characters. By default it fits the header. */
  readonly width?: number;
  readonly format?: CellFormat;
}

/** A table under one frozen row of headers. */
export interface Sheet {
  readonly name: string;
  readonly columns: readonly Column[];
  /** The rows, or batches of them that arrive over time. If none arrives, there is no sheet. */
  readonly rows: Iterable<Row> | AsyncIterable<Iterable<Row>>;
  readonly frozenColumns?: number;
  /** Puts Excel's sort and filter buttons on the headers. */
  readonly filter?: boolean;
  /** Shows the sheet behind those that are written after it. */
  readonly lastTab?: boolean;
  /** Shown under the last row, such as totals, but in no cell that a program would take for a row. */
  readonly caption?: string;
}

const MOST_COLUMNS = 16_384;
export const MOST_CHARACTERS = 32_767;
const SHORTENED_CHARACTERS = 500;
const WIDTH = { least: 12, most: 90, padding: 3 };
/** The characters across a printed page at the smallest type that is still easy to read. */
const PRINTED_WIDTH = 170;
const CAPTION = { rows: 2, columns: 10 };
export const DRAWING_LINK = '<drawing r:id="rId1"/>';
const LINE_HEIGHT = 15;
/** Widths are in digits, and letters are narrower on average. */
const NOTE_DENSITY = 1.05;
/** Excel's rows are at most 409 points high. */
const MOST_LINES = 27;

/** Turns rows into a worksheet's XML, which the caller takes away piece by piece. */
export class SheetXml {
  rowCount = 0;
  private pending: string;
  private readonly letters: string[];
  private readonly styles: number[];
  private readonly noteColumns: number[];

  constructor(
    readonly sheet: Sheet,
    private readonly styleSheet: StyleSheet,
    private readonly shortens = false,
  ) {
    const { name, columns } = sheet;
    if (columns.length > MOST_COLUMNS) {
      throw new UserError(
        `The ${name} sheet needs ${columns.length} columns, but Excel holds ${MOST_COLUMNS}.`,
      );
    }
    this.letters = columns.map((_, index) => columnLetters(index));
    this.styles = columns.map(({ format = 'general' }) => STYLE_INDEX[format]);
    this.noteColumns = [...columns.keys()].filter((at) => columns[at].format === 'note');
    this.pending = openingXml(sheet);
    this.addRow(columns.map(headerCell), headerHeightXml(sheet));
  }

  get pendingLength(): number {
    return this.pending.length;
  }

  get filtered(): string | null {
    return this.sheet.filter ? `$A$1:$${this.letters.at(-1)}$${this.rowCount}` : null;
  }

  get printTitles(): string[] {
    const { frozenColumns = 0 } = this.sheet;
    const repeatsColumns = frozenColumns > 0 && pagesAcross(this.sheet) > 1;
    return [...(repeatsColumns ? [`$A:$${columnLetters(frozenColumns - 1)}`] : []), '$1:$1'];
  }

  get drawing(): Drawing | null {
    const { caption: text, columns } = this.sheet;
    if (!text) return null;
    const across = Math.min(CAPTION.columns, columns.length);
    const area = { row: this.rowCount, column: 0, rows: CAPTION.rows, columns: across };
    return { charts: [], captions: [{ text, area }] };
  }

  takePending(): string {
    const xml = this.pending;
    this.pending = '';
    return xml;
  }

  addRow(row: Row, attributes = this.heightXml(row)): void {
    const number = String(++this.rowCount);
    let xml = `<row r="${number}"${attributes}>`;
    for (let column = 0; column < row.length; column++) {
      const cell = row[column];
      if (cell === null) continue;
      const address = this.letters[column] + number;
      xml +=
        typeof cell === 'object'
          ? cellXml(
              address,
              this.styleSheet.indexOf(cell.format, cell.numbers),
              cell.value,
              this.shortens,
            )
          : cellXml(address, this.styles[column], cell, this.shortens);
    }
    this.pending += `${xml}</row>`;
  }

  /** Not every program makes room for a note that wraps. */
  private heightXml(row: Row): string {
    let lines = 1;
    for (const at of this.noteColumns) {
      const note = row[at];
      const room = NOTE_DENSITY * widthOf(this.sheet.columns[at]);
      if (typeof note === 'string') lines = Math.max(lines, Math.ceil(note.length / room));
    }
    return lines > 1 ? ` ht="${Math.min(lines, MOST_LINES) * LINE_HEIGHT}" customHeight="1"` : '';
  }

  end(): void {
    const range = `A1:${this.letters.at(-1)}${this.rowCount}`;
    this.pending +=
      `</sheetData>${this.sheet.filter ? `<autoFilter ref="${range}"/>` : ''}` +
      `<pageSetup orientation="landscape" fitToWidth="${pagesAcross(this.sheet)}" fitToHeight="0"/>` +
      // Otherwise Excel flags every ID such as 00700, and offers to turn it into 700.
      `<ignoredErrors><ignoredError sqref="${range}" numberStoredAsText="1"/></ignoredErrors>` +
      `${this.sheet.caption ? DRAWING_LINK : ''}</worksheet>`;
  }
}

export function cellXml(address: string, style: number, value: Value, shortens = true): string {
  if (typeof value === 'number') {
    return Number.isFinite(value) ? `<c r="${address}" s="${style}"><v>${value}</v></c>` : '';
  }
  if (!value) return '';
  if (value.length > MOST_CHARACTERS) {
    if (!shortens)
      throw new UserError(`The text "${value.slice(0, 20)}…" is too long for an Excel cell.`);
    const whole = value.length.toLocaleString('en');
    const remark = `… (shortened: an Excel cell cannot hold all ${whole} characters)`;
    return cellXml(address, style, value.slice(0, SHORTENED_CHARACTERS) + remark);
  }
  const space = value.trim() === value ? '' : ' xml:space="preserve"';
  return `<c r="${address}" s="${style}" t="inlineStr"><is><t${space}>${escapeXml(value)}</t></is></c>`;
}

function headerCell({ header, format = 'general' }: Column): Cell {
  return { value: header, format: headerFormatFor(format) };
}

function widthOf({ header, width = header.length + WIDTH.padding }: Column): number {
  return Math.min(Math.max(width, WIDTH.least), WIDTH.most);
}

function pagesAcross({ columns }: Sheet): number {
  return Math.ceil(columns.reduce((width, column) => width + widthOf(column), 0) / PRINTED_WIDTH);
}

/** Tall enough for wrapped headers, with a last line for the filter buttons, which hide text. */
function headerHeightXml({ columns, filter }: Sheet): string {
  const lines = columns.map((column) => Math.ceil((column.header.length + 2) / widthOf(column)));
  const height = (Math.min(Math.max(...lines), 4) + (filter ? 1 : 0)) * LINE_HEIGHT + 2;
  return ` ht="${height}" customHeight="1"`;
}

function openingXml({ columns, frozenColumns = 0 }: Sheet): string {
  const split = frozenColumns
    ? `xSplit="${frozenColumns}" activePane="bottomRight"`
    : 'activePane="bottomLeft"';
  const widths = columns.map(
    (column, index) =>
      `<col min="${index + 1}" max="${index + 1}" width="${widthOf(column)}" ` +
      `style="${STYLE_INDEX[column.format ?? 'general']}" customWidth="1"/>`,
  );
  return (
    `${WORKSHEET_START}<sheetViews><sheetView workbookViewId="0">` +
    `<pane ${split} ySplit="1" topLeftCell="${columnLetters(frozenColumns)}2" state="frozen"/>` +
    `</sheetView></sheetViews><cols>${widths.join('')}</cols><sheetData>`
  );
}
