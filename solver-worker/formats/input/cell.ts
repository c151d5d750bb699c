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
