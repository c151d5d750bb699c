import { escapeXml, SPREADSHEET_NAMESPACE, XML_DECLARATION } from './write-xml';

interface Style {
  readonly numbers?: string;
  readonly font?: keyof typeof FONTS;
  readonly fill?: keyof typeof FILLS;
  readonly align?: 'left' | 'right';
  readonly indent?: number;
  readonly wrap?: boolean;
}

const font = (colour: string, weight = '') =>
  `<font>${weight}<sz val="11"/><color rgb="FF${colour}"/><name val="Calibri"/><family val="2"/></font>`;
const solid = (colour: string) =>
  `<fill><patternFill patternType="solid"><fgColor rgb="FF${colour}"/></patternFill></fill>`;

const FONTS = {
  plain: font('000000'),
  bold: font('000000', '<b/>'),
  inverse: font('FFFFFF', '<b/>'),
  muted: font('595959'),
};

const FILLS = {
  // Excel reserves the first two.
  none: '<fill><patternFill patternType="none"/></fill>',
  reserved: '<fill><patternFill patternType="gray125"/></fill>',
  dark: solid('1F3A5F'),
  green: solid('DDF0DD'),
  red: solid('FBE0DD'),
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
  note: { font: 'muted', align: 'left', indent: 2 },
  count: { numbers: '#,##0' },
  money: { numbers: MONEY },
  fineMoney: { numbers: FINE_MONEY },
  gain: { align: 'right', fill: 'green' },
  loss: { align: 'right', fill: 'red' },
  percent: { numbers: '0.0%' },
  finePercent: { numbers: '0.0000%' },
  figure: { numbers: '#,##0.00##' },
  /** Of Excel's serial number. */
  date: { numbers: 'yyyy-mm-dd', align: 'left' },
  seconds: { numbers: '#,##0.00' },
  leftHeader: { font: 'inverse', fill: 'dark', align: 'left', wrap: true },
  noteHeader: { font: 'inverse', fill: 'dark', align: 'left', indent: 2, wrap: true },
  rightHeader: { font: 'inverse', fill: 'dark', align: 'right', wrap: true },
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

export function stylesXml(): string {
  const styles: Style[] = Object.values(STYLES);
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
    list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
    list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
    list('cellXfs', cellFormats),
    list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    '</styleSheet>',
  ].join('');
}

function cellFormatXml(style: Style, numbers: number): string {
  const { font = 'plain', fill = 'none', align = 'general', indent = 0, wrap = false } = style;
  const fontId = Object.keys(FONTS).indexOf(font);
  const fillId = Object.keys(FILLS).indexOf(fill);
  return (
    `<xf numFmtId="${numbers}" fontId="${fontId}" fillId="${fillId}" borderId="0" xfId="0" ` +
    'applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1">' +
    `<alignment horizontal="${align}" vertical="top" indent="${indent}" wrapText="${+wrap}"/></xf>`
  );
}
