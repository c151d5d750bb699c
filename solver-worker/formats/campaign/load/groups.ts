// Joins a table such as Channels or Branches to the attribute that it is keyed by.
import {
  BLANK,
  CLIENT,
  numberAttribute,
  type Attribute,
  type NumberAttribute,
} from '../../../model/attribute';
import { categoriesOf, valueKey } from '../../../model/categories';
import { nameKey, suggestion } from '../../../model/lookup';
import { MOST_GROUPS } from '../../../model/rule';
import { isBlank, textOf } from '../../input/cell';
import { leaveUnused, mismatchAt, problemAt, quote } from '../../input/problems';
import { showCount } from '../../limits';
import { firstRows, type Row } from '../../tables/table';
import {
  groupKey,
  hasRole,
  tablesOf,
  withRole,
  type Column,
  type MappedTable,
} from '../mapped-table';
import { CORRECT_MAPPING, missingColumn, question, quotedList } from '../problems';
import { LIMIT_ROLES } from '../schema';
import { periodIn } from '../words/cells';
import { AttributeColumn, type Values } from './attribute-column';
import { gather, type AttributeList } from './attributes';
import { isLimitRole, ruleOfColumn, type EverydayRule } from './everyday-rules';
import {
  dataRowsAmong,
  numbersIn,
  requireDistinctRows,
  requirePlainTotals,
  type KeyedColumn,
} from './keyed-rows';
import type { Reading } from './reading';

export interface Groups {
  readonly rules: EverydayRule[];
  /** The cost of an offer, where a table such as Channels gives it. */
  cost?: NumberAttribute;
}

/** A column's cells, a row for each product or group: numbers if its role says so. */
export function valuesIn(
  keyed: KeyedColumn,
  names: readonly string[],
  { numbersOf, options, notes }: Reading,
): Values {
  const { mapped, column, rows } = keyed;
  const numbers = numbersIn(keyed, names, numbersOf(mapped.table));
  const blanks = names.filter((_, at) => Number.isNaN(numbers?.[at]));
  if (isLimitRole(column.role) && blanks.length > 0) {
    notes.add(`${quote(column.header)} is blank for ${quotedList(blanks)}, so there is no limit.`);
  }
  if (numbers) return { kind: 'number', numbers: numberAttribute('', 'product', numbers).numbers };
  const values = new AttributeColumn(mapped, column, numbersOf(mapped.table), options);
  rows.forEach((row, at) =>
    values.set(at, row?.cells[column.position], () =>
      mapped.table.place(row?.line, column.position),
    ),
  );
  return values.finish({ length: rows.length }, notes);
}

/** Their columns become attributes, and their limits rules. */
export async function joinGroups(reading: Reading, attributes: AttributeList): Promise<Groups> {
  const groups: Groups = { rules: [] };
  const waiting = tablesOf(reading.layout, 'groups');
  const keyOf = (mapped: MappedTable) => keyAttribute(mapped, attributes.all);
  while (waiting.length > 0) {
    // Regions may be keyed by a column of Branches.
    const [mapped] = waiting.splice(Math.max(0, waiting.findIndex(keyOf)), 1);
    const key = keyOf(mapped);
    if (key) await joinTable(mapped, key, reading, attributes, groups);
    else if (hasRole(mapped, ...LIMIT_ROLES, 'cost')) throw unkeyed(mapped);
    else reading.notes.addLast(`Tables not used: ${quote(mapped.table.name)}.`);
  }
  return groups;
}

function keyAttribute(
  mapped: MappedTable,
  attributes: readonly Attribute[],
): Attribute | undefined {
  const [column] = withRole(mapped, 'group');
  if (!column) throw missingColumn(mapped, 'the names of its groups', 'Segment');
  const name = column.name ?? column.header;
  const namesOf = (it: Attribute) => [it.name, ...(it.aliases ?? [])];
  return (
    attributes.find((it) => namesOf(it).some((own) => nameKey(own) === nameKey(name))) ??
    attributes.find((it) => namesOf(it).some((own) => groupKey(own) === groupKey(name)))
  );
}

function unkeyed(mapped: MappedTable) {
  const name = withRole(mapped, 'group')[0].name ?? '';
  const cause = `its rows are by ${quote(name)}, but no client, product or offer has such a column.`;
  return problemAt(mapped.table.place(), cause, CORRECT_MAPPING, leaveUnused(mapped.table.name));
}

async function joinTable(
  mapped: MappedTable,
  key: Attribute,
  reading: Reading,
  attributes: AttributeList,
  groups: Groups,
) {
  const { table } = mapped;
  const [keyColumn] = withRole(mapped, 'group');
  let count = 0;
  // Counted first, since holding too many rows would take far longer than refusing them.
  for await (const batch of table.bytes > MOST_GROUPS ? table.rows() : []) {
    if ((count += batch.length) > MOST_GROUPS)
      throw problemAt(
        table.place(),
        `it has more than the limit of ${showCount(MOST_GROUPS)} groups.`,
      );
  }
  const all = await firstRows(table.rows(), Infinity);
  const rows = dataRowsAmong(mapped, all, reading.notes);
  requireDistinctRows(mapped, rows, keyColumn, key.name.toLowerCase(), reading.notes);
  requirePlainTotals(mapped, all, rows);
  const names = rows.map(({ cells }) => textOf(cells[keyColumn.position]));
  const rowOfValue = matchRows(mapped, rows, names, key, reading);

  const { codes, starts, values, labels } = categoriesOf(key);
  const isSingle = starts.every((start, code) => code === 0 || start - starts[code - 1] <= 1);
  const rowOf = codes.map((code) =>
    code === BLANK || starts[code] === starts[code + 1] ? -1 : rowOfValue[values[starts[code]]],
  );
  for (const column of mapped.columns) {
    const { role, header } = column;
    if (role === 'group' || role === 'ignored' || role === 'period') continue;
    const own = valuesIn({ mapped, column, rows }, names, reading);
    const hasPeriods = isLimitRole(role) && hasRole(mapped, 'period');
    if (isSingle && !hasPeriods) {
      const named = role === 'cost' ? { role, header: `${key.name} ${header}` } : column;
      const attribute = attributes.add(named, key.of, gather(own, rowOf), key.name);
      if (role === 'cost' && attribute.kind === 'number') groups.cost = attribute;
      if (isLimitRole(role))
        groups.rules.push(ruleOfColumn(mapped, { ...column, role }, key.name, attribute.name));
    } else if (isLimitRole(role) && own.kind === 'number' && !column.isNamed) {
      // An offer in several groups has no one limit, nor have groups with periods of their own.
      labels.forEach((label, value) => {
        const limit = own.numbers[rowOfValue[value]] ?? NaN;
        if (Number.isNaN(limit)) return;
        const over = hasPeriods ? periodOf(mapped, column, rows[rowOfValue[value]], reading) : {};
        groups.rules.push(ruleOfColumn(mapped, { ...column, role }, key.name, limit, label, over));
      });
    } else {
      const cause = `${quote(header)} has no one value where a cell of ${quote(key.name)} holds several`;
      if (role === 'cost' || column.isNamed) {
        throw problemAt(
          table.place(mapped.header?.line, column.position),
          `${cause}.`,
          leaveUnused(header),
        );
      }
      reading.notes.add(`${cause}, so it is not used.`);
    }
  }
}

/** "email, 1, Weekly" limits each client's emails, or all of them together. */
function periodOf(mapped: MappedTable, limit: Column, { line, cells }: Row, { options }: Reading) {
  const [{ position, header }] = withRole(mapped, 'period');
  const [text, place] = [textOf(cells[position]), mapped.table.place(line, position)];
  const period = periodIn(text);
  if (period === undefined && !isBlank(text))
    throw mismatchAt(
      place,
      'a day, week, month, quarter or number of days',
      quote(text),
      '',
      leaveUnused(header),
    );
  const asked = `${limit.header} in ${mapped.table.name}`;
  const answer = options.answers?.[asked];
  if (answer !== 'each client' && answer !== 'all clients') {
    const cause = `${quote(limit.header)} with its ${quote(header)} is ambiguous: it could limit each client, or all clients together.`;
    const answers = {
      'each client': 'limit each client',
      'all clients': 'limit all clients together',
    };
    throw question(place, cause, asked, answers);
  }
  const per = [
    ...(answer === 'each client' ? [CLIENT] : []),
    ...(typeof period === 'string' ? [period] : []),
  ];
  return {
    ...(per.length > 0 && { per }),
    ...(typeof period === 'number' && { withinDays: period }),
  };
}

/** Per value of the attribute: its row, or -1. A misspelt name must not lose its limit. */
function matchRows(
  mapped: MappedTable,
  rows: Row[],
  names: string[],
  key: Attribute,
  { notes }: Reading,
): Int32Array {
  const { table } = mapped;
  const { labels, byKey } = categoriesOf(key);
  const loose = new Map(labels.map((label, value) => [nameKey(label), value]));
  const rowOfValue = new Int32Array(labels.length).fill(-1);
  const strays: number[] = [];
  names.forEach((name, at) => {
    const value = byKey.get(valueKey(name.replace(/^(\d+)\.0$/, '$1'))) ?? loose.get(nameKey(name));
    if (value === undefined) strays.push(at);
    else if (rowOfValue[value] < 0) rowOfValue[value] = at;
    else
      throw problemAt(
        table.place(rows[at].line),
        `duplicate ${quote(name)}: it is also in row ${rows[rowOfValue[value]].line}.`,
      );
  });
  const { codes, starts, values } = categoriesOf(key);
  const occurring = new Set(
    [...new Set(codes)].flatMap((code) =>
      code === BLANK ? [] : [...values.subarray(starts[code], starts[code + 1])],
    ),
  );
  const unlisted = labels.filter((_, value) => rowOfValue[value] < 0 && occurring.has(value));
  if (strays.length > 0 && unlisted.length > 0 && hasRole(mapped, ...LIMIT_ROLES)) {
    const name = names[strays[0]];
    const cause = `no offer has the ${key.name} ${quote(name)}, and ${quotedList(unlisted)} has no row.`;
    throw problemAt(
      table.place(rows[strays[0]].line),
      cause + suggestion(name, unlisted),
      leaveUnused(table.name),
    );
  }
  if (strays.length > 0) {
    notes.add(
      `Rows of ${quote(table.name)} that no offer has: ${quotedList(strays.map((at) => names[at]))}.`,
    );
  }
  if (unlisted.length > 0) {
    notes.add(`${quote(table.name)} has no row, and so no limit, for ${quotedList(unlisted)}.`);
  }
  return rowOfValue;
}
