// The brief as a page of HTML without scripts or links, which the app prints to PDF.
import type { Brief, BriefSection, BriefTable, Figure } from './brief';

const STYLE = `
  @page { margin: 13mm }
  body { margin: 0; font: 9.5pt/1.3 Calibri, Carlito, 'Helvetica Neue', Arial, sans-serif; color: #000 }
  h1 { margin: 0; font-size: 20pt; color: #1f3a5f }
  h2 { margin: 8pt 0 2pt; font-size: 11.5pt; color: #1f3a5f; border-bottom: 0.5pt solid #bfbfbf }
  p { margin: 1pt 0; overflow-wrap: anywhere }
  .lead { margin: 3pt 0 6pt; font-size: 10.5pt }
  .small, th { font-size: 8.5pt; font-weight: normal; color: #595959 }
  .footnote { margin-top: 8pt }
  .tiles { display: flex; padding: 4pt 0; background: #eaf0f7; text-align: center }
  .tiles div { flex: 1 }
  .tiles b { display: block; font-size: 14pt; color: #1f3a5f }
  table { border-collapse: collapse; table-layout: fixed }
  td, th { padding: 0.5pt 0; text-align: right; white-space: nowrap }
  td:first-child, th:first-child { text-align: left; overflow: hidden; text-overflow: ellipsis }
  .stressed td:not(.chart) { font-weight: bold; border-top: 0.5pt solid #bfbfbf }
  .chart { padding-left: 16pt; text-align: left }
  .bar { height: 8pt; min-width: 0.5pt; background: #3b6ea8 }
  .loss { background: #b5483d }
`;
/** In percent of the page. */
const WIDTH = { name: 21, figure: 14.5 };

const escaped = (text: string) => text.replace(/[&<>"']/g, (it) => `&#${it.charCodeAt(0)};`);
const paragraph = (text: string, style = '') => `<p class="${style}">${escaped(text)}</p>`;

export function briefHtml(brief: Brief): string {
  const show = ({ value, kind }: Figure) =>
    Number.isNaN(value)
      ? ''
      : escaped(
          kind === 'money' ? brief.money.text(value) : Math.round(value).toLocaleString('en'),
        );
  const section = ({ heading, paragraphs = [], table }: BriefSection) =>
    `<h2>${escaped(heading)}</h2>${paragraphs.map((text) => paragraph(text)).join('')}` +
    (table ? tableHtml(table, show) : '');
  const tiles = brief.tiles.map(
    (tile) => `<div><span class="small">${tile.label}</span><b>${show(tile)}</b></div>`,
  );
  return [
    '<!doctype html><html lang="en"><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${escaped(brief.title)}</title><style>${STYLE}</style><h1>${escaped(brief.title)}</h1>`,
    paragraph(brief.subtitle, 'small'),
    paragraph(brief.lead, 'lead'),
    `<div class="tiles">${tiles.join('')}</div>`,
    ...brief.sections.map(section),
    paragraph(brief.footnote, 'small footnote'),
    '</html>',
  ].join('\n');
}

function tableHtml(
  { headers, rows, stressesLast, chart }: BriefTable,
  show: (figure: Figure) => string,
) {
  const values = rows
    .slice(0, chart?.rows ?? 0)
    .map(([, ...figures]) => figures[figures.length - 1].value);
  const least = Math.min(0, ...values);
  const share = (length: number) => (100 * length) / (Math.max(0, ...values) - least || 1);
  const bar = (value: number) =>
    `<div class="bar${value < 0 ? ' loss' : ''}" ` +
    `style="margin-left: ${share(Math.min(value, 0) - least)}%; width: ${share(Math.abs(value))}%"></div>`;
  const head = headers.map(
    (header, at) => `<th style="width: ${at ? WIDTH.figure : WIDTH.name}%">${escaped(header)}</th>`,
  );
  const lines = rows.map(
    ([name, ...figures], at) =>
      `<tr class="${stressesLast && at === rows.length - 1 ? 'stressed' : ''}"><td>${escaped(name)}</td>` +
      `${figures.map((figure) => `<td>${show(figure)}</td>`).join('')}` +
      `<td class="chart">${at < values.length ? bar(values[at]) : ''}</td></tr>`,
  );
  const title = `<th class="chart">${escaped(chart?.title ?? '')}</th>`;
  return `<table style="width: 100%"><tr>${head.join('')}${title}</tr>${lines.join('')}</table>`;
}
