// Chooses the columns by which a list or a history names its clients. Numbers can match by chance,
// as a row's own "id" does, so a column of them counts only if nothing speaks for another.
import type { Attribute } from '../../../model/attribute';
import { isBlank, textOf } from '../../input/cell';
import { leaveUnused, mismatchAt, quote } from '../../input/problems';
import { forEachRow, type Row } from '../../tables/table';
import { sampleRows, type Column } from '../mapped-table';
import { question } from '../problems';
import type { ClientKeys } from './client-keys';
import type { RecordTable } from './record-table';

export interface KeyColumn {
  readonly column: Column;
  readonly by: 'id' | 'address' | Attribute;
}

interface Tally {
  filled: number;
  hits: number;
  /** Hits of IDs that are more than a number. */
  lettered: number;
  /** Hits in rows whose address is the same client's, and in rows whose address is another's. */
  agreed: number;
  disputed: number;
}

export async function keyColumnsOf(records: RecordTable, keys: ClientKeys): Promise<KeyColumn[]> {
  const { mapped, table, header } = records;
  const columns = mapped.columns.filter(({ position }) => !records.isDismissed(position));
  const of = (...fields: (string | undefined)[]) =>
    columns.filter(({ field }) => fields.includes(field));
  const addresses = of('email', 'phone');
  const attributeOf = (column: Column): KeyColumn[] => {
    const by = keys.attributeNamed(column.header);
    return by ? [{ column, by }] : [];
  };
  const linked = of('person').flatMap(attributeOf);
  // A column that itself made the attribute may still hold the campaign's IDs.
  const named = of('client', 'person', 'row').filter(
    (it) => it.level || !linked.some(({ column }) => column === it),
  );
  const unknown = of(undefined, 'name').filter(
    (it) =>
      ['ignored', 'attribute'].includes(it.role) && (it.header !== '' || !header?.cells.length),
  );
  const ids = await chooseIds(records, keys, { named, unknown, addresses });
  const chosen: KeyColumn[] = [
    ...ids.map((column) => ({ column, by: 'id' as const })),
    ...linked,
    ...addresses.map((column) => ({ column, by: 'address' as const })),
  ];
  const [fallback] = chosen.length > 0 ? [] : of(undefined).flatMap(attributeOf);
  if (chosen.length > 0 || fallback) return fallback ? [fallback] : chosen;
  const expected =
    'a column "Client" with the IDs of clients, or one of their email addresses or phone numbers';
  throw mismatchAt(table.place(header?.line), expected, 'none', '', leaveUnused(table.name));
}

async function chooseIds(
  records: RecordTable,
  keys: ClientKeys,
  { named, unknown, addresses }: Record<'named' | 'unknown' | 'addresses', Column[]>,
): Promise<Column[]> {
  const { mapped, table, header, options } = records;
  const asked = `Key of ${table.name}`;
  const answered = mapped.columns.find((it) => it.header === options.answers?.[asked]);
  if (answered) return addresses.includes(answered) ? [] : [answered];
  const sure = named.filter(({ field }) => field === 'client');
  const candidates = [...named, ...unknown];
  if (candidates.length === sure.length) return sure;
  if (mapped.columns.length === 1 && (named.length > 0 || !header)) return candidates;

  const tallies = await tally(records, keys, candidates, addresses);
  const those = (test: (tally: Tally, column: Column) => unknown) =>
    candidates.filter((it, at) => test(tallies[at], it));
  const isKnown = (column: Column) => named.includes(column);
  const proven = those((it, column) =>
    sure.includes(column)
      ? it.hits
      : it.lettered > 0 || (it.agreed > 0 && it.agreed >= it.disputed),
  );
  if (proven.length > 0)
    return [...new Set([...sure, ...(proven.some(isKnown) ? proven.filter(isKnown) : proven)])];

  const standing = those(
    (it, column) => isKnown(column) && (sure.includes(column) || it.disputed === 0),
  );
  const hasRival = named.length + addresses.length > 0;
  const hitting = those(
    (it, column) =>
      it.hits > 0 &&
      it.disputed === 0 &&
      (isKnown(column) || !hasRival || (addresses.length === 0 && 2 * it.hits >= it.filled)),
  );
  // Beside an address, a row's number is no key that could have matched.
  if (hitting.length === 0)
    return standing.filter(({ field }) => field !== 'row' || addresses.length === 0);
  const canCheck = (['email', 'phone'] as const).some(
    (kind) => addresses.some(({ field }) => field === kind) && keys.addresses.knows(kind),
  );
  const isWeak = hitting.some(({ field }) => field !== 'person');
  const rivals = [
    ...new Set([...hitting, ...standing, ...(canCheck || isWeak ? addresses.slice(0, 1) : [])]),
  ];
  if (rivals.length === 1) return rivals;
  const headers = rivals.map((it) => it.header);
  throw question(
    table.place(header?.line),
    `its clients could be those under ${headers.map(quote).join(' or those under ')}.`,
    asked,
    Object.fromEntries(headers.map((it) => [it, `find them by ${quote(it)}`])),
  );
}

/** A history may have millions of rows, and is judged by its first. */
async function tally(
  { mapped, options }: RecordTable,
  keys: ClientKeys,
  candidates: Column[],
  addresses: Column[],
): Promise<Tally[]> {
  const tallies = candidates.map(() => ({
    filled: 0,
    hits: 0,
    lettered: 0,
    agreed: 0,
    disputed: 0,
  }));
  const take = ({ cells }: Row) => {
    let addressed: number[] | undefined;
    candidates.forEach(({ position }, at) => {
      if (isBlank(cells[position])) return;
      const [text, own] = [textOf(cells[position]), tallies[at]];
      const clients = keys.ids.findAll(text);
      own.filled++;
      if (clients.length === 0) return;
      own.hits++;
      if (/\p{L}|\d{9}/u.test(text)) own.lettered++;
      addressed ??= addresses.flatMap((it) => keys.byAddress(textOf(cells[it.position])).clients);
      if (addressed.some((client) => clients.includes(client))) own.agreed++;
      else if (addressed.length > 0) own.disputed++;
    });
  };
  if (mapped.role === 'history') sampleRows(mapped).forEach(take);
  else
    await forEachRow(mapped.table, mapped.dataAfter, take, {
      stopRequested: options.stopRequested,
    });
  return tallies;
}
