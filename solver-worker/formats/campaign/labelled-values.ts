// Single values, such as the hurdle rate. They stand beside or below a label, wherever it is.
import { isBlank, isNumeric, textOf, type Cell } from '../input/cell';
import type { Row, Table } from '../tables/table';
import { HURDLE, isPhrase, SPELT_OUT_CONTACT_LIMIT, withoutFileType } from './vocabulary';

export interface Setting {
  readonly table: Table;
  readonly place: string;
  readonly label: string;
  readonly value: Cell;
}

/** "Hurdle rate: 10%" in one cell. */
const LABEL_AND_VALUE = /^([^\d:=]+?)\s*[:= ]\s*([-+]?[\d.,]+\s*%?)$/;
const DECIMAL_COMMA = /^\d+,\d+\s*%?$/;

/** A row that holds a setting and nothing else, as one may below the products. */
export function isSettingRow({ cells }: Row): boolean {
  const [label, ...values] = cells.filter((cell) => !isBlank(cell)).map(textOf);
  const isLabel = (text = '') =>
    text.length > 1 && (isPhrase(HURDLE, text) || isPhrase(SPELT_OUT_CONTACT_LIMIT, text));
  if (values.length === 0) return isLabel(LABEL_AND_VALUE.exec(label)?.[1]);
  return isLabel(label) && (values.length === 1 || DECIMAL_COMMA.test(values.join()));
}

/** Every value in `rows` whose label matches. Under a label, that is all that its column holds. */
export function findSettings(pattern: RegExp, table: Table, rows: readonly Row[]): Setting[] {
  const found = rows.flatMap((row, index) =>
    row.cells.flatMap((_, column) => settingsAt(pattern, table, rows.slice(index), column)),
  );
  if (found.length > 0 || !isPhrase(pattern, withoutFileType(table.name))) return found;
  // The table's name is the label, as in a hurdle.csv that holds one number.
  return rows.flatMap((row) => {
    const column = row.cells.findIndex(isNumeric);
    return column < 0 ? [] : [settingIn(table, table.name, row, column)];
  });
}

function settingsAt(
  pattern: RegExp,
  table: Table,
  [row, ...rest]: Row[],
  column: number,
): Setting[] {
  const text = textOf(row.cells[column]);
  const [, label = text, inline] = LABEL_AND_VALUE.exec(text) ?? [];
  if (!isPhrase(pattern, label)) return [];
  if (inline) return [settingIn(table, label, row, column, inline)];
  const next = row.cells.findIndex((cell, position) => position > column && !isBlank(cell));
  if (isNumeric(row.cells[next])) return [settingIn(table, label, row, next)];

  const below = rest.filter(({ cells }) => !isBlank(cells[column]));
  if (isNumeric(below[0]?.cells[column])) {
    // Where the next column has a label too, its value is no part of this one.
    const upTo = next < 0 ? undefined : next;
    return below.map(({ line, cells }) =>
      settingIn(table, label, { line, cells: cells.slice(0, upTo) }, column),
    );
  }
  // A title, or a header above an empty column, is no setting. A word after a label is a fault.
  const others = [...row.cells.keys()].filter((at) => at !== column && !isBlank(row.cells[at]));
  const isPair = others.length === 1 && (next >= 0 || isNumeric(row.cells[others[0]]));
  return isPair && label.length > 1 ? [settingIn(table, label, row, others[0])] : [];
}

function settingIn(
  table: Table,
  label: string,
  row: Row,
  column: number,
  value = row.cells[column],
): Setting {
  // Typed without quotes, 0,10 falls into two fields, of which the first would pass for the value.
  const joined = `${textOf(value)},${textOf(row.cells[column + 1])}`;
  const isSplit = table.delimiter === ',' && DECIMAL_COMMA.test(joined);
  return { table, place: table.place(row.line, column), label, value: isSplit ? joined : value };
}
