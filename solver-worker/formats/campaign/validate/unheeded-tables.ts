// Once a campaign is loaded, makes sure that no table which was left unused may be a list of opt-outs.
import { basename } from 'node:path';
import type { Instance } from '../../../model/instance';
import { forEachOffer } from '../../../model/offers';
import type { Watch } from '../../../model/watch';
import { isBlank, textOf } from '../../input/cell';
import { countOf, leaveUnused, quote } from '../../input/problems';
import type { ReadOptions } from '../../read-options';
import { forEachRow, type Row } from '../../tables/table';
import { isPlainTableName } from '../file-roles';
import type { Layout } from '../layout';
import { Bans } from '../load/bans';
import { ClientKeys } from '../load/client-keys';
import {
  holdsNumbers,
  isChannelFlag,
  permissionsOf,
  sampleRows,
  tablesOf,
  type Column,
  type MappedTable,
} from '../mapped-table';
import { Notes } from '../notes';
import { CHANNEL_FLAG_ANSWERS, CORRECT_MAPPING, question } from '../problems';
import { explainsItsClients, mayBeNamedAsList } from '../words/tables';

export async function accountForTables(
  layout: Layout,
  instance: Instance,
  options: Watch & ReadOptions,
  notes: Notes,
): Promise<void> {
  const unknown = tablesOf(layout, 'ignored').filter(({ aside }) => aside === 'unknown');
  if (unknown.length === 0) return;
  const [keys, open] = [new ClientKeys(instance), clientsWithOffers(instance)];
  const everyone = open.reduce((count, it) => count + it, 0);
  for (const mapped of unknown) {
    const { table, columns } = mapped;
    const hasFlags = columns.some((it) => isChannelFlag(mapped, it));
    const isSuspect = mayBeNamedAsList(table.name) || permissionsOf(mapped).length > 0 || hasFlags;
    const isPossible = isSuspect || (!explainsItsClients(table.name) && isShapedAsList(mapped));
    if (!isPossible && !hasField(mapped, 'client')) continue;
    const { named, unmatchable } = await clientsNamedIn(mapped, keys, {
      ...options,
      isSuspect,
      isWhole: isPossible,
    });
    const count = [...named].filter((client) => open[client]).length;
    // A list of everyone would be no list.
    const picksSome = isPossible && count > 0 && (count < everyone || count === 1);
    if (picksSome || (isSuspect && (count > 0 || unmatchable))) {
      const whom =
        count > 0
          ? `names ${countOf(count, 'client')} who can get offers`
          : `has keys such as ${quote(unmatchable)}, which may be clients'`;
      throw question(
        table.place(),
        `this table ${whom}, and may be a list of those who must not be contacted.`,
        table.name,
        hasFlags ? CHANNEL_FLAG_ANSWERS : { suppress: 'read it as such a list' },
        CORRECT_MAPPING,
        leaveUnused(table.name),
      );
    }
    if (count > 0 && !explainsItsClients(table.name) && !hasField(mapped, 'product'))
      notes.add(
        `${quote(table.name)} names clients of the campaign, but does not look like a list of opt-outs, and is not used.`,
      );
  }
}

const hasField = ({ columns }: MappedTable, ...fields: string[]) =>
  columns.some(({ field }) => fields.includes(field ?? ''));

/** It has nothing but keys, names, dates and reasons, or is an export of addresses without figures. */
function isShapedAsList(mapped: MappedTable): boolean {
  const { table, columns } = mapped;
  const isCopy = table.name.includes('/') && isPlainTableName(basename(table.name));
  const others = columns.filter(
    ({ field, header }) => header !== '' && (!field || field === 'product'),
  );
  const isBare =
    columns.length === 1 ||
    (others.length === 0 && hasField(mapped, 'client', 'person', 'row', 'email', 'phone'));
  const isExport =
    hasField(mapped, 'email', 'phone') &&
    !hasField(mapped, 'client', 'product') &&
    others.every((it) => !holdsNumbers(mapped, it));
  return !isCopy && (isBare || isExport);
}

/** By any column that could be a key. Where columns say who is out, only those rows count. */
async function clientsNamedIn(
  mapped: MappedTable,
  keys: ClientKeys,
  options: Watch & ReadOptions & { isSuspect: boolean; isWhole: boolean },
) {
  const { table, columns, dataAfter } = mapped;
  const found = { named: new Set<number>(), unmatchable: '' };
  const hasIds = hasField(mapped, 'client');
  const flags = mayBeNamedAsList(table.name) ? [] : Bans.ofColumns(mapped, options);
  const candidates = columns.filter(({ field }) =>
    field ? /^(client|person|row|email|phone|name)$/.test(field) : !hasIds,
  );
  // The "id" of a table of branches is no client's, though the numbers are the same.
  const takesNumbers = ({ field }: Column) =>
    field === 'client' ||
    field === 'person' ||
    columns.length === 1 ||
    (field === 'row' && (options.isSuspect || !hasField(mapped, 'name', 'email', 'phone')));
  const take = (row: Row) => {
    if (flags.length > 0 && flags.every((it) => /^(permit|blank)$/.test(it.verdictIn(row)))) return;
    for (const column of candidates.filter(({ position }) => !isBlank(row.cells[position]))) {
      const text = textOf(row.cells[column.position]);
      const isAddress = column.field === 'email' || column.field === 'phone';
      if (!isAddress && !takesNumbers(column) && !/\p{L}/u.test(text)) continue;
      const { clients, form } = isAddress
        ? keys.byAddress(text)
        : keys.byId(text, columns.length === 1);
      for (const client of clients) found.named.add(client);
      if (form === 'foreign' && !hasIds) found.unmatchable ||= text;
    }
  };
  if (options.isWhole)
    await forEachRow(table, dataAfter, take, { stopRequested: options.stopRequested });
  else sampleRows(mapped).forEach(take);
  return found;
}

export function clientsWithOffers(instance: Instance): Uint8Array {
  const open = new Uint8Array(instance.clients);
  forEachOffer(instance, instance.eligible, (_, client) => (open[client] = 1));
  return open;
}
