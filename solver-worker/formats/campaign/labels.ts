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

/** A sum under the table would otherwise become a very profitable client. */
export function refuseTotalRow(table: Table, lastRow: Row, column: number): void {
  const label = textOf(lastRow.cells[column]);
  if (!isTotalLabel(label)) return;
  throw problemAt(
    table.place(lastRow.line, column),
    `the last row, ${quote(label)}, looks like a sum of the others. Delete it or, if it is real, move it up.`,
  );
}
