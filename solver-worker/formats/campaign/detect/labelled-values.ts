// Single values, such as the hurdle rate. They stand beside or below a label, wherever it is.
import { isBlank, isNumeric, textOf } from '../../input/cell';
import { withoutTableType } from '../../tables/file-names';
import type { Row, Table } from '../../tables/table';
import type { Setting } from '../layout';
import type { SettingName } from '../schema';
import { settingOf } from '../words/headers';

/** "Hurdle rate: 10%" in one cell. "Total budget 2027" is a title. */
const LABEL_AND_VALUE =
  /^([^\d:=]+?)\s*(?:[:=]| (?!20\d\d$))\s*(\p{Sc}?[-+]?[\d.,]+\s*[%\p{Sc}]?)$/u;
const DECIMAL_COMMA = /^\d+(,\d+)+(\.\d+)?\s*%?$/;
/** A longer table is not taken for settings unless its name says so. */
const SETTINGS_ROWS = 20;

/** These leave no doubt even outside a Settings table. */
export const SETTINGS_ANYWHERE: readonly SettingName[] = ['hurdle', 'contactLimit', 'totalBudget'];

/** A row that holds a setting and nothing else, as one may below the products. */
export function isSettingRow({ cells }: Row): boolean {
  const [label, ...values] = cells.filter((cell) => !isBlank(cell)).map(textOf);
  const isLabel = (text = '') =>
    text.length > 1 && [...SETTINGS_ANYWHERE, 'totalContacts'].includes(settingOf(text) ?? '');
  if (values.length === 0) return isLabel(LABEL_AND_VALUE.exec(label)?.[1]);
  return isLabel(label) && (values.length === 1 || DECIMAL_COMMA.test(values.join()));
}

/** For a table whose name does not say. */
export function holdsSettings(table: Table): boolean {
  const isOneNumber = table.head.flatMap(({ cells }) => cells.filter(isNumeric)).length === 1;
  const names: SettingName[] = [
    ...SETTINGS_ANYWHERE,
    'totalContacts',
    ...(isOneNumber ? (['budget'] as const) : []),
  ];
  if (table.head.length > SETTINGS_ROWS) return false;
  return names.some((name) =>
    findSettings(name, table, table.head).some(({ value }) => isNumeric(value)),
  );
}

/** Every label with its value, known or not: in rows of two, or in a row of labels above another. */
export function labelledValues(table: Table, rows: readonly Row[]): Setting[] {
  const top = rows.findIndex(
    ({ cells }, at) =>
      !cells.some(isNumeric) &&
      cells.some((it, column) => settingOf(textOf(it)) && isNumeric(rows[at + 1]?.cells[column])),
  );
  if (top >= 0) {
    return rows[top].cells.flatMap((label, column) =>
      isBlank(label) || isBlank(rows[top + 1].cells[column])
        ? []
        : {
            table,
            line: rows[top].line,
            column,
            label: textOf(label),
            value: rows[top + 1].cells[column],
          },
    );
  }
  return rows.flatMap(({ line, cells }) => {
    const filled = cells.filter((cell) => !isBlank(cell));
    if (filled.length === 1 && isNumeric(filled[0]) && !settingOf(withoutTableType(table.name))) {
      return { table, line, label: textOf(filled[0]), value: filled[0] };
    }
    const inline = filled.length === 1 ? /^([^:=]+?)\s*[:=]\s*(.+)$/.exec(textOf(filled[0])) : null;
    const number = filled.findIndex(isNumeric);
    const known = filled.findIndex((it) => settingOf(textOf(it)));
    const at = known >= 0 ? known : number === 0 ? 1 : Math.max(0, number - 1);
    const [label, value] = inline?.slice(1) ?? [
      filled[at],
      filled[at + 1] ?? (at > 0 ? filled[at - 1] : undefined),
    ];
    const isHeader = /^(value|wert|valeur|setting)s?$/i.test(textOf(value));
    if (value === undefined || isHeader || isBlank(label) || isNumeric(label)) return [];
    return { table, line, label: textOf(label), value };
  });
}

/** Every value in `rows` of one setting. Under a label, that is all that its column holds. */
export function findSettings(name: SettingName, table: Table, rows: readonly Row[]): Setting[] {
  const found = rows.flatMap((row, index) =>
    row.cells.flatMap((_, column) => settingsAt(name, table, rows, index, column)),
  );
  if (found.length > 0 || settingOf(withoutTableType(table.name)) !== name) return found;
  // The table's name is the label, as in a hurdle.csv that holds one number.
  return rows.flatMap((row) => {
    const column = row.cells.findIndex(isNumeric);
    return column < 0 ? [] : [settingIn(table, table.name, row, column)];
  });
}

function settingsAt(
  name: SettingName,
  table: Table,
  rows: readonly Row[],
  index: number,
  column: number,
): Setting[] {
  const row = rows[index];
  const text = textOf(row.cells[column]);
  const [, label = text, inline] = LABEL_AND_VALUE.exec(text) ?? [];
  if (settingOf(label) !== name) return [];
  if (inline) return [settingIn(table, label, row, column, inline)];
  const next = row.cells.findIndex((cell, position) => position > column && !isBlank(cell));
  if (isNumeric(row.cells[next])) return [settingIn(table, label, row, next)];

  const below = rows.slice(index + 1).filter(({ cells }) => !isBlank(cells[column]));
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
  const rest = row.cells.slice(column + 1).map(textOf);
  const end = rest.findIndex((text) => !/^\d/.test(text));
  const joined = [textOf(value), ...rest.slice(0, end < 0 ? undefined : end)].join();
  const isSplit = table.delimiter === ',' && DECIMAL_COMMA.test(joined);
  return { table, line: row.line, column, label, value: isSplit ? joined : value };
}
