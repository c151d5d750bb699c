// Single values, such as the hurdle rate. They stand beside or below a label, wherever it is.
import { isBlank, isNumeric, textOf, type Cell } from '../input/cell';
import type { Row, Table } from '../tables/table';
import { HURDLE, isPhrase, withoutFileType } from './vocabulary';

export interface Setting {
  readonly table: Table;
  readonly place: string;
  readonly label: string;
  readonly value: Cell;
}

/** "Hurdle rate: 10%" in one cell. */
const LABEL_AND_VALUE = /^([^\d:=]+?)\s*[:= ]\s*([-+]?[\d.,]+\s*%?)$/;

/** A row that holds the hurdle rate and nothing else, as one may below the products. */
export function isHurdleRow({ cells }: Row): boolean {
  const [label, ...values] = cells.filter((cell) => !isBlank(cell)).map(textOf);
  const isLabel = (text = '') => text.length > 1 && isPhrase(HURDLE, text);
  if (values.length === 0) return isLabel(LABEL_AND_VALUE.exec(label)?.[1]);
  return values.length === 1 && isLabel(label);
}

/** Every value in `rows` whose label matches. Under a label, that is all that its column holds. */
export function findSettings(pattern: RegExp, table: Table, rows: readonly Row[]): Setting[] {
  const at = (label: string, { line, cells }: Row, column: number, value = cells[column]) => ({
    table,
    place: table.place(line, column),
    label,
    value,
  });
  const found = rows.flatMap((row, index) =>
    row.cells.flatMap((cell, column): Setting[] => {
      const label = textOf(cell);
      const inline = LABEL_AND_VALUE.exec(label);
      if (inline) return isPhrase(pattern, inline[1]) ? [at(inline[1], row, column, inline[2])] : [];
      if (!isPhrase(pattern, label)) return [];
      const next = row.cells.findIndex((other, position) => position > column && !isBlank(other));
      if (isNumeric(row.cells[next])) return [at(label, row, next)];
      const below = rows.slice(index + 1).filter(({ cells }) => !isBlank(cells[column]));
      if (isNumeric(below[0]?.cells[column])) return below.map((other) => at(label, other, column));
      // A title, or a header above an empty column, is no setting. A word beside a label is a fault.
      const isPair = row.cells.filter((other) => !isBlank(other)).length === 2 && next >= 0;
      return isPair && label.length > 1 ? [at(label, row, next)] : [];
    }),
  );
  if (found.length > 0 || !isPhrase(pattern, withoutFileType(table.name))) return found;
  // The table's name is the label, as in a hurdle.csv that holds one number.
  return rows.flatMap((row) =>
    row.cells.flatMap((cell, column) => (isNumeric(cell) ? [at(table.name, row, column)] : [])),
  );
}
