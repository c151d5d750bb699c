// Reads a campaign's tables into an instance, once their layout is understood.
import type { Instance } from '../../model/instance';
import type { Watch } from '../../model/watch';
import { textOf } from '../input/cell';
import { HURDLE_OPTION, readHurdle } from '../input/hurdle';
import { originAt, type NumberReader } from '../input/number-reader';
import { mismatchAt, problemAt, quote } from '../input/problems';
import type { ReadOptions } from '../read-options';
import type { Row } from '../tables/table';
import { ClientReader } from './client-reader';
import { ClientStore } from './client-store';
import { withDecimalMarks, type NumbersOf } from './decimal-marks';
import { continues, givesReturns, tablesOf, type Layout } from './layout';
import { hasRole, withRole, type MappedTable } from './mapped-table';
import type { Campaign } from './offer-reader';
import { readPairs } from './pairs';
import { defaultProductName, readPairedWith, readProductTerms } from './products';
import { requireComplete } from './requirements';
import { findSettings, type Setting } from './settings';
import { CONTACT_LIMIT, HURDLE, saysPercent } from './vocabulary';

export async function readCampaign(
  path: string,
  layout: Layout,
  options: Watch & ReadOptions,
): Promise<Instance> {
  const limits = defaultLimits(layout);
  const products = requireComplete(path, layout, limits.length > 0);
  const { catalogue } = products;
  const pairs = readPairedWith(products);
  for (const mapped of tablesOf(layout, 'pairs')) {
    pairs.push(...(await readPairs(mapped, catalogue, options.mapping?.[mapped.table.name])));
  }

  return withDecimalMarks(layout, options.decimal, async (numbersOf) => {
    const hurdle =
      options.hurdle ?? agreedValue(hurdles(layout), numbersOf, hurdleIn) ?? refuseNoHurdle(path);
    const defaultLimit = agreedValue(limits, numbersOf, limitIn) ?? catalogue.names.length;
    const terms = readProductTerms(products, numbersOf(products.mapped.table));
    const store = new ClientStore(catalogue.names.length);
    const campaign = { catalogue, terms, store };
    await readClients(layout, campaign, numbersOf, limits.length > 0, options);

    const instance = store.toInstance(hurdle, defaultLimit);
    instance.budget.set(terms.budget);
    instance.minOffers.set(terms.minOffers);
    instance.fixedCost.set(terms.fixedCost);
    const onlyNumbered = catalogue.names.every((name, at) => name === defaultProductName(at));
    return { ...instance, pairs, productNames: onlyNumbered ? null : catalogue.names };
  });
}

async function readClients(
  layout: Layout,
  campaign: Campaign,
  numbersOf: NumbersOf,
  hasDefaultLimit: boolean,
  { onProgress, stopRequested }: Watch,
): Promise<void> {
  // The contact limits say who the clients are, and the returns draw on all the other tables.
  const turn = (it: MappedTable) => (givesReturns(it) ? 2 : Number(!hasRole(it, 'contactLimit')));
  const tables = tablesOf(layout, 'clients').sort((a, b) => turn(a) - turn(b));
  const total = tables.reduce((bytes, { table }) => bytes + table.bytes, 0);
  let done = 0;
  for (const mapped of tables) {
    const [first] = tables;
    const roster = mapped === first || continues(mapped, first) ? null : first;
    const { table } = mapped;
    await new ClientReader(mapped, campaign, numbersOf(table), { roster, hasDefaultLimit }).read({
      stopRequested,
      onProgress: (fraction) => onProgress?.((done + fraction * table.bytes) / total),
    });
    done += table.bytes;
  }
}

/** In a settings table, anywhere around the products, or above the header of another table. */
function hurdles({ tables, products }: Layout): Setting[] {
  return tables.flatMap((mapped) => {
    const { table, role, header } = mapped;
    if (role === 'ignored') return [];
    if (role === 'settings') return findSettings(HURDLE, table, table.head);
    const titles = table.head.filter(({ line }) => line < (header?.line ?? 0));
    if (mapped !== products?.mapped) return findSettings(HURDLE, table, titles);
    const others = products.allRows.filter((row) => !products.rows.includes(row));
    return [...hurdleColumn(mapped, products.rows), ...findSettings(HURDLE, table, others)];
  });
}

function hurdleColumn(mapped: MappedTable, rows: readonly Row[]): Setting[] {
  const { table } = mapped;
  return withRole(mapped, 'hurdle').flatMap(({ header, position }) =>
    rows
      .filter(({ cells }) => textOf(cells[position]) !== '')
      .map(({ line, cells }) => ({
        table,
        place: table.place(line, position),
        label: header,
        value: cells[position],
      })),
  );
}

export const defaultLimits = (layout: Layout) =>
  tablesOf(layout, 'settings').flatMap(({ table }) =>
    findSettings(CONTACT_LIMIT, table, table.head),
  );

function hurdleIn({ value, place, label }: Setting, numbers: NumberReader): number {
  return readHurdle(value, numbers, {
    place,
    doubtfulFrom: 1,
    labelledPercent: saysPercent(label),
  });
}

function limitIn({ value, place }: Setting, numbers: NumberReader): number {
  return numbers.read(value, 'count', originAt(place, 'the contact limit'));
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

function refuseNoHurdle(path: string): never {
  const advice = `Add a Settings table with the row "Hurdle rate, 10%", or ${HURDLE_OPTION}.`;
  throw mismatchAt(path, 'a hurdle rate', 'none', advice);
}
