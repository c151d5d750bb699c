// The values that hold for a whole campaign: the hurdle rate and the default contact limit.
import { isBlank, isNumeric, textOf } from '../input/cell';
import { HURDLE_OPTION, readHurdle } from '../input/hurdle';
import { originAt, type NumberReader } from '../input/number-reader';
import { mismatchAt, problemAt, quote } from '../input/problems';
import type { Row } from '../tables/table';
import type { NumbersOf } from './decimal-marks';
import { findSettings, type Setting } from './labelled-values';
import { tablesOf, type Layout } from './layout';
import { withRole } from './mapped-table';
import type { ProductList } from './products';
import {
  CONTACT_LIMIT,
  HURDLE,
  isPhrase,
  saysPercent,
  SPELT_OUT_CONTACT_LIMIT,
} from './vocabulary';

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

/** Rows of a Settings table that give a number to something that we do not know. */
export function unknownSettings(layout: Layout): Setting[] {
  return tablesOf(layout, 'settings').flatMap(({ table }) =>
    table.head.flatMap(({ line, cells }) => {
      const [name, value] = cells.filter((cell) => !isBlank(cell));
      const label = textOf(name);
      const isKnown = isPhrase(HURDLE, label) || isPhrase(CONTACT_LIMIT, label);
      const isUnknown = !isKnown && !isNumeric(name) && isNumeric(value);
      return isUnknown ? [{ table, place: table.place(line), label, value }] : [];
    }),
  );
}

const defaultLimits = (layout: Layout) => mentions(layout, CONTACT_LIMIT, SPELT_OUT_CONTACT_LIMIT);
const hurdles = (layout: Layout) => [...hurdleColumn(layout), ...mentions(layout, HURDLE, HURDLE)];

/** In a settings table, or else anywhere around the products or above another table's header. */
function mentions({ tables, products }: Layout, inSettings: RegExp, elsewhere: RegExp): Setting[] {
  return tables.flatMap((mapped) => {
    const { table, role, header } = mapped;
    if (role === 'ignored') return [];
    if (role === 'settings') return findSettings(inSettings, table, table.head);
    if (mapped === products?.mapped) return findSettings(elsewhere, table, rowsAround(products));
    const titles = table.head.filter(({ line }) => line < (header?.line ?? 0));
    return findSettings(elsewhere, table, titles);
  });
}

function hurdleColumn({ products }: Layout): Setting[] {
  if (!products) return [];
  const { table } = products.mapped;
  return withRole(products.mapped, 'hurdle').flatMap(({ header: label, position }) =>
    products.rows
      .map(({ line, cells }) => ({
        table,
        place: table.place(line, position),
        label,
        value: cells[position],
      }))
      .filter(({ value }) => textOf(value) !== ''),
  );
}

/** The Products table with its products' own cells blanked out. */
function rowsAround({ mapped, rows, allRows }: ProductList): Row[] {
  const isFree = (position: number) => (mapped.columns[position]?.role ?? 'ignored') === 'ignored';
  return allRows.map((row) =>
    rows.includes(row)
      ? { ...row, cells: row.cells.map((cell, at) => (isFree(at) ? cell : '')) }
      : row,
  );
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
