// Recognises a table with a row per value of an attribute, such as Channels, Segments or Branches.
import { CHANNEL } from '../../../model/attribute';
import { textOf } from '../../input/cell';
import { withoutTableType } from '../../tables/file-names';
import type { Row } from '../../tables/table';
import {
  filledCells,
  groupKey,
  hasRole,
  headersOf,
  sampleRows,
  type Column,
  type MappedTable,
} from '../mapped-table';
import { ATTRIBUTE_PREFIX, LIMIT_ROLES, type ColumnMapping } from '../schema';
import { hintsAtOptOut, periodIn } from '../words/cells';
import {
  clientsColumnOf,
  contactFieldOf,
  groupsColumnOf,
  measureOf,
  namesReason,
  productsColumnOf,
} from '../words/headers';
import { isGain } from '../words/offer-header';
import { namesOutcome, permissionOf } from '../words/permissions';
import type { Outline } from './inferred-products';
import { mapTable, type Corrections } from './map-table';
import { hasDistinctCells, isAddress } from './table-choice';

const ANY_KEY = /^(name|id|code)$/i;

/** Equal for "Branch", "Branches" and "branch_id", and for every word for a channel. */
export const groupKeyOf = (name: string) =>
  clientsColumnOf(name) === 'channel' ? 'channel' : groupKey(name);

/** What its rows are: under a mere "Name", the table's own name says. */
const groupNameOf = ({ table }: Pick<MappedTable, 'table'>, header: string) =>
  ANY_KEY.test(header) || header === '' ? withoutTableType(table.name) : header;

/** The headers by which other tables may be keyed: not its IDs, nor what it offers. */
function attributesIn(outline: Outline): string[] {
  const headers = outline.columns.map(({ header }) => header);
  const isNamedRow = headers.some((it) => clientsColumnOf(it) === 'client' && !ANY_KEY.test(it));
  return headers
    .slice(isNamedRow ? 0 : 1)
    .filter((it) => it !== '' && ['channel', 'date', undefined].includes(clientsColumnOf(it)))
    .filter((it) => ['channel', 'date', undefined].includes(productsColumnOf(it)))
    .map(groupKeyOf);
}

function mapGroups(outline: Outline, key: number, corrections: Corrections): MappedTable {
  const guess = (row: Row) =>
    headersOf(row).map((header, at): ColumnMapping => ({
      role:
        at === key
          ? 'group'
          : header.startsWith(ATTRIBUTE_PREFIX)
            ? 'attribute'
            : (groupsColumnOf(header) ?? 'ignored'),
    }));
  const mapped = mapTable(outline.table, 'groups', guess, corrections, () => outline.header);
  const isPeriod = ({ position }: Column) =>
    hasRole(mapped, ...LIMIT_ROLES) &&
    filledCells(sampleRows(mapped), position).some((it) => periodIn(textOf(it)));
  const columns = mapped.columns.map((column): Column => {
    if (column.role === 'period' && !column.chosen && !isPeriod(column))
      return { ...column, role: 'ignored' };
    if (column.role !== 'group') return column;
    const name = groupNameOf(mapped, column.header);
    return { ...column, name: groupKeyOf(name) === 'channel' ? CHANNEL : name };
  });
  return { ...mapped, columns };
}

export function asGroups(
  outline: Outline,
  all: readonly Outline[],
  corrections: Corrections,
): MappedTable | null {
  const named = groupKeyOf(withoutTableType(outline.table.name));
  const key =
    outline.columns.find(({ header }) => groupKeyOf(header) === named) ??
    outline.columns.find(({ header }) => header !== '' && !groupsColumnOf(header));
  if (corrections.role === 'groups') return mapGroups(outline, key?.position ?? 0, corrections);
  if (!key || outline.columns.length < 2 || corrections.role) return null;
  // "profit.csv", with the clients down its side, is a matrix.
  if (outline.columns[0].header === '' && measureOf(withoutTableType(outline.table.name)))
    return null;
  const isOfOthers = ({ header }: Outline['columns'][number]) => {
    const role = clientsColumnOf(header);
    if (role === 'client') return !ANY_KEY.test(header);
    return (
      role === 'product' ||
      (isGain(role) && role !== 'probability') ||
      productsColumnOf(header) === 'fixedCost'
    );
  };
  if (
    outline.columns.some(isOfOthers) ||
    /^(products?|clients?|customers?)$/i.test(withoutTableType(outline.table.name))
  )
    return null;
  const wanted = groupKeyOf(groupNameOf(outline, key.header));
  if (!all.some((other) => other !== outline && attributesIn(other).includes(wanted))) return null;
  const mapped = mapGroups(outline, key.position, corrections);
  // Opt-outs by email or by household are read as such, and so is whatever may be a list of them.
  const others = outline.columns.filter((it) => it !== key).map(({ header }) => header);
  const hasOptOuts = others.some(
    (it) => permissionOf(it) && (isAddress(key) || !permissionOf(it)?.needsProof),
  );
  const mayBeList =
    isAddress(key) &&
    (others.some((it) => namesOutcome(it) || namesReason(it)) ||
      others.every((it) => contactFieldOf(it)) ||
      outline.table.head.some((row) => headersOf(row).some(hintsAtOptOut)));
  const isOfClients =
    groupKeyOf(key.header) !== 'channel' && !hasRole(mapped, 'cost', ...LIMIT_ROLES);
  if (isOfClients && (hasOptOuts || mayBeList)) return null;
  return hasRole(mapped, ...LIMIT_ROLES) || hasDistinctCells(mapped, key.position) ? mapped : null;
}
