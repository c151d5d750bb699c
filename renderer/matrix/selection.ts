import { clamp, type Span } from './geometry';

/** The active cell, and the row where the selected rows begin. */
export interface Selection {
  readonly row: number;
  readonly column: number;
  readonly anchor: number;
}

export const selectRow = (row: number, column = 0): Selection => ({ row, column, anchor: row });

export function selectedRows({ row, anchor }: Selection): Span {
  return { start: Math.min(row, anchor), end: Math.max(row, anchor) + 1 };
}

interface Extent {
  readonly rows: number;
  readonly columns: number;
  readonly rowsPerPage: number;
}

type Key = Pick<KeyboardEvent, 'key' | 'shiftKey' | 'ctrlKey' | 'metaKey' | 'altKey'>;

/** Moves as a spreadsheet does. Null for a key that does not move. */
export function afterKey(selection: Selection, event: Key, extent: Extent): Selection | null {
  const withCommandKey = event.ctrlKey || event.metaKey;
  if (withCommandKey && event.key === 'a') return { ...selection, row: 0, anchor: extent.rows - 1 };
  const step = withCommandKey ? Infinity : 1;
  const moves: Record<string, [down: number, right: number] | undefined> = {
    ArrowDown: [step, 0],
    ArrowUp: [-step, 0],
    ArrowRight: [0, step],
    ArrowLeft: [0, -step],
    PageDown: [extent.rowsPerPage, 0],
    PageUp: [-extent.rowsPerPage, 0],
    End: [Infinity, 0],
    Home: [-Infinity, 0],
  };
  const move = moves[event.key];
  if (!move || event.altKey) return null;
  const row = clamp(selection.row + move[0], 0, extent.rows - 1);
  const column = clamp(selection.column + move[1], 0, extent.columns - 1);
  return { row, column, anchor: event.shiftKey ? selection.anchor : row };
}
