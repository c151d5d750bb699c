// Client IDs and product names, which are kept as the text that the user sees.
import { describeCell, isFormulaError, textOf } from '../input/cell';
import { mismatchAt, problemAt, quote } from '../input/problems';
import type { Row, Table } from '../tables/table';
import { isTotalLabel } from './vocabulary';

export function labelIn(table: Table, row: Row, column: number, meaning: string): string {
  const cell = row.cells[column];
  const label = textOf(cell);
  if (label !== '' && !isFormulaError(cell)) return label;
  throw mismatchAt(table.place(row.line, column), meaning, describeCell(cell));
}

/** A sum under or above the others would otherwise become a very profitable client. */
export function refuseTotalRow(table: Table, row: Row, column: number): void {
  const label = textOf(row.cells[column]);
  if (!isTotalLabel(label)) return;
  throw problemAt(
    table.place(row.line, column),
    `the row ${quote(label)} looks like a sum of the others. Delete it or, if it is real, move it in among them.`,
  );
}
