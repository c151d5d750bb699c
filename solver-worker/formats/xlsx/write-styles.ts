import { escapeXml, SPREADSHEET_NAMESPACE, XML_DECLARATION } from './write-xml';

interface Style {
  readonly numbers?: string;
  readonly font?: keyof typeof FONTS;
  readonly fill?: keyof typeof FILLS;
  readonly border?: keyof typeof BORDERS;
  readonly align?: 'left' | 'center' | 'right';
  readonly indent?: number;
  readonly wrap?: boolean;
  /** Shrinks what does not fit, where a number would show as ####. */
  readonly shrink?: boolean;
}

const font = (colour: string, weight = '', size = 11) =>
  `<font>${weight}<sz val="${size}"/><color rgb="FF${colour}"/><name val="Calibri"/><family val="2"/></font>`;
const solid = (colour: string) =>
  `<fill><patternFill patternType="solid"><fgColor rgb="FF${colour}"/></patternFill></fill>`;

const FONTS = {
  plain: font('000000'),
  bold: font('000000', '<b/>'),
  inverse: font('FFFFFF', '<b/>'),
  muted: font('595959'),
  title: font('1F3A5F', '<b/>', 20),
  large: font('1F3A5F', '<b/>', 15),
  heading: font('1F3A5F', '<b/>', 12),
  body: font('000000', '', 10),
  strong: font('000000', '<b/>', 10),
  small: font('595959', '', 9),
};

const FILLS = {
  // Excel reserves the first two.
  none: '<fill><patternFill patternType="none"/></fill>',
  reserved: '<fill><patternFill patternType="gray125"/></fill>',
  dark: solid('1F3A5F'),
  green: solid('DDF0DD'),
  red: solid('FBE0DD'),
  grey: solid('E4E4E4'),
  pale: solid('EAF0F7'),
};

const border = (top = '<top/>', bottom = '<bottom/>') =>
  `<border><left/><right/>${top}${bottom}<diagonal/></border>`;
const line = (side: string) => `<${side} style="thin"><color rgb="FFBFBFBF"/></${side}>`;

const BORDERS = {
  none: border(),
  above: border(line('top')),
  below: border(undefined, line('bottom')),
};

const MONEY = '#,##0.00';
/** For amounts that two decimals would round away. */
const FINE_MONEY = '#,##0.00####';

const STYLES = {
  general: {},
  /** Excel keeps such a cell as text even after an edit. */
  text: { numbers: '@' },
  /** A number that names something, such as a client without an ID. */
  label: { align: 'left' },
  /** Words in a column of numbers. */
  word: { align: 'right' },
  bold: { font: 'bold' },
  note: { font: 'muted', align: 'left', indent: 2, wrap: true },
  count: { numbers: '#,##0' },
  money: { numbers: MONEY },
  fineMoney: { numbers: FINE_MONEY },
  gain: { align: 'right', fill: 'green' },
  loss: { align: 'right', fill: 'red' },
  unsent: { align: 'right', fill: 'grey', font: 'muted' },
  percent: { numbers: '0.0%' },
  finePercent: { numbers: '0.0000%' },
  figure: { numbers: '#,##0.00##' },
  /** Of Excel's serial number. */
  date: { numbers: 'yyyy-mm-dd', align: 'left' },
  seconds: { numbers: '#,##0.00' },
  leftHeader: { font: 'inverse', fill: 'dark', align: 'left', wrap: true },
  noteHeader: { font: 'inverse', fill: 'dark', align: 'left', indent: 2, wrap: true },
  rightHeader: { font: 'inverse', fill: 'dark', align: 'right', wrap: true },
  // Those of a page.
  title: { font: 'title', align: 'left', shrink: true },
  heading: { font: 'heading', align: 'left', border: 'below' },
  lead: { align: 'left', wrap: true },
  paragraph: { font: 'body', align: 'left', wrap: true },
  footnote: { font: 'small', align: 'left', wrap: true },
  tileLabel: { font: 'small', fill: 'pale', align: 'center', shrink: true },
  tile: { font: 'large', fill: 'pale', align: 'center', shrink: true },
  nameHeader: { font: 'small', align: 'left', border: 'below', shrink: true },
  figureHeader: { font: 'small', align: 'right', border: 'below', shrink: true },
  rowName: { font: 'body', align: 'left', shrink: true },
  rowFigure: { font: 'body', align: 'right', shrink: true },
  totalName: { font: 'strong', align: 'left', border: 'above', shrink: true },
  totalFigure: { font: 'strong', align: 'right', border: 'above', shrink: true },
} satisfies Record<string, Style>;

export type CellFormat = keyof typeof STYLES;

/** Each format's place in the style sheet. */
export const STYLE_INDEX = Object.fromEntries(
  Object.keys(STYLES).map((format, index) => [format, index]),
) as Record<CellFormat, number>;

/** A header lines up with the cells below it. */
export function headerFormatFor(format: CellFormat): CellFormat {
  const { numbers = '@', align, indent }: Style = STYLES[format];
  if (indent) return 'noteHeader';
  return align === 'right' || numbers !== '@' ? 'rightHeader' : 'leftHeader';
}

const FIRST_CUSTOM_NUMBER_FORMAT = 164;

/** A format code that shows `text`, whatever the number. */
export const literalFormat = (text: string) => `"${text.replace(/["\p{Cc}]/gu, '').slice(0, 40)}"`;

/** A workbook's styles: the formats above, and those that its cells give other number formats. */
export class StyleSheet {
  private readonly styles: Style[] = Object.values(STYLES);
  private readonly added = new Map<string, number>();

  indexOf(format: CellFormat, numbers?: string): number {
    if (numbers === undefined) return STYLE_INDEX[format];
    const key = `${format} ${numbers}`;
    if (!this.added.has(key))
      this.added.set(key, this.styles.push({ ...STYLES[format], numbers }) - 1);
    return this.added.get(key) as number;
  }

  xml(): string {
    return stylesXml(this.styles);
  }
}

function stylesXml(styles: readonly Style[]): string {
  const codes = [...new Set(styles.flatMap(({ numbers }) => numbers ?? []))];
  const idOf = (code?: string) => (code ? FIRST_CUSTOM_NUMBER_FORMAT + codes.indexOf(code) : 0);
  const list = (tag: string, items: string[]) =>
    `<${tag} count="${items.length}">${items.join('')}</${tag}>`;
  const numberFormats = codes.map(
    (code) => `<numFmt numFmtId="${idOf(code)}" formatCode="${escapeXml(code)}"/>`,
  );
  const cellFormats = styles.map((style) => cellFormatXml(style, idOf(style.numbers)));
  return [
    `${XML_DECLARATION}<styleSheet xmlns="${SPREADSHEET_NAMESPACE}">`,
    list('numFmts', numberFormats),
    list('fonts', Object.values(FONTS)),
    list('fills', Object.values(FILLS)),
    list('borders', Object.values(BORDERS)),
    list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
    list('cellXfs', cellFormats),
    list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    '</styleSheet>',
  ].join('');
}

function cellFormatXml(style: Style, numbers: number): string {
  const { font = 'plain', fill = 'none', align = 'general', indent = 0, wrap = false } = style;
  const { border = 'none', shrink = false } = style;
  const borderId = Object.keys(BORDERS).indexOf(border);
  const fontId = Object.keys(FONTS).indexOf(font);
  const fillId = Object.keys(FILLS).indexOf(fill);
  return (
    `<xf numFmtId="${numbers}" fontId="${fontId}" fillId="${fillId}" borderId="${borderId}" xfId="0" ` +
    'applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">' +
    `<alignment horizontal="${align}" vertical="top" indent="${indent}" wrapText="${+wrap}"` +
    `${shrink ? ' shrinkToFit="1"' : ''}/></xf>`
  );
}
