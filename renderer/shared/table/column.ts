import type { ReactNode } from 'react';
import type { TermName } from '../glossary';

export interface Column<Row> {
  readonly label: string;
  /** Explains the heading. */
  readonly term?: TermName;
  /** Pixels. Columns without it share what is left. */
  readonly width?: number;
  readonly numeric?: boolean;
  /** What the column sorts by. Rows without a value come last either way. */
  readonly value: (row: Row) => string | number | null | undefined;
  /** The value itself, unless given. */
  readonly cell?: (row: Row) => ReactNode;
}

export interface Sort {
  readonly label: string;
  readonly descending: boolean;
}

const naturally = new Intl.Collator(undefined, { numeric: true }).compare;

export function sortRows<Row>(rows: Row[], columns: Column<Row>[], sort: Sort | null): Row[] {
  const column = columns.find(({ label }) => label === sort?.label);
  if (!column) return rows;
  const direction = sort?.descending ? -1 : 1;
  const keyed = rows.map((row) => ({ row, key: column.value(row) ?? null }));
  keyed.sort(({ key: a }, { key: b }) => {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    const numbers = typeof a === 'number' && typeof b === 'number';
    return direction * (numbers ? a - b : naturally(String(a), String(b)));
  });
  return keyed.map(({ row }) => row);
}
