// The values that hold for a whole campaign: the hurdle rate and the default contact limit.
import { textOf } from '../input/cell';
import { HURDLE_OPTION, readHurdle } from '../input/hurdle';
import { originAt, type NumberReader } from '../input/number-reader';
import { mismatchAt, problemAt, quote } from '../input/problems';
import type { NumbersOf } from './decimal-marks';
import { findSettings, type Setting } from './labelled-values';
import { tablesOf, type Layout } from './layout';
import { withRole } from './mapped-table';
import type { ProductList } from './products';
import { CONTACT_LIMIT, HURDLE, saysPercent } from './vocabulary';

export function readCampaignHurdle(path: string, layout: Layout, numbersOf: NumbersOf): number {
  const hurdle = agreedValue(hurdles(layout), numbersOf, ({ value, place, label }, numbers) =>
    readHurdle(value, numbers, { place, doubtfulFrom: 1, labelledPercent: saysPercent(label) }),
  );
  if (hurdle !== undefined) return hurdle;
  const advice = `Add a Settings table with the row "Hurdle rate, 10%", or ${HURDLE_OPTION}.`;
  throw mismatchAt(path, 'a hurdle rate', 'none', advice);
}

export const hasDefaultLimit = (layout: Layout) => defaultLimits(layout).length > 0;

export function readDefaultLimit(layout: Layout, numbersOf: NumbersOf): number | undefined {
  return agreedValue(defaultLimits(layout), numbersOf, ({ value, place }, numbers) =>
    numbers.read(value, 'count', originAt(place, 'the contact limit')),
  );
}

function defaultLimits(layout: Layout): Setting[] {
  const tables = tablesOf(layout, 'settings');
  return tables.flatMap(({ table }) => findSettings(CONTACT_LIMIT, table, table.head));
}

/** In a settings table, anywhere around the products, or above the header of another table. */
function hurdles({ tables, products }: Layout): Setting[] {
  return tables.flatMap((mapped) => {
    const { table, role, header } = mapped;
    if (role === 'ignored') return [];
    if (role === 'settings') return findSettings(HURDLE, table, table.head);
    if (mapped === products?.mapped) return hurdlesAmong(products);
    const titles = table.head.filter(({ line }) => line < (header?.line ?? 0));
    return findSettings(HURDLE, table, titles);
  });
}

function hurdlesAmong({ mapped, rows, allRows }: ProductList): Setting[] {
  const { table, columns } = mapped;
  const inColumn = withRole(mapped, 'hurdle').flatMap(({ header: label, position }) =>
    rows
      .map(({ line, cells }) => ({
        table,
        place: table.place(line, position),
        label,
        value: cells[position],
      }))
      .filter(({ value }) => textOf(value) !== ''),
  );
  const isFree = (position: number) => (columns[position]?.role ?? 'ignored') === 'ignored';
  const around = allRows.map((row) =>
    rows.includes(row)
      ? { ...row, cells: row.cells.map((cell, at) => (isFree(at) ? cell : '')) }
      : row,
  );
  return [...inColumn, ...findSettings(HURDLE, table, around)];
}

/** The one value that all mentions of a setting give. */
function agreedValue(
  settings: Setting[],
  numbersOf: NumbersOf,
  read: (setting: Setting, numbers: NumberReader) => number,
): number | undefined {
  const values = settings.map((setting) => read(setting, numbersOf(setting.table)));
  const other = settings[values.findIndex((value) => value !== values[0])];
  if (!other) return values.at(0);
  const [first] = settings;
  throw problemAt(
    other.place,
    `${quote(other.label)} is ${textOf(other.value)} here, but ${textOf(first.value)} at ` +
      `${first.place}. A campaign has only one.`,
  );
}
