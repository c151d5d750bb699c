// The values that hold for a whole campaign, such as the hurdle rate or the total budget.
import { isBlank, isNumeric, textOf } from '../../input/cell';
import { readHurdle } from '../../input/hurdle';
import { originAt, type NumberKind, type NumberReader } from '../../input/number-reader';
import { leaveUnused, problemAt, quote } from '../../input/problems';
import type { Row, Table } from '../../tables/table';
import type { NumbersOf } from './decimal-marks';
import { saysNoLimit } from './keyed-rows';
import {
  findSettings,
  labelledValues,
  SETTINGS_ANYWHERE,
  type Setting,
} from '../detect/labelled-values';
import { tablesOf, type Layout } from '../detect/layout';
import { withRole } from '../mapped-table';
import type { ProductTable } from './products';
import { saysPercent, settingOf, type SettingName } from '../words/headers';

/** A setting that was read. */
export interface Given {
  readonly setting: Setting;
  readonly number: number;
}

/** In a settings table, or else around the products or above another table's header. */
export function mentionsOf(name: SettingName, layout: Layout): Setting[] {
  const inSettings = tablesOf(layout, 'settings').flatMap(({ table }) =>
    findSettings(name, table, table.head),
  );
  const mayRoam = SETTINGS_ANYWHERE.includes(name) || name === 'totalContacts';
  const elsewhere = margins(layout).flatMap(({ table, rows, isProducts }) =>
    // Above a list of clients, "Total contacts" is how many rows the report has.
    mayRoam && (isProducts || name !== 'totalContacts') ? findSettings(name, table, rows) : [],
  );
  const inColumn = name === 'hurdle' || name === 'totalBudget' ? productsColumn(name, layout) : [];
  return [...inColumn, ...inSettings, ...elsewhere].filter(
    ({ table, label, value }) => !layout.unused.has(table, label) && !saysNoLimit(value),
  );
}

export function readSetting(
  name: SettingName,
  kind: NumberKind,
  layout: Layout,
  numbersOf: NumbersOf,
): Given | undefined {
  return agreedValue(mentionsOf(name, layout), numbersOf, ({ value, place, label }, numbers) =>
    numbers.read(
      value,
      kind,
      originAt(place, name === 'contactLimit' ? 'the contact limit' : quote(label)),
    ),
  );
}

export function readCampaignHurdle(layout: Layout, numbersOf: NumbersOf): number | null {
  const given = agreedValue(
    mentionsOf('hurdle', layout),
    numbersOf,
    ({ value, place, label }, numbers) =>
      readHurdle(value, numbers, { place, doubtfulFrom: 1, labelledPercent: saysPercent(label) }),
  );
  return given?.number ?? null;
}

export const hasDefaultLimit = (layout: Layout) =>
  mentionsOf('contactLimit', layout).length +
    mentionsOf('bareLimit', layout).length +
    mentionsOf('exactOffers', layout).length >
  0;

const settingsOf = (layout: Layout) =>
  tablesOf(layout, 'settings').flatMap(({ table }) => labelledValues(table, table.head));

/** Its value is the measure, without a leading "maximise". */
export function goalOf(layout: Layout): Setting | undefined {
  const [goal, ...more] = settingsOf(layout)
    .filter(({ table, label }) => settingOf(label) === 'goal' && !layout.unused.has(table, label))
    .map((it) => ({
      ...it,
      value: textOf(it.value).replace(
        /^(max|maximi[sz]e|maximum|most)\s+(the\s+)?(total\s+)?/i,
        '',
      ),
    }));
  const other = more.find(({ value }) => value.toLowerCase() !== goal.value.toLowerCase());
  if (other) throw disagreement(goal, other);
  return goal;
}

/** What a Settings table gives a value to, and we do not know. */
export const unknownSettings = (layout: Layout) =>
  settingsOf(layout).filter(({ label }) => !settingOf(label));

/** Labels with numbers in titles and around the products, that no setting has taken. */
export function strayValues(layout: Layout): Setting[] {
  const taken = [...SETTINGS_ANYWHERE, 'totalContacts'];
  return margins(layout)
    .flatMap(({ table, rows }) => rows.flatMap((row) => labelledValues(table, [row])))
    .filter(({ label, value }) => isNumeric(value) && !taken.includes(settingOf(label) ?? ''));
}

/** The rows above each header, and the Products table with its products' own cells blanked out. */
function margins({
  tables,
  products,
}: Layout): { table: Table; rows: Row[]; isProducts: boolean }[] {
  return tables
    .filter(({ role }) => ['clients', 'products', 'pairs', 'groups'].includes(role))
    .map((mapped) => {
      const { table, header } = mapped;
      const own = products?.tables.find((it) => it.mapped.table === table);
      const titles = table.head.filter(({ line }) => line < (header?.line ?? 0));
      return { table, rows: own ? rowsAround(own) : titles, isProducts: !!own };
    });
}

function productsColumn(role: 'hurdle' | 'totalBudget', { products }: Layout): Setting[] {
  return (products?.tables ?? []).flatMap(({ mapped, rows }) =>
    withRole(mapped, role).flatMap(({ header: label, position }) =>
      rows
        .filter(({ cells }) => !isBlank(cells[position]))
        .map(({ line, cells }) => ({
          table: mapped.table,
          place: mapped.table.place(line, position),
          label,
          value: cells[position],
        })),
    ),
  );
}

function rowsAround({ mapped: { columns }, rows, allRows }: ProductTable): Row[] {
  // Whatever stands past an empty column is beside the table.
  const last = columns.findLastIndex(
    ({ role }) => !['ignored', 'attribute', 'hurdle'].includes(role),
  );
  const gap = columns.findIndex(({ header }, at) => at > last && header === '');
  const isFree = (at: number) =>
    at >= (gap < 0 ? columns.length : gap) && columns[at]?.role !== 'hurdle';
  const own = new Set(rows);
  return allRows.map((row) =>
    own.has(row) ? { ...row, cells: row.cells.map((cell, at) => (isFree(at) ? cell : '')) } : row,
  );
}

/** The one value that all mentions of a setting give. */
function agreedValue(
  settings: Setting[],
  numbersOf: NumbersOf,
  read: (setting: Setting, numbers: NumberReader) => number,
): Given | undefined {
  const values = settings.map((setting) => read(setting, numbersOf(setting.table)));
  const other = settings[values.findIndex((value) => value !== values[0])];
  if (other) throw disagreement(settings[0], other);
  return settings.length > 0 ? { setting: settings[0], number: values[0] } : undefined;
}

export const disagreement = (first: Setting, other: Setting) =>
  problemAt(
    other.place,
    `${quote(other.label)} is ${textOf(other.value)} here, but ${textOf(first.value)} at ` +
      `${first.place}. A campaign has only one.`,
    ...(other.label === first.label ? [] : [leaveUnused(other.label)]),
  );
