// The Products table: a row per product. Further such tables, as of budgets, are joined to it.
import { UserError } from '../../../model/errors';
import type { CannibalPair } from '../../../model/instance';
import { isBlank, textOf } from '../../input/cell';
import { mismatchAt } from '../../input/problems';
import { LIMITS, requireAtMost } from '../../limits';
import { firstRows, HEAD_ROWS, type Row } from '../../tables/table';
import { Catalogue } from '../catalogue';
import { withRole, type MappedTable } from '../mapped-table';
import { Notes } from '../notes';
import {
  dataRowsAmong,
  requireDistinctRows,
  requirePlainTotals,
  type KeyedColumn,
} from './keyed-rows';
import { pairOf } from './pairs';

export interface ProductTable {
  readonly mapped: MappedTable;
  /** Every row of the table, with any titles and settings. */
  readonly allRows: readonly Row[];
  readonly rows: readonly Row[];
  /** Why the table could not be read to its end. */
  readonly failure: UserError | null;
}

export interface ProductList {
  /** The first one lists the products. */
  readonly tables: readonly ProductTable[];
  readonly catalogue: Catalogue;
  readonly notes: readonly string[];
}

export const defaultProductName = (product: number) => `Product ${product + 1}`;

/** Finds the products without judging them, so that even a faulty table can be previewed. */
export async function listProducts(mappedTables: readonly MappedTable[]): Promise<ProductList> {
  const notes = new Notes();
  const tables: ProductTable[] = [];
  for (const mapped of mappedTables) {
    let failure: UserError | null = null;
    const most = LIMITS.products + 2 * HEAD_ROWS;
    const allRows = await firstRows(mapped.table.rows(), most).catch((error) => {
      if (!(error instanceof UserError)) throw error;
      failure = error;
      return mapped.table.head;
    });
    const rows = dataRowsAmong(
      mapped,
      allRows.filter(({ line }) => !mapped.settingLines?.includes(line)),
      notes,
    );
    tables.push({ mapped, allRows, rows, failure });
  }
  const [{ mapped, rows }] = tables;
  const [names = rows.map((_, product) => defaultProductName(product)), ...aliases] = nameColumns(
    mapped,
  ).map(({ position }) => rows.map(({ cells }) => textOf(cells[position])));
  return { tables, catalogue: new Catalogue(names, aliases), notes: notes.list() };
}

/** The column of names, and then those of codes. */
const nameColumns = (mapped: MappedTable) =>
  withRole(mapped, 'product').sort((a, b) => Number(!a.field) - Number(!b.field));

export function checkProductRows({ tables }: ProductList): void {
  for (const { mapped, rows, allRows, failure } of tables) {
    if (failure) throw failure;
    if (rows.length === 0) throw mismatchAt(mapped.table.place(), 'a row for each product', 'none');
    requireAtMost(() => mapped.table.place(), rows.length, 'products');
    requireDistinctRows(mapped, rows, nameColumns(mapped)[0], 'product', new Notes());
    requirePlainTotals(mapped, allRows, rows);
  }
}

/** All that the tables say of the products, but for their names. */
export function productColumns({ tables, catalogue }: ProductList): KeyedColumn[] {
  return tables.flatMap(({ mapped, rows: own }, index) => {
    const [key] = nameColumns(mapped);
    const rows = new Array<Row | undefined>(catalogue.names.length).fill(undefined);
    own.forEach((row, at) => {
      const place = () => mapped.table.place(row.line, key.position);
      rows[index === 0 ? at : catalogue.require(row.cells[key.position], place)] = row;
    });
    const columns = mapped.columns.filter((it) => it !== key && it.role !== 'ignored');
    return columns.map((column) => ({ mapped, column, rows }));
  });
}

/** The pairs in a column such as "Cannibal of". Two products that name each other make one pair. */
export function readPairedWith(
  columns: readonly KeyedColumn[],
  catalogue: Catalogue,
): CannibalPair[] {
  const pairs = new Map<string, CannibalPair>();
  for (const { mapped, column, rows } of columns.filter((it) => it.column.role === 'pairedWith')) {
    rows.forEach((row, product) => {
      const text = textOf(row?.cells[column.position]);
      const others = catalogue.isExactName(text) ? [text] : text.split(/[;,|]/);
      for (const other of others.filter((name) => !isBlank(name))) {
        const place = mapped.table.place(row?.line, column.position);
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
