// Once a campaign is loaded, makes sure that no table which was left unused may be a list of opt-outs.
import { basename } from 'node:path';
import { CancelledError, UserError } from '../../../model/errors';
import type { Instance } from '../../../model/instance';
import { forEachOffer } from '../../../model/offers';
import type { Watch } from '../../../model/watch';
import { isBlank, textOf } from '../../input/cell';
import { countOf, leaveUnused, quote } from '../../input/problems';
import type { ReadOptions } from '../../read-options';
import { forEachRow, type Row } from '../../tables/table';
import { withoutTableType } from '../../tables/file-names';
import { isPlainTableName } from '../file-roles';
import type { Layout } from '../layout';
import { Bans } from '../load/bans';
import { ClientKeys } from '../load/client-keys';
import {
  filledCells,
  groupKey,
  holdsNumbers,
  isChannelFlag,
  permissionsOf,
  sampleRows,
  tablesOf,
  type Column,
  type MappedTable,
} from '../mapped-table';
import { Notes } from '../notes';
import { CHANNEL_FLAG_ANSWERS, CORRECT_MAPPING, question, withWayOut } from '../problems';
import { hintsAtOptOut, saysNothing, yesOrNo } from '../words/cells';
import { namesCodes, namesReason } from '../words/headers';
import { explainsItsClients, mayBeNamedAsList } from '../words/tables';

const KEYS = ['client', 'person', 'row', 'email', 'phone'];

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
    if (!isPossible && !hasField(mapped, ...KEYS)) continue;
    const { named, unmatchable, hint } = await clientsNamedIn(mapped, keys, open, {
      ...options,
      isSuspect,
      isWhole: isPossible,
    }).catch((error: unknown) => {
      const isFault = error instanceof UserError && !(error instanceof CancelledError);
      throw isFault ? withWayOut(error, table.name) : error;
    });
    const count = [...named].filter((client) => open[client]).length;
    // A list of everyone would be no list.
    const picksSome = isPossible && count > 0 && (count < everyone || count === 1);
    if (hint || picksSome || (isSuspect && (count > 0 || unmatchable))) {
      const whom = hint
        ? `says ${quote(hint)} of a client who can get offers`
        : count > 0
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
    if (
      count > 0 &&
      hasField(mapped, 'client') &&
      !explainsItsClients(table.name) &&
      !hasField(mapped, 'product')
    )
      notes.add(
        `${quote(table.name)} names clients of the campaign, but does not look like a list of opt-outs, and is not used.`,
      );
  }
}

const hasField = ({ columns }: MappedTable, ...fields: string[]) =>
  columns.some(({ field }) => fields.includes(field ?? ''));

/** It gives reasons, or has keys and nothing that shows it to be a description of its clients. */
function isShapedAsList(mapped: MappedTable): boolean {
  const { table, columns } = mapped;
  if (table.name.includes('/') && isPlainTableName(basename(table.name))) return false;
  if (columns.length === 1 || columns.some(({ header }) => namesReason(header))) return true;
  const others = columns.filter(
    ({ field, header }) => header !== '' && (!field || field === 'product'),
  );
  if (others.length === 0) return hasField(mapped, ...KEYS);
  // The numbers under "id" may be those of branches.
  const hasKey = columns.some(
    (it) => KEYS.includes(it.field ?? '') && (it.field !== 'row' || !holdsNumbers(mapped, it)),
  );
  const subject = groupKey(withoutTableType(basename(table.name)));
  const describes = (it: Column) =>
    it.field === 'product' ||
    subject.includes(groupKey(it.header)) ||
    (holdsNumbers(mapped, it) && !namesCodes(it.header));
  return hasKey && !others.some(describes);
}

/** Finds the cell of a row, or the header over a yes, that speaks of opting out. Null if none can. */
function hintFinder(mapped: MappedTable) {
  const holdsFigures = (it: Column) =>
    holdsNumbers(mapped, it) &&
    filledCells(sampleRows(mapped), it.position).some(
      (cell) => yesOrNo(textOf(cell)) === undefined,
    );
  const columns = mapped.columns
    .filter((it) => !KEYS.includes(it.field ?? '') && !permissionsOf(mapped).includes(it))
    .filter((it) => !holdsFigures(it))
    .map((it) => ({ ...it, isHint: hintsAtOptOut(it.header) && !/url|link/i.test(it.header) }));
  if (columns.length === 0) return null;
  return ({ cells }: Row) => {
    for (const { position, header, isHint } of columns) {
      if (isBlank(cells[position])) continue;
      const text = textOf(cells[position]);
      if (isHint && yesOrNo(text) !== false && !saysNothing(text)) return header;
      if (hintsAtOptOut(text)) return text;
    }
    return '';
  };
}

/** By any column that could be a key. Where columns say who is out, only those rows count. */
async function clientsNamedIn(
  mapped: MappedTable,
  keys: ClientKeys,
  open: Uint8Array,
  options: Watch & ReadOptions & { isSuspect: boolean; isWhole: boolean },
) {
  const { table, columns, dataAfter } = mapped;
  const found = { named: new Set<number>(), unmatchable: '', hint: '' };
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
  const hintIn = hintFinder(mapped);
  const take = (row: Row, hint = '') => {
    if (
      !hint &&
      flags.length > 0 &&
      flags.every((it) => /^(permit|blank)$/.test(it.verdictIn(row)))
    )
      return;
    for (const column of candidates.filter(({ position }) => !isBlank(row.cells[position]))) {
      const text = textOf(row.cells[column.position]);
      const isAddress = column.field === 'email' || column.field === 'phone';
      if (!isAddress && !takesNumbers(column) && !/\p{L}/u.test(text)) continue;
      const { clients, form } = isAddress
        ? keys.byAddress(text)
        : keys.byId(text, columns.length === 1);
      for (const client of clients) found.named.add(client);
      if (hint && clients.some((client) => open[client])) found.hint ||= hint;
      if (form === 'foreign' && !hasIds) found.unmatchable ||= text;
    }
  };
  if (!options.isWhole) for (const row of sampleRows(mapped)) take(row);
  const visit = (row: Row) => {
    const hint = hintIn?.(row);
    if (options.isWhole || hint) take(row, hint);
  };
  if (options.isWhole || hintIn)
    await forEachRow(table, dataAfter, visit, { stopRequested: options.stopRequested });
  return found;
}

export function clientsWithOffers(instance: Instance): Uint8Array {
  const open = new Uint8Array(instance.clients);
  forEachOffer(instance, instance.eligible, (_, client) => (open[client] = 1));
  return open;
}
