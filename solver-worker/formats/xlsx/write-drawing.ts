// What floats over a sheet's cells: charts, which read their values from those cells, and captions.
import { columnLetters } from '../tables/table';
import { escapeXml, RELATIONSHIPS, SCHEMAS, sheetReference, XML_DECLARATION } from './write-xml';

/** Rows and columns count from 0. */
export interface Area {
  readonly row: number;
  readonly column: number;
  readonly rows: number;
  readonly columns: number;
}

/** A bar for each of some rows of the sheet. */
export interface BarChart {
  readonly title: string;
  readonly area: Area;
  readonly source: { readonly row: number; readonly labels: number; readonly values: number };
  /** What those cells hold, for programs that do not look them up. */
  readonly bars: readonly { readonly label: string; readonly value: number }[];
  /** The format code of the values. */
  readonly numbers: string;
}

/** Text that people see, and that programs which read the cells do not. */
export interface Caption {
  readonly text: string;
  readonly area: Area;
}

export interface Drawing {
  readonly charts: readonly BarChart[];
  readonly captions: readonly Caption[];
}

const DRAWING = `${SCHEMAS}/drawingml/2006`;
const colour = (hex: string) => `<a:solidFill><a:srgbClr val="${hex}"/></a:solidFill>`;
const NO_LINE = '<a:ln><a:noFill/></a:ln>';

/** Its charts are its links `rId1`, `rId2` and so on. */
export function drawingXml({ charts, captions }: Drawing): string {
  const frames = charts.map(({ area, title }, at) =>
    anchored(
      area,
      `<xdr:graphicFrame macro=""><xdr:nvGraphicFramePr><xdr:cNvPr id="${at + 2}" name="Chart ${at + 1}" ` +
        `descr="${escapeXml(title)}"/><xdr:cNvGraphicFramePr/></xdr:nvGraphicFramePr>` +
        '<xdr:xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xdr:xfrm>' +
        `<a:graphic><a:graphicData uri="${DRAWING}/chart"><c:chart xmlns:c="${DRAWING}/chart" ` +
        `xmlns:r="${RELATIONSHIPS}" r:id="rId${at + 1}"/></a:graphicData></a:graphic></xdr:graphicFrame>`,
    ),
  );
  const boxes = captions.map(({ area, text }, at) =>
    anchored(
      area,
      `<xdr:sp macro="" textlink=""><xdr:nvSpPr><xdr:cNvPr id="${charts.length + at + 2}" name="Caption ${at + 1}"/>` +
        '<xdr:cNvSpPr txBox="1"/></xdr:nvSpPr><xdr:spPr><a:prstGeom prst="rect"><a:avLst/></a:prstGeom>' +
        `<a:noFill/>${NO_LINE}</xdr:spPr><xdr:txBody><a:bodyPr wrap="square" lIns="27432"/><a:lstStyle/>` +
        `<a:p>${textRun(text, 1100, '000000')}</a:p></xdr:txBody></xdr:sp>`,
    ),
  );
  return (
    `${XML_DECLARATION}<xdr:wsDr xmlns:xdr="${DRAWING}/spreadsheetDrawing" xmlns:a="${DRAWING}/main">` +
    `${[...frames, ...boxes].join('')}</xdr:wsDr>`
  );
}

function anchored({ row, column, rows, columns }: Area, content: string): string {
  const corner = (tag: string, down: number, across: number) =>
    `<xdr:${tag}><xdr:col>${across}</xdr:col><xdr:colOff>0</xdr:colOff>` +
    `<xdr:row>${down}</xdr:row><xdr:rowOff>0</xdr:rowOff></xdr:${tag}>`;
  const corners = corner('from', row, column) + corner('to', row + rows, column + columns);
  return `<xdr:twoCellAnchor>${corners}${content}<xdr:clientData/></xdr:twoCellAnchor>`;
}

/** `size` is in hundredths of a point. */
const textRun = (text: string, size: number, hex: string) =>
  `<a:r><a:rPr lang="en-GB" sz="${size}" b="1">${colour(hex)}<a:latin typeface="Calibri"/></a:rPr>` +
  `<a:t>${escapeXml(text)}</a:t></a:r>`;

const SMALL_TEXT =
  `<c:txPr><a:bodyPr wrap="none"/><a:lstStyle/><a:p><a:pPr><a:defRPr sz="800">${colour('404040')}` +
  '<a:latin typeface="Calibri"/></a:defRPr></a:pPr><a:endParaRPr lang="en-GB"/></a:p></c:txPr>';

const flags = (values: Record<string, string | number>) =>
  Object.entries(values)
    .map(([tag, value]) => `<c:${tag} val="${value}"/>`)
    .join('');

export function chartXml({ title, source, bars, numbers }: BarChart, sheet: string): string {
  const cellsOf = (column: number) => {
    const letters = columnLetters(column);
    const range = `$${letters}$${source.row + 1}:$${letters}$${source.row + bars.length}`;
    return `<c:f>${sheetReference(sheet, range)}</c:f>`;
  };
  const points = (texts: string[]) =>
    flags({ ptCount: texts.length }) +
    texts.map((text, at) => `<c:pt idx="${at}"><c:v>${escapeXml(text)}</c:v></c:pt>`).join('');
  const labels = points(bars.map(({ label }) => label));
  const values = points(bars.map(({ value }) => String(value)));
  const dataLabels =
    `<c:dLbls><c:numFmt formatCode="${escapeXml(numbers)}" sourceLinked="0"/>` +
    `<c:spPr><a:noFill/>${NO_LINE}</c:spPr>${SMALL_TEXT}` +
    flags({ dLblPos: 'outEnd', showLegendKey: 0, showVal: 1, showCatName: 0, showSerName: 0 }) +
    `${flags({ showPercent: 0, showBubbleSize: 0 })}</c:dLbls>`;
  const series =
    `<c:ser>${flags({ idx: 0, order: 0 })}<c:tx><c:v>${escapeXml(title)}</c:v></c:tx>` +
    `<c:spPr>${colour('3B6EA8')}</c:spPr>${flags({ invertIfNegative: 0 })}${dataLabels}` +
    `<c:cat><c:strRef>${cellsOf(source.labels)}<c:strCache>${labels}</c:strCache></c:strRef></c:cat>` +
    `<c:val><c:numRef>${cellsOf(source.values)}<c:numCache><c:formatCode>General</c:formatCode>` +
    `${values}</c:numCache></c:numRef></c:val></c:ser>`;
  // Left to itself, Excel starts bars of similar length far from zero.
  const fromZero = bars.every(({ value }) => value >= 0) ? flags({ min: 0 }) : '';
  const axes =
    `<c:catAx>${flags({ axId: 1 })}<c:scaling>${flags({ orientation: 'maxMin' })}</c:scaling>` +
    flags({
      delete: 0,
      axPos: 'l',
      majorTickMark: 'none',
      minorTickMark: 'none',
      tickLblPos: 'low',
    }) +
    `<c:spPr><a:ln>${colour('BFBFBF')}</a:ln></c:spPr>${SMALL_TEXT}` +
    `${flags({ crossAx: 2, crosses: 'autoZero', tickLblSkip: 1 })}</c:catAx>` +
    `<c:valAx>${flags({ axId: 2 })}<c:scaling>${flags({ orientation: 'minMax' })}${fromZero}</c:scaling>` +
    `${flags({ delete: 1, axPos: 't', crossAx: 1, crosses: 'autoZero', crossBetween: 'between' })}</c:valAx>`;
  return (
    `${XML_DECLARATION}<c:chartSpace xmlns:c="${DRAWING}/chart" xmlns:a="${DRAWING}/main">` +
    `${flags({ roundedCorners: 0 })}<c:chart><c:title><c:tx><c:rich><a:bodyPr/><a:lstStyle/>` +
    `<a:p>${textRun(title, 900, '1F3A5F')}</a:p></c:rich></c:tx>${flags({ overlay: 0 })}</c:title>` +
    `${flags({ autoTitleDeleted: 0 })}<c:plotArea><c:layout/><c:barChart>` +
    `${flags({ barDir: 'bar', grouping: 'clustered', varyColors: 0 })}${series}` +
    `${flags({ gapWidth: 50 })}${flags({ axId: 1 })}${flags({ axId: 2 })}</c:barChart>${axes}</c:plotArea>` +
    `${flags({ plotVisOnly: 1 })}</c:chart><c:spPr><a:noFill/>${NO_LINE}</c:spPr></c:chartSpace>`
  );
}
