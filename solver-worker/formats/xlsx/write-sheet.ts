import { UserError } from '../../model/errors';
import { columnLetters } from '../tables/table';
import { headerFormatFor, STYLE_INDEX, type CellFormat } from './write-styles';
import { escapeXml, SPREADSHEET_NAMESPACE, XML_DECLARATION } from './write-xml';

/** A string is always text, never a formula. Null, NaN and infinities leave the cell empty. */
type Value = string | number | null;

/** A value in its column's format, or in one of its own. */
export type Cell = Value | { readonly value: Value; readonly format: CellFormat };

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
}

const MOST_COLUMNS = 16_384;
const MOST_CHARACTERS = 32_767;
const WIDTH = { least: 12, most: 90, padding: 3 };
const LINE_HEIGHT = 15;

/** Turns rows into a worksheet's XML, which the caller takes away piece by piece. */
export class SheetXml {
  rowCount = 0;
  private pending: string;
  private readonly letters: string[];
  private readonly styles: number[];

  constructor(readonly sheet: Sheet) {
    const { name, columns } = sheet;
    if (columns.length > MOST_COLUMNS) {
      throw new UserError(
        `The ${name} sheet needs ${columns.length} columns, but Excel holds ${MOST_COLUMNS}.`,
      );
    }
    this.letters = columns.map((_, index) => columnLetters(index));
    this.styles = columns.map(({ format = 'general' }) => STYLE_INDEX[format]);
    this.pending = openingXml(sheet);
    this.addRow(columns.map(headerCell), headerHeightXml(sheet));
  }

  get pendingLength(): number {
    return this.pending.length;
  }

  get filtered(): string | null {
    return this.sheet.filter ? `$A$1:$${this.letters.at(-1)}$${this.rowCount}` : null;
  }

  takePending(): string {
    const xml = this.pending;
    this.pending = '';
    return xml;
  }

  addRow(row: Row, attributes = ''): void {
    const number = String(++this.rowCount);
    let xml = `<row r="${number}"${attributes}>`;
    for (let column = 0; column < row.length; column++) {
      const cell = row[column];
      if (cell === null) continue;
      const address = this.letters[column] + number;
      xml +=
        typeof cell === 'object'
          ? cellXml(address, STYLE_INDEX[cell.format], cell.value)
          : cellXml(address, this.styles[column], cell);
    }
    this.pending += `${xml}</row>`;
  }

  end(): void {
    const range = `A1:${this.letters.at(-1)}${this.rowCount}`;
    this.pending +=
      `</sheetData>${this.sheet.filter ? `<autoFilter ref="${range}"/>` : ''}` +
      '<pageSetup orientation="landscape" fitToHeight="0"/>' +
      // Otherwise Excel flags every ID such as 00700, and offers to turn it into 700.
      `<ignoredErrors><ignoredError sqref="${range}" numberStoredAsText="1"/></ignoredErrors>` +
      '</worksheet>';
  }
}

function cellXml(address: string, style: number, value: Value): string {
  if (typeof value === 'number') {
    return Number.isFinite(value) ? `<c r="${address}" s="${style}"><v>${value}</v></c>` : '';
  }
  if (!value) return '';
  if (value.length > MOST_CHARACTERS) {
    throw new UserError(`The text "${value.slice(0, 20)}…" is too long for an Excel cell.`);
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
    `${XML_DECLARATION}<worksheet xmlns="${SPREADSHEET_NAMESPACE}">` +
    '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><sheetViews><sheetView workbookViewId="0">' +
    `<pane ${split} ySplit="1" topLeftCell="${columnLetters(frozenColumns)}2" state="frozen"/>` +
    `</sheetView></sheetViews><cols>${widths.join('')}</cols><sheetData>`
  );
}
