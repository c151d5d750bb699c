// Tells a table of rules or a history by its name and headers, and finds its header and columns.
import { isEmpty } from '../../input/cell';
import type { Row, Table } from '../../tables/table';
import { keyOf } from '../../tables/words';
import { headersOf, type Column, type MappedTable } from '../mapped-table';
import type { TableRole } from '../schema';
import { usualNameOf } from '../words/cells';
import { contactFieldOf, isProductWord, saysSent } from '../words/headers';
import {
  fieldsOf,
  isTelecom,
  LIMIT_FIELDS,
  REPORT_HEADER,
  SEQUENCE_FIELDS,
  sideOf,
  TELECOM_KEYS,
  WHERE,
} from '../words/rule-tables';
import { ruleRolesOf } from '../words/tables';
import { mapTable, type Corrections } from './map-table';

type RuleRole = 'rules' | 'conflicts' | 'only-with';

export const statesRules = (role: TableRole | undefined): role is RuleRole =>
  role === 'rules' || role === 'conflicts' || role === 'only-with';

/** No rule table is this wide, and a wide table of scores would be slow to try. */
const MOST_COLUMNS = 500;

const sidesIn = (headers: string[]) => headers.flatMap((header) => sideOf(header) ?? []);
const count = (fields: unknown[]) => new Set(fields.filter(Boolean)).size;

function knownColumns(headers: string[], role: TableRole): number {
  if (role === 'rules') return count(fieldsOf(LIMIT_FIELDS, headers));
  if (role === 'history') return count(headers.map(usualNameOf));
  const sides = sidesIn(headers).map(({ side }) => side);
  return count(fieldsOf(SEQUENCE_FIELDS, headers)) + count(sides);
}

/** The first row in which the most columns are known; null if none is. */
export function ruleTableHeader({ head }: Table, role: TableRole): Row | null {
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

const PLAIN_HISTORY = /^((contact)?history|pastcontacts)$/;

const TESTS: [TableRole, Test][] = [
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
      if (!isNamed) return saysThen || saysApart || isTelecom(headers, 'conflicts');
      const hasDays = fieldsOf(SEQUENCE_FIELDS, headers).includes('daysApart');
      // Two products and nothing more are a cannibal pair, which holds for the whole campaign.
      const channels = sides.map((it) => usualNameOf(it.attribute));
      const isOfOffers = sides.some(({ attribute }) => !isProductWord(attribute));
      return (
        saysThen || hasDays || channels.includes('channel') || (isOfOffers && headers.length > 2)
      );
    },
  ],
  [
    'rules',
    (headers, isNamed) => {
      if (isTelecom(headers, 'rules')) return true;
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
    'history',
    (headers, isNamed, table) => {
      const fields = headers.map(usualNameOf);
      // A history.csv of years and profits is no list of contacts.
      const isKeyed =
        fields.some(Boolean) ||
        headers.some((it) => /^(email|phone|row)$/.test(contactFieldOf(it) ?? ''));
      if (isNamed)
        return fields.includes('client') || (isKeyed && isNamedOnly(table, PLAIN_HISTORY));
      const isOfContacts = fields.every(Boolean) && count(fields) > 2 && fields.includes('client');
      return isOfContacts && saysSent(headers[fields.indexOf('date')] ?? '');
    },
  ],
];

/** A table of scores stays one, even as "scores with history". */
export const holdsScores = (headers: string[]) =>
  headers.some((it) =>
    /^(expected|exp)?(return|profit|revenue|prob|propensity|score|uplift)/.test(keyOf(it)),
  );

export function ruleTableRoleOf(table: Table): TableRole | undefined {
  const named = ruleRolesOf(table.name);
  if (table.head.length === 0) return named[0];
  const isPlainName = isNamedOnly(table, PLAIN_HISTORY);
  return TESTS.find(([role, test]) => {
    const header = ruleTableHeader(table, role) ?? (role === 'history' ? table.head[0] : null);
    const headers = header ? headersOf(header) : [];
    if (role === 'history' && !isPlainName && holdsScores(headers)) return false;
    return test(headers, named.includes(role), table);
  })?.[0];
}

/** `isAttribute` lets a column of the campaign, such as "Status", win over a weak synonym. */
export function mapRuleTable(
  table: Table,
  role: RuleRole,
  { unused }: Corrections = {},
  isAttribute: (header: string) => boolean = () => false,
): MappedTable {
  const mapped = mapTable(
    table,
    role,
    () => [],
    { unused },
    () => ruleTableHeader(table, role),
  );
  const all = mapped.columns.map(({ header }) => header.replace(/\s+/g, ' '));
  const report = all.findIndex((it) => keyOf(it) === keyOf(REPORT_HEADER));
  const headers = all.map((it, at) =>
    mapped.columns[at].chosen || (report >= 0 && at >= report) ? '' : it,
  );
  const telecom = isTelecom(headers, role);
  const fields: (string | undefined)[] = telecom
    ? headers.map((it) =>
        ['index', ...Object.values(TELECOM_KEYS).flat()].find((key) => key === keyOf(it)),
      )
    : fieldsOf<string>(role === 'rules' ? LIMIT_FIELDS : SEQUENCE_FIELDS, headers, isAttribute);
  const columns = mapped.columns.map((column, at): Column => {
    const header = all[at];
    if (report >= 0 && at >= report) return { ...column, header, field: 'report' };
    if (fields[at] || !headers[at] || telecom) return { ...column, header, field: fields[at] };
    const sided = role === 'rules' ? undefined : sideOf(header);
    const name = sided?.attribute ?? header.replace(WHERE, '');
    return { ...column, header, field: 'filter', name, side: sided?.side };
  });
  return {
    ...mapped,
    dataAfter: mapped.header?.line ?? 0,
    columns,
    isTelecom: telecom || undefined,
  };
}
