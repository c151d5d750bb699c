import { spell } from './number-text';
import { quote } from './problems';

/** A workbook cell that shows something other than its bare number. */
export type SpecialCell =
  | { readonly kind: 'percent' | 'padded'; readonly text: string; readonly value: number }
  | { readonly kind: 'date' | 'error'; readonly text: string };

/** Text files hold only strings; workbooks also hold real numbers. An empty cell is ''. */
export type Cell = string | number | SpecialCell;

/** What the user sees in the cell. */
export function textOf(cell: Cell | undefined): string {
  return typeof cell === 'object' ? cell.text : String(cell ?? '').trim();
}

/** Several values in one cell, as in `loans; cards`. */
export const listCell = (items: readonly Cell[]): Cell =>
  items.map(textOf).filter(Boolean).join('; ');

export function isEmpty(cell: Cell | undefined): boolean {
  if (typeof cell !== 'string') return cell === undefined;
  const first = cell.charCodeAt(0);
  return !(first > 32 && first < 127) && cell.trim() === '';
}

/** How R, pandas, SQL, MySQL and SAS write a missing value. "None" and "Na" are too often meant. */
const MISSING = new Set('NA <NA> NaN nan NAN NaT NULL null Null (null) \\N .'.split(' '));

/** Empty, or marked as missing. The cell keeps its text, so that a message can quote it. */
export function isBlank(cell: Cell | undefined): boolean {
  if (typeof cell !== 'string') return cell === undefined;
  const first = cell.charCodeAt(0);
  if (first >= 48 && first <= 57) return false;
  const text = cell.trim();
  return text === '' || (text.length <= 6 && MISSING.has(text));
}

const PLACES = /region|countr|continent|market|territor|geo|zone|area|provinc/i;

/** Which of a column's distinct texts are blanks. Among codes such as EU and APAC, NA is a name. */
export function blanksAmong(distinctTexts: Iterable<string>, header = ''): Set<string> {
  const texts = [...distinctTexts];
  const names = texts.filter((text) => !isBlank(text));
  const areCodes = names.every((name) => /^[A-Z]{2,5}$/.test(name.trim()));
  const hasCode = names.some((name) => /^[A-Z]{2,5}$/.test(name.trim()));
  const isName = PLACES.test(header)
    ? hasCode
    : areCodes && names.some((name) => name.length === 2);
  return new Set(texts.filter((text) => isBlank(text) && !(isName && text.trim() === 'NA')));
}

export const UNCALCULATED: Cell = { kind: 'error', text: 'never calculated' };

const FORMULA_ERROR = /^(#(N\/A|NV|[A-Z/\d]+[!?])|Err:\d+)$/;

export function isFormulaError(cell: Cell | undefined): boolean {
  return typeof cell === 'object' ? cell.kind === 'error' : FORMULA_ERROR.test(textOf(cell));
}

export function isNumeric(cell: Cell | undefined): boolean {
  return typeof cell === 'object' ? 'value' in cell : spell(textOf(cell)) !== null;
}

/** What was found in the cell, for a message. */
export function describeCell(cell: Cell | undefined): string {
  if (isEmpty(cell)) return 'nothing';
  const text = quote(textOf(cell));
  if (cell === UNCALCULATED) {
    return 'a formula that was never calculated (open the workbook in Excel, and save it)';
  }
  if (isFormulaError(cell)) return `the formula error ${text}`;
  return typeof cell === 'object' && cell.kind === 'date' ? `the date ${text}` : text;
}
