// The Products table: a row per product.
import { UserError } from '../../model/errors';
import type { CannibalPair } from '../../model/instance';
import { isBlank, isNumeric, textOf } from '../input/cell';
import { originAt, type NumberKind, type NumberReader } from '../input/number-reader';
import { mismatchAt, problemAt, quote } from '../input/problems';
import { LIMITS, requireWithinLimits } from '../limits';
import { firstRows, HEAD_ROWS, type Row, type Table } from '../tables/table';
import { Catalogue } from './catalogue';
import { labelIn, refuseTotalRow } from './labels';
import {
  checkRecord,
  headersOf,
  IGNORED,
  mapTable,
  withRole,
  type MappedTable,
} from './mapped-table';
import type { ColumnMapping, ColumnRole, TableMapping } from './mapping';
import { pairOf } from './pairs';
import { isSettingRow } from './labelled-values';
import { namesIdentifier, productsColumnOf } from './vocabulary';

/** The table is small, so it is held whole. */
export interface ProductList {
  readonly mapped: MappedTable;
  /** Every row of the table, with any titles and settings. */
  readonly allRows: readonly Row[];
  readonly rows: readonly Row[];
  readonly catalogue: Catalogue;
  /** Why the table could not be read to its end. */
  readonly failure: UserError | null;
}

/** Per product. NaN stands for a cost or a value that is left to the Clients table. */
export type ProductTerms = Record<
  'budget' | 'minOffers' | 'fixedCost' | 'cost' | 'value',
  number[]
>;

export const defaultProductName = (product: number) => `Product ${product + 1}`;

export function mapProducts(table: Table, corrections?: TableMapping): MappedTable {
  const guess = (row: Row): ColumnMapping[] => {
    const headers = headersOf(row);
    const columns = headers.map((header) => ({ role: productsColumnOf(header) ?? IGNORED.role }));
    const roles = columns.map(({ role }) => role);
    const first = roles.indexOf('ignored');
    const below = table.head.find(({ line }) => line > row.line)?.cells[first];
    const holdsNames = roles.includes('budget') && !isBlank(below) && !isNumeric(below);
    if (holdsNames && !roles.includes('product')) columns[first] = { role: 'product' };
    return columns;
  };
  return mapTable(table, 'products', guess, corrections);
}

/** Finds the products without judging them, so that even a faulty table can be previewed. */
export async function listProducts(mapped: MappedTable): Promise<ProductList> {
  const { table, header } = mapped;
  let failure: UserError | null = null;
  const allRows = await firstRows(table.rows(), LIMITS.products + 2 * HEAD_ROWS).catch((error) => {
    if (!(error instanceof UserError)) throw error;
    failure = error;
    return table.head;
  });
  const used = mapped.columns.filter(({ role }) => role !== 'ignored' && role !== 'hurdle');
  const rows = allRows.filter(
    (row) =>
      row.line > (header?.line ?? 0) &&
      !isSettingRow(row) &&
      used.some(({ position }) => !isBlank(row.cells[position])),
  );
  const [names = rows.map((_, product) => defaultProductName(product)), ...aliases] = nameColumns(
    mapped,
  ).map(({ position }) => rows.map(({ cells }) => textOf(cells[position])));
  return { mapped, allRows, rows, failure, catalogue: new Catalogue(names, aliases) };
}

/** Names before codes: the first is what people will read. */
function nameColumns(mapped: MappedTable) {
  const rank = (header: string) => Number(namesIdentifier(header)) - Number(/name/i.test(header));
  return withRole(mapped, 'product').sort((a, b) => rank(a.header) - rank(b.header));
}

export function checkProductRows({ mapped, rows, failure }: ProductList): void {
  const { table } = mapped;
  if (failure) throw failure;
  if (rows.length === 0) throw mismatchAt(table.place(), 'a row for each product', 'none');
  if (rows.length > LIMITS.products)
    requireWithinLimits(table.place(), 0, rows.length, 'at least ');
  const [column] = nameColumns(mapped);
  if (column) refuseTotalRow(table, rows[rows.length - 1], column.position);
  rows.forEach(checkRecord(mapped));
  if (!column) return;
  const lines = new Map<string, number>();
  for (const row of rows) {
    const name = labelIn(table, row, column.position, "a product's name");
    const earlier = lines.get(name);
    if (earlier !== undefined) {
      const cause = `duplicate product ${quote(name)}: it is also in row ${earlier}.`;
      throw problemAt(table.place(row.line, column.position), cause);
    }
    lines.set(name, row.line);
  }
}

export function readProductTerms(list: ProductList, numbers: NumberReader): ProductTerms {
  const { mapped, rows, catalogue } = list;
  const read = (role: ColumnRole, kind: NumberKind, name: string, absent: number) => {
    const [column] = withRole(mapped, role);
    return rows.map(({ line, cells }, product) => {
      if (!column || (Number.isNaN(absent) && isBlank(cells[column.position]))) return absent;
      const place = mapped.table.place(line, column.position);
      const meaning = `the ${name} of ${quote(catalogue.names[product])}`;
      return numbers.read(cells[column.position], kind, originAt(place, meaning));
    });
  };
  return {
    budget: read('budget', 'amount', 'budget', 0),
    minOffers: read('minOffers', 'count', 'minimum quantity', 0),
    fixedCost: read('fixedCost', 'amount', 'fixed cost', 0),
    cost: read('cost', 'amount', 'cost per offer', NaN),
    value: read('value', 'signed', 'value', NaN),
  };
}

/** The pairs in a column such as "Cannibal of". Two products that name each other make one pair. */
export function readPairedWith({ mapped, rows, catalogue }: ProductList): CannibalPair[] {
  const pairs = new Map<string, CannibalPair>();
  for (const { position } of withRole(mapped, 'pairedWith')) {
    rows.forEach(({ line, cells }, product) => {
      const text = textOf(cells[position]);
      const others = catalogue.isExactName(text) ? [text] : text.split(/[;,|]/);
      for (const other of others.filter((name) => !isBlank(name))) {
        const place = mapped.table.place(line, position);
        const pair = pairOf(
          product,
          catalogue.require(other, () => place),
          place,
          catalogue,
        );
        if (!pairs.has([pair[1], pair[0]].join())) pairs.set(pair.join(), pair);
      }
    });
  }
  return [...pairs.values()];
}
