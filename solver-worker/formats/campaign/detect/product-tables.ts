// Guesses the columns of the tables about products: Products, and Pairs.
import { isBlank, isNumeric, textOf } from '../../input/cell';
import type { Row, Table } from '../../tables/table';
import { keyOf } from '../../tables/words';
import type { Catalogue } from '../catalogue';
import {
  filledCells,
  headersOf,
  rowsBelow,
  sampleRows,
  smallTableRows,
  withRole,
  type MappedTable,
} from '../mapped-table';
import {
  ATTRIBUTE_PREFIX,
  type ColumnMapping,
  type ColumnRole,
  type TableMapping,
} from '../schema';
import { isProductWord, namesIdentifier, productsColumnOf } from '../words/headers';
import { holdsDays } from './client-columns';
import { isSettingRow } from './labelled-values';
import { IGNORED, mapTable, type Corrections } from './map-table';

export function mapProducts(table: Table, corrections?: Corrections): MappedTable {
  // Under a whole row that starts with "Product", a cell such as "Launch" is data.
  const isBelowHeader = (row: Row) =>
    table.head.some(
      (it) =>
        it.line < row.line &&
        filled(it).length >= Math.max(2, filled(row).length) &&
        isProductWord(textOf(it.cells[0])) &&
        !it.cells.some(isNumeric) &&
        !isProductWord(textOf(row.cells[0])),
    );
  const guess = (row: Row): ColumnMapping[] => {
    if (corrections?.headerLine === undefined && isBelowHeader(row)) return [];
    const below = (position: number) => filledCells(rowsBelow(table, row.line), position);
    const roles = headersOf(row).map((header, at): ColumnRole => {
      if (header.startsWith(ATTRIBUTE_PREFIX)) return 'attribute';
      const role = productsColumnOf(header) ?? 'ignored';
      if (role === 'date') return holdsDays(below(at)) ? role : 'ignored';
      const [first, ...others] = below(at).map(textOf);
      const isShared = others.length > 0 && others.every((it) => it === first);
      const areCampaigns = headersOf(row).some((it) => /^campaigns?( ?(id|name))?$/i.test(it));
      if (role === 'budget' && /campaign/i.test(header) && isShared && !areCampaigns)
        return 'totalBudget';
      // Budgets that differ are each product's own, whatever their header says.
      return role === 'totalBudget' && new Set(below(at).map(textOf)).size > 1 ? 'budget' : role;
    });
    const first = roles.indexOf('ignored');
    const [name] = below(first);
    const hasTerms = roles.some((role) => role !== 'ignored');
    if (hasTerms && !isBlank(name) && !isNumeric(name) && !roles.includes('product')) {
      roles[first] = 'product';
    }
    return roles.map((role) => ({ role }));
  };
  const mapped = mapTable(table, 'products', guess, corrections);
  // Names come before codes: they are what people will read.
  const rank = (header: string) => Number(namesIdentifier(header)) - Number(/name/i.test(header));
  const [key] = withRole(mapped, 'product').sort((a, b) => rank(a.header) - rank(b.header));
  const columns = mapped.columns.map((it) => (it === key ? { ...it, field: 'name' } : it));
  return { ...mapped, columns };
}

/** The same with the lines that hold a setting, as one may below the products. */
export async function withSettingLines(mapped: MappedTable): Promise<MappedTable> {
  const rows = await smallTableRows(mapped.table);
  return { ...mapped, settingLines: rows.filter(isSettingRow).map(({ line }) => line) };
}

const MEMBER =
  /^(?=.)(first|second|other|cannibal[a-z]*?|conflicts?|conflicting|excludes?)?(product|prod|offer|item|name|p)?(id|name)?([ab12ijxy]|one|two|with|of)?$/;
const PRODUCT: ColumnMapping = { role: 'product' };

const filled = ({ cells }: Row) => cells.filter((cell) => !isBlank(cell));
const isMemberHeader = (header: string) => !isNumeric(header) && MEMBER.test(keyOf(header));
export const isWordedAsHeader = (row: Row) => headersOf(row).filter(isMemberHeader).length >= 2;

export function mapPairs(table: Table, catalogue: Catalogue, corrections?: TableMapping) {
  // Rows with a single cell are titles.
  const start = table.head.findIndex((row) => filled(row).length > 1);
  const guess = (header: Row): ColumnMapping[] => {
    if (isWordedAsHeader(header)) {
      return headersOf(header).map((text) => (isMemberHeader(text) ? PRODUCT : IGNORED));
    }
    const cells = table.head.find(({ line }) => line > header.line)?.cells ?? [];
    return cells.map((cell) => (isBlank(cell) ? IGNORED : PRODUCT));
  };
  const namesProduct = (row?: Row) => row?.cells.some((cell) => catalogue.find(cell) !== undefined);
  const locateHeader = () => {
    const [title, first, second] = [-1, 0, 1].map((offset) => table.head[start + offset]);
    if (!first) return table.head.find((row) => !namesProduct(row)) ?? null;
    const isNames = filled(first).every((cell) => catalogue.isExactName(textOf(cell)));
    const isHeader = isWordedAsHeader(first)
      ? !isNames || (second !== undefined && filled(second).every(isNumeric))
      : !namesProduct(first) && /product|pair|cannibal/i.test(headersOf(first).join());
    if (isHeader) return first;
    return title && !namesProduct(title) ? { line: title.line, cells: [] } : null;
  };
  return mapTable(table, 'pairs', guess, corrections, locateHeader);
}

/** For a table whose name says nothing: two columns that name products and nothing else. */
export function looksLikePairs(mapped: MappedTable, catalogue: Catalogue): boolean {
  const members = withRole(mapped, 'product');
  const rows = sampleRows(mapped);
  const isLookUp = members.map(({ header }) => keyOf(header)).join() === 'id,name';
  if (members.length !== 2 || rows.length === 0 || isLookUp) return false;
  if (mapped.header && isWordedAsHeader(mapped.header) && mapped.columns.length === 2) return true;
  return rows.every(({ cells }) =>
    members.every(({ position }) => {
      const text = textOf(cells[position]);
      return !isNumeric(text) && catalogue.byName(text) !== undefined;
    }),
  );
}
