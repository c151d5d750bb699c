// Tells a rule table from its name and headers, and finds its header below any title.
import { isEmpty, textOf } from '../../input/cell';
import type { Row, Table } from '../../tables/table';
import { keyOf } from '../../tables/words';
import { isTelecomConflicts, isTelecomRules } from '../load/telecom';
import {
  CONTACT_FIELDS,
  fieldsOf,
  isProductWord,
  LIMIT_FIELDS,
  rolesNamed,
  saysSent,
  SEQUENCE_FIELDS,
  sideOf,
  type RuleTableRole,
} from '../words/rule-tables';

/** No rule table is this wide, and a wide table of scores would be slow to try. */
const MOST_COLUMNS = 500;

export const headersOf = (row: Row) => row.cells.map(textOf);

const sidesIn = (headers: string[]) => headers.flatMap((header) => sideOf(header) ?? []);
const count = (fields: unknown[]) => new Set(fields.filter(Boolean)).size;

function knownColumns(headers: string[], role: RuleTableRole): number {
  if (role === 'rules') return count(fieldsOf(LIMIT_FIELDS, headers));
  if (role === 'history' || role === 'do-not-contact')
    return count(fieldsOf(CONTACT_FIELDS, headers));
  const sides = sidesIn(headers).map(({ side }) => side);
  return count(fieldsOf(SEQUENCE_FIELDS, headers)) + count(sides);
}

/** The first row in which the most columns are known; null if none is. */
export function ruleTableHeader({ head }: Table, role: RuleTableRole): Row | null {
  const rows = head.filter(({ cells }) => cells.length <= MOST_COLUMNS);
  // A title has one cell, and a rule's own cells may pass for headers: "Rule 1", "client".
  const scores = rows.map((row) => {
    const filled = row.cells.filter((cell) => !isEmpty(cell)).length;
    const known = knownColumns(headersOf(row), role);
    return known === 0 ? 0 : Math.min(known, 2) + (filled > 1 ? 0.5 : 0);
  });
  const best = Math.max(0, ...scores);
  return best === 0 ? null : rows[scores.indexOf(best)];
}

type Test = (headers: string[], isNamed: boolean, table: Table) => boolean;

const isNamedOnly = (table: Table, pattern: RegExp) =>
  pattern.test(keyOf(table.name.split('.')[0]));

const TESTS: [RuleTableRole, Test][] = [
  [
    'only-with',
    (headers, isNamed, table) =>
      isNamed && (sidesIn(headers).length > 0 || isNamedOnly(table, /^onlywith$/)),
  ],
  [
    'conflicts',
    (headers, isNamed) => {
      const sides = sidesIn(headers);
      if (count(sides.map(({ side }) => side)) < (isNamed ? 1 : 2)) return false;
      const saysThen = headers.some((header) => /^then/i.test(header));
      const saysApart = headers.some((header) => keyOf(header) === 'daysapart');
      if (!isNamed) return saysThen || saysApart || isTelecomConflicts(headers);
      const hasDays = fieldsOf(SEQUENCE_FIELDS, headers).includes('daysApart');
      // Two products and nothing more are a cannibal pair, which holds for the whole campaign.
      const channels = fieldsOf(
        CONTACT_FIELDS,
        sides.map((it) => it.attribute),
      );
      const isOfOffers = sides.some(({ attribute }) => !isProductWord(attribute));
      return (
        saysThen || hasDays || channels.includes('channel') || (isOfOffers && headers.length > 2)
      );
    },
  ],
  [
    'rules',
    (headers, isNamed) => {
      if (isTelecomRules(headers)) return true;
      const fields = fieldsOf(LIMIT_FIELDS, headers, () => true);
      const hasBound = fields.includes('min') || fields.includes('max');
      const saysRule = headers.some((header) => /^(rule|constraint)(name)?$/.test(keyOf(header)));
      const saysWhat = fields.includes('measure') || fields.includes('per');
      if (!isNamed) return hasBound && (saysRule || fields.includes('measure'));
      // "Limits" may also list each client's or channel's own, or settings.
      return saysWhat || (hasBound && (saysRule || fields.includes('name')));
    },
  ],
  [
    'rules',
    (headers, _, table) =>
      isNamedOnly(table, /^(business)?rules$/) &&
      fieldsOf(LIMIT_FIELDS, headers).some((field) => field === 'min' || field === 'max'),
  ],
  [
    'do-not-contact',
    (headers, isNamed, table) => {
      if (!isNamed || fieldsOf(CONTACT_FIELDS, headers).includes('client')) return isNamed;
      const isList = table.head.every(({ cells }) => cells.length === 1);
      return isList || !rolesNamed(table.name).includes('conflicts');
    },
  ],
  [
    'history',
    (headers, isNamed, table) => {
      const fields = fieldsOf(CONTACT_FIELDS, headers);
      if (isNamed) return fields.includes('client') || isNamedOnly(table, /^(contact)?history$/);
      const isOfContacts = fields.every(Boolean) && count(fields) > 2 && fields.includes('client');
      return isOfContacts && saysSent(headers[fields.indexOf('date')] ?? '');
    },
  ],
];

/** A table of scores stays one, even as "offers_after_suppression" or "scores with history". */
const SCORE = /^(expected|exp)?(return|profit|revenue|prob|propensity|score|uplift)/;

export function ruleTableRoleOf(table: Table): RuleTableRole | undefined {
  const named = rolesNamed(table.name);
  if (table.head.length === 0) return named[0];
  const isPlainName = isNamedOnly(table, /^((contact)?history|donotcontact)$/);
  return TESTS.find(([role, test]) => {
    const header = ruleTableHeader(table, role);
    const headers = header ? headersOf(header) : [];
    const isOfClients = role === 'history' || role === 'do-not-contact';
    if (isOfClients && !isPlainName && headers.some((it) => SCORE.test(keyOf(it)))) return false;
    return test(headers, named.includes(role), table);
  })?.[0];
}
