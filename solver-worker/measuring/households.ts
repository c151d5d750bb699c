// People who live together see each other's offers, so they are held out and measured together.
import { cellText, rowOf, type Attribute } from '../model/attribute';
import { valueKey } from '../model/categories';
import type { Instance } from '../model/instance';
import { nameKey } from '../model/lookup';
import { firstOfferOf } from '../model/offers';

const HOUSEHOLD_HEADER =
  /^((household|hh|hhld|haushalts?|foyer|menage|hogar|huishouden)(id|key|no|nr|num|number|nummer|code|ref)?|family(id|key|code)|id(household|foyer|menage|hogar))$/;
const NO_HOUSEHOLD = /^(0|-+|-1|\?+|n\/?a|nan|none|null|unknown|missing)$/i;
/** A column with more clients to a value tells a household's size or kind, not which it is. */
const MOST_CLIENTS_PER_HOUSEHOLD = 12;

export const isHouseholdHeader = (header: string) => HOUSEHOLD_HEADER.test(nameKey(header));

/** Equal for the members of one household. Empty for a client whose household is not known. */
export function householdKey(cell: string): string {
  const text = cell.trim();
  return NO_HOUSEHOLD.test(text) ? '' : valueKey(text);
}

/** Whether these keys, one for each client, are varied enough to name households. */
export function nameHouseholds(clients: number, keyOf: (client: number) => string): boolean {
  const keys = new Set<string>();
  let known = 0;
  for (let client = 0; client < clients; client++) {
    const key = keyOf(client);
    if (key === '') continue;
    known++;
    if (keys.add(key).size * MOST_CLIENTS_PER_HOUSEHOLD >= clients) break;
  }
  return keys.size > 1 && keys.size * MOST_CLIENTS_PER_HOUSEHOLD >= known;
}

export function householdOf(instance: Instance, column: Attribute, client: number): string {
  const first = firstOfferOf(instance, client);
  if (column.of === 'offer' && first === firstOfferOf(instance, client + 1)) return '';
  return householdKey(cellText(column, rowOf(column, first, client, 0)));
}

/** The campaign's column of household IDs, if it has one. */
export function householdColumn(instance: Instance): Attribute | undefined {
  return instance.attributes.find(
    (column) =>
      column.of !== 'product' &&
      isHouseholdHeader(column.name) &&
      nameHouseholds(instance.clients, (client) => householdOf(instance, column, client)),
  );
}

/** Numbers the households from 0. A client without one is a household alone. */
export function numberHouseholds(clients: number, keyOf: (client: number) => string): Int32Array {
  const numbers = new Map<string, number>();
  let count = 0;
  return Int32Array.from({ length: clients }, (_, client) => {
    const key = keyOf(client);
    if (key === '') return count++;
    if (!numbers.has(key)) numbers.set(key, count++);
    return numbers.get(key) as number;
  });
}
