// The Pairs table: a row per cannibal pair, with or without a header.
import type { CannibalPair } from '../../../model/instance';
import { isBlank } from '../../input/cell';
import { countOf, mismatchAt, problemAt, quote } from '../../input/problems';
import { forEachRecord } from '../../tables/records';
import type { Catalogue } from '../catalogue';
import { withRole, type MappedTable } from '../mapped-table';

export async function readPairs(
  mapped: MappedTable,
  catalogue: Catalogue,
): Promise<CannibalPair[]> {
  const { table, header } = mapped;
  const members = withRole(mapped, 'product');
  const pairs: CannibalPair[] = [];
  const width = (members.at(-1)?.position ?? -1) + 1;
  await forEachRecord(table, { header, width }, (row) => {
    const { line, cells } = row;
    const filled = cells.filter((cell) => !isBlank(cell));
    const count = Math.max(members.length, header?.cells.length ? 0 : filled.length);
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
