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

export function isBlank(cell: Cell | undefined): boolean {
  return cell === undefined || (typeof cell === 'string' && cell.trim() === '');
}

const FORMULA_ERROR = /^(#(N\/A|NV|[A-Z/\d]+[!?])|Err:\d+)$/;

export function isFormulaError(cell: Cell | undefined): boolean {
  return typeof cell === 'object' ? cell.kind === 'error' : FORMULA_ERROR.test(textOf(cell));
}

export function isNumeric(cell: Cell | undefined): boolean {
  return typeof cell === 'object' ? 'value' in cell : spell(textOf(cell)) !== null;
}

/** What was found in the cell, for a message. */
export function describeCell(cell: Cell | undefined): string {
  if (isBlank(cell)) return 'nothing';
  const text = quote(textOf(cell));
  if (isFormulaError(cell)) return `the formula error ${text}`;
  return typeof cell === 'object' && cell.kind === 'date' ? `the date ${text}` : text;
}
