// The small parts of an .xlsx file that tie its worksheets together.
import { stylesXml } from './write-styles';
import { escapeXml, SCHEMAS, SPREADSHEET_NAMESPACE, XML_DECLARATION } from './write-xml';

export interface Tab {
  /** From 1, in the order of writing. */
  readonly id: number;
  readonly name: string;
  readonly last: boolean;
  /** The cells under sort and filter buttons, as in `$A$1:$F$20`. */
  readonly filtered: string | null;
}

const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT_TYPE = 'application/vnd.openxmlformats';

export const sheetPartName = (id: number) => `worksheets/sheet${id}.xml`;

/** Each part's name in the archive, and its XML. */
export function packageParts(tabs: readonly Tab[]): [string, string][] {
  const sheetParts = tabs.map(({ id }) => sheetPartName(id));
  const workbookLinks = sheetParts.map((part) => ['worksheet', part]);
  return [
    ['xl/workbook.xml', workbookXml(tabs)],
    ['xl/_rels/workbook.xml.rels', linksXml([...workbookLinks, ['styles', 'styles.xml']])],
    ['xl/styles.xml', stylesXml()],
    ['_rels/.rels', linksXml([['officeDocument', 'xl/workbook.xml']])],
    ['[Content_Types].xml', contentTypesXml(sheetParts)],
  ];
}

function workbookXml(tabs: readonly Tab[]): string {
  const shown = [...tabs].sort((first, second) => Number(first.last) - Number(second.last));
  const sheets = shown.map(
    ({ id, name }) => `<sheet name="${escapeXml(name)}" sheetId="${id}" r:id="rId${id}"/>`,
  );
  const names = shown.map(filterNameXml).join('');
  return (
    `${XML_DECLARATION}<workbook xmlns="${SPREADSHEET_NAMESPACE}" xmlns:r="${RELATIONSHIPS}">` +
    `<bookViews><workbookView/></bookViews><sheets>${sheets.join('')}</sheets>` +
    `${names && `<definedNames>${names}</definedNames>`}</workbook>`
  );
}

/** Excel keeps this hidden name for each filter, and some versions crash on sorting without it. */
function filterNameXml({ name, filtered }: Tab, position: number): string {
  if (filtered === null) return '';
  const cells = escapeXml(`'${name.replaceAll("'", "''")}'!${filtered}`);
  return `<definedName name="_xlnm._FilterDatabase" localSheetId="${position}" hidden="1">${cells}</definedName>`;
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

function contentTypesXml(sheetParts: string[]): string {
  const override = (part: string, type: string) =>
    `<Override PartName="/xl/${part}" ` +
    `ContentType="${CONTENT_TYPE}-officedocument.spreadsheetml.${type}+xml"/>`;
  return [
    `${XML_DECLARATION}<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    `<Default Extension="rels" ContentType="${CONTENT_TYPE}-package.relationships+xml"/>`,
    '<Default Extension="xml" ContentType="application/xml"/>',
    override('workbook.xml', 'sheet.main'),
    override('styles.xml', 'styles'),
    ...sheetParts.map((part) => override(part, 'worksheet')),
    '</Types>',
  ].join('');
}
