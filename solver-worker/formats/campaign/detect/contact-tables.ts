// Tables whose rows name clients by any key: histories, lists of opt-outs, and exports with statuses.
import { isBlank, isNumeric, textOf } from '../../input/cell';
import { isDate } from '../../input/dates';
import { withoutTableType } from '../../tables/file-names';
import type { Row, Table } from '../../tables/table';
import {
  areMostly,
  filledCells,
  givesReturns,
  hasRole,
  headersOf,
  holdsNumbers,
  isChannelFlag,
  permissionsOf,
  sampleRows,
  withRole,
  type Column,
  type MappedTable,
} from '../mapped-table';
import type { ColumnMapping } from '../schema';
import { mentionsOptOut, saysOut, saysStop, statusOf, usualNameOf } from '../words/cells';
import { contactFieldOf, isProductWord } from '../words/headers';
import { namesOutcome, permissionOf } from '../words/permissions';
import { sideOf } from '../words/rule-tables';
import {
  channelOfList,
  explainsItsClients,
  isNamedAsList,
  isNamedAsPeople,
  isNamedAsScores,
  ruleRolesOf,
} from '../words/tables';
import { mapTable, type Corrections } from './map-table';
import { holdsScores } from './rule-tables';
import { hasDistinctCells, isAddress } from './table-choice';

const KEYS = ['client', 'person', 'row', 'email', 'phone'];
/** A "Status" is searched this far for an opt-out. One further down is asked about after loading. */
const MOST_ROWS_SEARCHED = 200_000;

const isKey = (header: string) => KEYS.includes(contactFieldOf(header) ?? '');

/** Null for a plain list of keys. */
function contactHeader({ head }: Table, isAttribute: (header: string) => boolean): Row | null {
  const isData = ({ cells }: Row) =>
    cells.some(
      (it) =>
        isNumeric(it) ||
        isDate(it) ||
        /@|\d\d|^\p{L}\d+$|\.(com|org|net|example|de|fr|uk)$/u.test(textOf(it)),
    );
  const scoreOf = (row: Row) => {
    const headers = headersOf(row).filter(Boolean);
    const known = headers.filter((it) => contactFieldOf(it) ?? permissionOf(it) ?? isAttribute(it));
    const hasKey = known.some((it) => isKey(it) || isAttribute(it));
    if (headers.some((it) => it.includes('@'))) return 0;
    if (!hasKey && (known.length === 0 || isData(row))) return 0;
    // A title has one cell, and a row of data may say "Member" or "email".
    return (hasKey ? 2 : 0) + Math.min(known.length, 2) + (headers.length > 1 ? 0.5 : 0);
  };
  const firstData = head.findIndex((row) => isData(row) && !(row === head[0] && scoreOf(row) > 4));
  const above = firstData < 0 ? head : head.slice(0, firstData);
  // A title may hold a date, so a sure header may stand below what looks like data.
  const widthOf = ({ cells }: Row) => cells.filter((it) => !isBlank(it)).length;
  const isUnderTitles = (row: Row, at: number) =>
    scoreOf(row) >= 3 &&
    !isData(row) &&
    head.slice(0, at).every((it) => widthOf(it) < Math.max(2, widthOf(row)));
  const candidates = [...above, ...head.filter(isUnderTitles)];
  const scores = candidates.map(scoreOf);
  const best = Math.max(0, ...scores);
  if (best > 0) return candidates[scores.indexOf(best)];
  const last = firstData < 0 ? head[0] : above.at(-1);
  return last && (firstData > 0 || last.cells.length > 1) ? last : null;
}

/** By its name, unless that only tells how scores were made, or its rows are pairs of products. */
export function isListOfOptOuts(table: Table): boolean {
  const headers = headersOf(contactHeader(table, () => false) ?? { line: 0, cells: [] });
  if (/^complaints?$/i.test(withoutTableType(table.name)))
    return headers.some((header) => isAddress({ header }));
  if (!isNamedAsList(table.name)) return false;
  const hasOffers =
    isNamedAsScores(table.name) || headers.some((it) => usualNameOf(it) === 'product');
  if (holdsScores(headers) && hasOffers) return false;
  const isPlain = table.head.every(({ cells }) => cells.length === 1);
  const isOfProducts = headers.some((it) => isProductWord(sideOf(it)?.attribute ?? ''));
  return (
    headers.some(isKey) ||
    isPlain ||
    !(isOfProducts || ruleRolesOf(table.name).includes('conflicts'))
  );
}

export function mapContacts(
  table: Table,
  role: 'history' | 'do-not-contact' | 'ignored',
  { headerLine, unused, channelFlags }: Corrections = {},
  isAttribute: (header: string) => boolean = () => false,
): MappedTable {
  const guess = (row: Row) =>
    headersOf(row).map((header): ColumnMapping => ({
      role: permissionOf(header)?.role ?? 'ignored',
    }));
  const mapped = mapTable(table, role, guess, { headerLine, unused }, () =>
    contactHeader(table, isAttribute),
  );
  const isList = role === 'do-not-contact' && !channelFlags;
  // A list may be headed by what it is, as in "Opted out" above the IDs.
  const [only] = mapped.columns.length === 1 ? permissionsOf(mapped) : [];
  const asAnswered = (it: Column): Column =>
    channelFlags && isChannelFlag(mapped, it) ? { ...it, role: channelFlags, chosen: true } : it;
  const columns = only ? [{ ...only, role: 'client' as const }] : mapped.columns.map(asAnswered);
  const keyed = withKeyFields({ ...mapped, dataAfter: mapped.header?.line ?? 0, columns });
  return isList ? { ...keyed, isList, scope: channelOfList(table.name) || undefined } : keyed;
}

/** Says of each column whether it holds a key, a product, a channel or a date. */
export function withKeyFields(mapped: MappedTable): MappedTable {
  const rows = sampleRows(mapped);
  const fieldOf = ({ role, header, position, chosen }: Column) => {
    const named = contactFieldOf(header);
    if (role === 'client') return chosen || !named || named === 'name' ? 'client' : named;
    if (role === 'product' || role === 'channel') return role;
    if (!['ignored', 'attribute'].includes(role) || (chosen && role === 'ignored'))
      return undefined;
    const cells = filledCells(rows, position);
    const texts = cells.map(textOf);
    const held = texts.some((it) => /^\S*@\S+\.\S+$/.test(it))
      ? 'email'
      : areMostly(texts, (it) => /^\+\d[\d ()-]{7}/.test(textOf(it)))
        ? 'phone'
        : undefined;
    // In a log of messages, the client may be the sender as well as the recipient.
    return held && (!named || ['to', 'from', 'name'].includes(named)) ? held : named;
  };
  return { ...mapped, columns: mapped.columns.map((it) => ({ ...it, field: fieldOf(it) })) };
}

/** A "Status" stays one about contact only if its cells say so. On a list, any status may clear a row. */
export async function withProvenStatuses(mapped: MappedTable): Promise<MappedTable> {
  const unproven = new Set(
    withRole(mapped, 'status').filter(
      (it) => !it.chosen && (it.isOpen ?? permissionOf(it.header)?.needsProof),
    ),
  );
  if (unproven.size === 0 || mapped.isList) return mapped;
  const seen = new Set<string>();
  const isExplained = explainsItsClients(mapped.table.name) && !mapped.columns.some(isAddress);
  const proves = (text: string, { position, header, isOpen }: Column) => {
    if (isBlank(text) || seen.has(`${position} ${text}`)) return false;
    seen.add(`${position} ${text}`);
    // A payment may bounce too.
    if (isExplained && !isOpen) return mentionsOptOut(text);
    if (isOpen) return (saysOut(text) || saysStop(text)) && !/^(complain|clean)/i.test(text);
    const isOfEmails =
      permissionOf(header)?.scope === 'email' && /^(invalid|blocked|spam)/i.test(text);
    return (
      saysOut(text) ||
      mentionsOptOut(text) ||
      /^(paused|removed)$/i.test(text) ||
      statusOf(text) === 'in' ||
      isOfEmails
    );
  };
  try {
    for await (const batch of mapped.table.rows()) {
      for (const { line, cells } of batch) {
        if (line <= mapped.dataAfter) continue;
        for (const column of unproven)
          if (proves(textOf(cells[column.position]), column)) unproven.delete(column);
      }
      if (unproven.size === 0 || (batch.at(-1)?.line ?? 0) > MOST_ROWS_SEARCHED) break;
    }
  } catch {
    // A table that cannot be read to its end keeps its statuses, so that loading says what is wrong.
    return mapped;
  }
  const columns = mapped.columns.map((it): Column =>
    unproven.has(it) ? { ...it, role: 'ignored' } : it,
  );
  return { ...mapped, columns };
}

/** A table that no other part of the campaign has taken counts for its opt-outs, if it has any. */
export async function asPermissions(
  table: Table,
  corrections: Corrections,
  isAttribute: (header: string) => boolean,
): Promise<MappedTable> {
  const bare = mapContacts(table, 'ignored', corrections, isAttribute);
  const hasKey = bare.columns.some(({ field, header }) =>
    field ? KEYS.includes(field) : isAttribute(header) && !permissionOf(header),
  );
  const columns = bare.columns.map((it): Column =>
    !it.chosen && namesOutcome(it.header) && !holdsNumbers(bare, it)
      ? { ...it, role: 'status', isOpen: true, field: undefined }
      : it,
  );
  const mapped = hasKey ? await withProvenStatuses({ ...bare, columns }) : bare;
  if (mapped.columns.length === 1 && hasRole(mapped, 'client'))
    return mapContacts(table, 'do-not-contact', corrections);
  return hasKey && permissionsOf(mapped).length > 0
    ? { ...mapped, role: 'do-not-contact' }
    : mapped;
}

/** "contacts.csv" may be the only table that says which address is whose. */
export function addsAddresses(mapped: MappedTable): boolean {
  const [id] = withRole(mapped, 'client');
  const isKeyed =
    id && contactFieldOf(id.header) === 'client' && hasDistinctCells(mapped, id.position);
  return (
    !!isKeyed &&
    isNamedAsPeople(mapped.table.name) &&
    mapped.columns.some(isAddress) &&
    !givesReturns(mapped)
  );
}

/** What the user's answer about a table says that it is. */
export function answeredAs(answer: string | undefined): Corrections {
  const flags = { 'yes forbids': 'doNotContact', 'no forbids': 'consent' } as const;
  if (answer === 'yes forbids' || answer === 'no forbids')
    return { role: 'do-not-contact', channelFlags: flags[answer] };
  return answer === 'suppress' ? { role: 'do-not-contact' } : {};
}
