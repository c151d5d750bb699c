// The Pairs table: a row per cannibal pair, with or without a header.
import type { CannibalPair } from '../../../model/instance';
import { isBlank, isNumeric, textOf } from '../../input/cell';
import { countOf, mismatchAt, problemAt, quote } from '../../input/problems';
import { forEachRecord } from '../../tables/records';
import type { Row, Table } from '../../tables/table';
import { keyOf } from '../../tables/words';
import type { Catalogue } from '../catalogue';
import { headersOf } from '../detect/heading';
import { IGNORED, mapTable, sampleRows, withRole, type MappedTable } from '../mapped-table';
import type { ColumnMapping, TableMapping } from '../schema';

const MEMBER =
  /^(?=.)(first|second|other|cannibal[a-z]*?|conflicts?|conflicting|excludes?)?(product|prod|offer|item|name|p)?(id|name)?([ab12ijxy]|one|two|with|of)?$/;
const PRODUCT: ColumnMapping = { role: 'product' };

const filled = ({ cells }: Row) => cells.filter((cell) => !isBlank(cell));
const isMemberHeader = (header: string) => !isNumeric(header) && MEMBER.test(keyOf(header));
const isWordedAsHeader = (row: Row) => headersOf(row).filter(isMemberHeader).length >= 2;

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
  if (members.length !== 2 || rows.length === 0) return false;
  if (mapped.header && isWordedAsHeader(mapped.header) && mapped.columns.length === 2) return true;
  return rows.every(({ cells }) =>
    members.every(({ position }) => {
      const text = textOf(cells[position]);
      return !isNumeric(text) && catalogue.byName(text) !== undefined;
    }),
  );
}

export async function readPairs(
  mapped: MappedTable,
  catalogue: Catalogue,
  corrections?: TableMapping,
): Promise<CannibalPair[]> {
  const { table, header } = mapped;
  const [first] = sampleRows(mapped);
  const isUnsettled = !header?.cells.length && corrections?.headerLine === undefined;
  if (isUnsettled && first && isWordedAsHeader(first)) {
    throw problemAt(
      table.place(first.line),
      `${quote(filled(first).map(textOf).join(', '))} is ambiguous: it could be the header or a ` +
        'pair. Give the table the header "First product, Second product".',
    );
  }
  const members = withRole(mapped, 'product');
  const pairs: CannibalPair[] = [];
  const width = (members.at(-1)?.position ?? -1) + 1;
  await forEachRecord(table, { header, width }, (row) => {
    const { line, cells } = row;
    const count = header?.cells.length
      ? members.length
      : Math.max(members.length, filled(row).length);
    if (count !== 2) {
      throw mismatchAt(table.place(line), 'the two products of a pair', countOf(count, 'column'));
    }
    const [one, other] = members.map(({ position }) =>
      catalogue.require(cells[position], () => table.place(line, position)),
    );
    pairs.push(pairOf(one, other, table.place(line), catalogue));
  });
  return pairs;
}

export function pairOf(
  one: number,
  other: number,
  place: string,
  catalogue: Catalogue,
): CannibalPair {
  if (one !== other) return [one, other];
  throw problemAt(place, `${quote(catalogue.names[one])} is paired with itself.`);
}
