// Lays the brief out as a sheet of one printed page, with a chart beside each table that has one.
import type { CellFormat, Page, PageRow } from '../../formats/xlsx/write';
import { tidy } from '../offers';
import type { Brief, BriefTable, Figure } from './brief';

const GRID = { columns: 30, width: 3.3 };
const SPAN = { name: 6, figure: 4 };
/** In points. */
const HEIGHT = { title: 30, heading: 19, line: 15.5, lead: 17, gap: 10, tile: 26 };
/** Rows of merged cells do not grow by themselves. This errs towards a spare line. */
const CHARACTERS_PER_LINE = { lead: 100, paragraph: 112, footnote: 124 };
const LEAST_CHART_ROWS = 5;

export function briefSheet(brief: Brief): Page {
  const page = new BriefPage(brief);
  page.across(brief.title, 'title', HEIGHT.title);
  if (brief.subtitle) page.prose(brief.subtitle, 'footnote');
  page.prose(brief.lead, 'lead');
  page.gap();
  page.tiles();
  for (const { heading, paragraphs = [], table } of brief.sections) {
    page.gap();
    page.across(heading, 'heading', HEIGHT.heading);
    for (const text of paragraphs) page.prose(text, 'paragraph');
    if (table) page.table(table);
  }
  page.gap();
  page.prose(brief.footnote, 'footnote');
  return { name: 'Brief', grid: GRID, lines: page.lines, charts: page.charts };
}

class BriefPage {
  readonly lines: PageRow[] = [];
  readonly charts: Page['charts'][number][] = [];

  constructor(private readonly brief: Brief) {}

  gap(height = HEIGHT.gap): void {
    this.lines.push({ height, cells: [] });
  }

  across(value: string, format: CellFormat, height: number): void {
    this.lines.push({ height, cells: [{ value, format, span: GRID.columns }] });
  }

  prose(text: string, format: keyof typeof CHARACTERS_PER_LINE): void {
    const lines = Math.ceil(text.length / CHARACTERS_PER_LINE[format]);
    this.across(text, format, lines * (format === 'lead' ? HEIGHT.lead : HEIGHT.line));
  }

  tiles(): void {
    const { tiles } = this.brief;
    const span = GRID.columns / tiles.length;
    this.lines.push(
      {
        height: HEIGHT.line,
        cells: tiles.map(({ label }) => ({ value: label, format: 'tileLabel', span })),
      },
      { height: HEIGHT.tile, cells: tiles.map((tile) => this.figure(tile, 'tile', span)) },
    );
  }

  table({ headers, rows, stressesLast, chart }: BriefTable): void {
    const top = this.lines.length;
    const spanOf = (column: number) => (column === 0 ? SPAN.name : SPAN.figure);
    this.lines.push({
      height: HEIGHT.line,
      cells: headers.map((value, at) => ({
        value,
        format: at ? 'figureHeader' : 'nameHeader',
        span: spanOf(at),
      })),
    });
    rows.forEach(([name, ...figures], at) => {
      const isStressed = stressesLast && at === rows.length - 1;
      const cells = figures.map((it) =>
        this.figure(it, isStressed ? 'totalFigure' : 'rowFigure', SPAN.figure),
      );
      const format = isStressed ? 'totalName' : 'rowName';
      this.lines.push({
        height: HEIGHT.line,
        cells: [{ value: name, format, span: SPAN.name }, ...cells],
      });
    });
    if (!chart) return;

    const height = Math.max(rows.length + 1, chart.rows + 3, LEAST_CHART_ROWS);
    while (this.lines.length < top + height) this.gap(HEIGHT.line);
    const end = SPAN.name + SPAN.figure * (headers.length - 1);
    this.charts.push({
      title: chart.title,
      area: { row: top, column: end + 1, rows: height, columns: GRID.columns - end - 1 },
      source: { row: top + 1, labels: 0, values: end - SPAN.figure },
      bars: rows
        .slice(0, chart.rows)
        .map(([label, ...figures]) => ({ label, value: tidy(figures[figures.length - 1].value) })),
      numbers: this.brief.money.formatCode,
    });
  }

  private figure({ value, kind }: Figure, format: CellFormat, span: number) {
    const numbers = kind === 'money' ? this.brief.money.formatCode : '#,##0';
    return { value: tidy(value), format, numbers, span };
  }
}
