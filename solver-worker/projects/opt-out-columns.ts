// Columns of opt-outs or consent must outlast the table that they stand in, such as last month's scores.
import {
  verdictOf,
  forEachDataRow,
  withRole,
  type Column,
  type MappedTable,
  Notes,
  permissionOf,
} from '../formats/campaign';
import { textOf } from '../formats/input/cell';
import { withoutTableType } from '../formats/tables/open-table';
import type { Row, RowOptions } from '../formats/tables/table';

export const optOutColumns = (mapped: MappedTable) => withRole(mapped, 'doNotContact', 'consent');

/** The product or channel that it is about, or '' for every offer. */
export const scopeOf = ({ scope }: Column) => scope ?? '';

export const isSameFlag = (one: Column, other: Column) =>
  one.role === other.role && scopeOf(one) === scopeOf(other);

/** The header by which the reader knows it, also if the user had to say what it is. */
const plainHeader = (column: Column) =>
  permissionOf(column.header)?.role === column.role
    ? column.header
    : `${column.role === 'consent' ? 'Consent' : 'Do not contact'} ${scopeOf(column)}`.trim();

/**
 * A table of the clients and those of its opt-out columns that none of `stated` replaces. Null if
 * there are none. Where a client's rows differ, the strictest holds for all its offers.
 */
export function optOutsOf(mapped: MappedTable, stated: readonly Column[]) {
  const [client] = withRole(mapped, 'client');
  const columns = optOutColumns(mapped).filter(
    (column) => !stated.some((it) => isSameFlag(it, column)),
  );
  if (!client || columns.length === 0) return null;

  async function* rows(options?: RowOptions) {
    const byClient = new Map<string, string[]>();
    const take = ({ cells }: Row) => {
      const id = textOf(cells[client.position]);
      const said = columns.map(({ position }) => textOf(cells[position]));
      const known = byClient.get(id);
      byClient.set(id, known?.map((old, at) => stricter(columns[at], old, said[at])) ?? said);
    };
    await forEachDataRow(mapped, new Notes(), take, options);
    const header = ['Client ID', ...columns.map(plainHeader)];
    yield [header, ...Array.from(byClient, ([id, said]) => [id, ...said])].map((cells, at) => ({
      line: at + 1,
      cells,
    }));
  }
  return { name: `Permissions in ${withoutTableType(mapped.table.name)}`, delimiter: null, rows };
}

/** From the mildest. A cell that cannot be told is kept, for the reader to refuse. */
const STRICTNESS = ['blank', 'permit', 'names', 'ban', 'unknown'];

function stricter(column: Column, one: string, other: string): string {
  if (one === other) return one;
  const [first, second] = [one, other].map((text) => verdictOf(text, column));
  if (first === 'names' && second === 'names') {
    return [...new Set([one, other].flatMap((names) => names.split(';')))].join(';');
  }
  return STRICTNESS.indexOf(second) > STRICTNESS.indexOf(first) ? other : one;
}
