// Clients whom the scores bring, and whom last month's table of clients does not list.
import { NO_CONTACT_LIMIT } from '../../../model/instance';
import { countOf, problemAt, quote } from '../../input/problems';
import { hasDefaultLimit, type Layout } from '../layout';
import { hasRole, isLong, withRole, type Column, type MappedTable } from '../mapped-table';
import { quotedList } from '../problems';
import type { Gathered } from './gathered';
import type { OfferRows } from './offer-rows';
import type { OfferOrder } from './offer-store';

/** Heads the note that says how they were treated. */
export const NEW_CLIENTS = 'New clients: ';

/** Clients who are only numbered cannot be told from last month's. */
export const canTakeNewClients = ({ rosters, scores }: Layout) =>
  [...rosters, ...scores].every((it) => hasRole(it, 'client'));

/** Each counts as a blank row of `roster`, but under its strictest limits: a blank would be none. */
export function takeNewClients(
  roster: OfferRows,
  isListed: Uint8Array,
  gathered: Gathered,
  order: OfferOrder,
): void {
  const { mapped } = roster;
  const clients = [...isListed.keys()].filter((client) => !isListed[client]);
  if (clients.length === 0) return;
  const example = quote(gathered.ids.labelOf(clients[0]));
  if (clients.length === isListed.length) {
    const cause = `it lists none of the scores' clients, such as ${example}. Check that the IDs are written alike.`;
    throw problemAt(mapped.table.place(), cause);
  }
  if (!roster.isEmpty && !isLong(mapped)) {
    for (const client of clients) roster.join({ line: 0, cells: [] }, client, order);
  }
  const limits = withRole(mapped, 'contactLimit', 'budget');
  const sentences = [
    `${quote(mapped.table.name)} lacks ${countOf(clients.length, 'client')} of the scores, such as ${example}.`,
    ...limits.map((column) => giveLimit(column, clients, gathered)),
    ...blanksOf(mapped, limits),
  ];
  gathered.reading.notes.addFirst(NEW_CLIENTS + sentences.join(' '));
}

/** Says what it gave. A 0 bars its own client, and is no policy for others. */
function giveLimit({ role, header }: Column, clients: number[], gathered: Gathered): string {
  if (role === 'contactLimit' && hasDefaultLimit(gathered.reading.layout)) {
    return 'They get the contact limit of the settings.';
  }
  const limits = gathered.limits[role === 'budget' ? role : 'contactLimit'];
  let lowest = Infinity;
  for (let client = 0; client < gathered.ids.count; client++) {
    const limit = limits.get(client);
    if (limit > 0 && limit < lowest && limit !== NO_CONTACT_LIMIT) lowest = limit;
  }
  if (lowest === Infinity) return `They have no ${quote(header)}, as no client has one above 0.`;
  for (const client of clients) if (Number.isNaN(limits.get(client))) limits.set(client, lowest);
  return `Their ${quote(header)} is ${lowest}, the lowest above 0 of any client.`;
}

function blanksOf(mapped: MappedTable, limits: Column[]): string[] {
  const blank = mapped.columns.filter(
    (it) => !['client', 'ignored'].includes(it.role) && !limits.includes(it),
  );
  if (blank.length === 0) return [];
  const barring = withRole(mapped, 'consent', 'eligible').length > 0;
  const headers = quotedList(blank.map(({ header }) => header));
  return [`They are blank under ${headers}${barring ? ', and a blank permits no offer' : ''}.`];
}
