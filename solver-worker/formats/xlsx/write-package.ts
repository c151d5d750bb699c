// The small parts of an .xlsx file that tie its worksheets together.
import { chartXml, drawingXml, type Drawing } from './write-drawing';
import type { StyleSheet } from './write-styles';
import {
  escapeXml,
  RELATIONSHIPS,
  SCHEMAS,
  sheetReference,
  SPREADSHEET_NAMESPACE,
  XML_DECLARATION,
} from './write-xml';

export interface Tab {
  /** From 1, in the order of writing. */
  readonly id: number;
  readonly name: string;
  readonly last?: boolean;
  /** The workbook opens on it. */
  readonly active?: boolean;
  /** The cells under sort and filter buttons, as in `$A$1:$F$20`. */
  readonly filtered?: string | null;
  /** The columns and rows that every printed page repeats, as in `$1:$1`. */
  readonly printTitles?: readonly string[];
  readonly drawing: Drawing | null;
}

/** A file under `xl/`, with the end of its content type. Links have none. */
interface Part {
  readonly name: string;
  readonly xml: string;
  readonly type?: string;
}

const CONTENT_TYPE = 'application/vnd.openxmlformats';

export const sheetPartName = (id: number) => `worksheets/sheet${id}.xml`;

/** Each part's name in the archive, and its XML. */
export function packageParts(tabs: readonly Tab[], styles: StyleSheet): [string, string][] {
  const sheets = tabs.map(({ id }) => ({
    name: sheetPartName(id),
    type: 'spreadsheetml.worksheet',
  }));
  const links = [...sheets.map(({ name }) => ['worksheet', name]), ['styles', 'styles.xml']];
  const parts: Part[] = [
    { name: 'workbook.xml', xml: workbookXml(tabs), type: 'spreadsheetml.sheet.main' },
    { name: '_rels/workbook.xml.rels', xml: linksXml(links) },
    { name: 'styles.xml', xml: styles.xml(), type: 'spreadsheetml.styles' },
    ...drawingParts(tabs),
  ];
  return [
    ...parts.map(({ name, xml }): [string, string] => [`xl/${name}`, xml]),
    ['_rels/.rels', linksXml([['officeDocument', 'xl/workbook.xml']])],
    ['[Content_Types].xml', contentTypesXml([...parts, ...sheets])],
  ];
}

function drawingParts(tabs: readonly Tab[]): Part[] {
  let chartCount = 0;
  return tabs.flatMap(({ id, name: sheet, drawing }) => {
    if (!drawing) return [];
    const name = `drawings/drawing${id}.xml`;
    const charts = drawing.charts.map((chart) => ({
      name: `charts/chart${++chartCount}.xml`,
      xml: chartXml(chart, sheet),
      type: 'drawingml.chart',
    }));
    const chartLinks = linksXml(charts.map((chart) => ['chart', `../${chart.name}`]));
    return [
      { name: `worksheets/_rels/sheet${id}.xml.rels`, xml: linksXml([['drawing', `../${name}`]]) },
      { name, xml: drawingXml(drawing), type: 'drawing' },
      ...(charts.length > 0
        ? [{ name: `drawings/_rels/drawing${id}.xml.rels`, xml: chartLinks }]
        : []),
      ...charts,
    ];
  });
}

function workbookXml(tabs: readonly Tab[]): string {
  const shown = [...tabs].sort((first, second) => Number(!!first.last) - Number(!!second.last));
  const sheets = shown.map(
    ({ id, name }) => `<sheet name="${escapeXml(name)}" sheetId="${id}" r:id="rId${id}"/>`,
  );
  const names = shown.map(definedNamesXml).join('');
  const active = shown.findIndex((tab) => tab.active);
  return (
    `${XML_DECLARATION}<workbook xmlns="${SPREADSHEET_NAMESPACE}" xmlns:r="${RELATIONSHIPS}">` +
    `<bookViews><workbookView${active > 0 ? ` activeTab="${active}"` : ''}/></bookViews>` +
    `<sheets>${sheets.join('')}</sheets>${names && `<definedNames>${names}</definedNames>`}</workbook>`
  );
}

function definedNamesXml({ name, filtered, printTitles = [] }: Tab, position: number): string {
  const defined = (own: string, ranges: readonly string[], attributes = '') =>
    ranges.length === 0
      ? ''
      : `<definedName name="_xlnm.${own}" localSheetId="${position}"${attributes}>` +
        `${ranges.map((range) => sheetReference(name, range)).join()}</definedName>`;
  // Excel keeps a hidden name for each filter, and some versions crash on sorting without it.
  const filter = defined('_FilterDatabase', filtered ? [filtered] : [], ' hidden="1"');
  return filter + defined('Print_Titles', printTitles);
}

function linksXml(links: string[][]): string {
  const items = links.map(
    ([type, target], index) =>
      `<Relationship Id="rId${index + 1}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`,
  );
  return (
    `${XML_DECLARATION}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">` +
    `${items.join('')}</Relationships>`
  );
}

function contentTypesXml(parts: readonly Omit<Part, 'xml'>[]): string {
  const overrides = parts
    .filter(({ type }) => type)
    .map(
      ({ name, type }) =>
        `<Override PartName="/xl/${name}" ContentType="${CONTENT_TYPE}-officedocument.${type}+xml"/>`,
    );
  return [
    `${XML_DECLARATION}<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    `<Default Extension="rels" ContentType="${CONTENT_TYPE}-package.relationships+xml"/>`,
    '<Default Extension="xml" ContentType="application/xml"/>',
    ...overrides,
    '</Types>',
  ].join('');
}
