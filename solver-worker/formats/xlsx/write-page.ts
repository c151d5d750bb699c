// A sheet that is laid out to be read and printed as one page, on a grid of narrow columns.
import { columnLetters } from '../tables/table';
import type { BarChart } from './write-drawing';
import { cellXml, DRAWING_LINK, type FormattedCell } from './write-sheet';
import type { StyleSheet } from './write-styles';
import { WORKSHEET_START } from './write-xml';

export interface PageRow {
  /** In points. */
  readonly height: number;
  /** From the left. Each takes `span` columns of the grid. */
  readonly cells: readonly (FormattedCell & { readonly span: number })[];
}

/** The workbook opens on it. */
export interface Page {
  readonly name: string;
  readonly grid: { readonly columns: number; readonly width: number };
  readonly lines: readonly PageRow[];
  readonly charts: readonly BarChart[];
}

export function pageXml({ grid, lines, charts }: Page, styles: StyleSheet): string {
  const merged: string[] = [];
  const rows = lines.map(({ height, cells }, at) => {
    const addressOf = (column: number) => `${columnLetters(column)}${at + 1}`;
    let [xml, column] = ['', 0];
    for (const { span, value, format, numbers } of cells) {
      const style = styles.indexOf(format, numbers);
      // Fills and borders show only if every cell of a merged range has them.
      const blank = (own: number) => `<c r="${addressOf(own)}" s="${style}"/>`;
      xml += cellXml(addressOf(column), style, value) || blank(column);
      for (let own = column + 1; own < column + span; own++) xml += blank(own);
      if (span > 1)
        merged.push(`<mergeCell ref="${addressOf(column)}:${addressOf(column + span - 1)}"/>`);
      column += span;
    }
    return `<row r="${at + 1}" ht="${height}" customHeight="1">${xml}</row>`;
  });
  return (
    `${WORKSHEET_START}<sheetViews><sheetView showGridLines="0" tabSelected="1" workbookViewId="0"/></sheetViews>` +
    `<cols><col min="1" max="${grid.columns}" width="${grid.width}" customWidth="1"/></cols>` +
    `<sheetData>${rows.join('')}</sheetData><mergeCells count="${merged.length}">${merged.join('')}</mergeCells>` +
    '<printOptions horizontalCentered="1"/>' +
    '<pageMargins left="0.5" right="0.5" top="0.5" bottom="0.5" header="0.3" footer="0.3"/>' +
    '<pageSetup orientation="portrait" fitToWidth="1" fitToHeight="1"/>' +
    `${charts.length > 0 ? DRAWING_LINK : ''}</worksheet>`
  );
}
