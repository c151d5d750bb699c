// Reads the Rules, Conflicts and Only with tables into records with names of their own.
import type { Instance } from '../../../model/instance';
import { MOST_RULES, RuleError, type Rule } from '../../../model/rule';
import { builtInRules } from '../../../model/rule-records';
import { requireValidRule } from '../../../model/scope';
import { checkpoint } from '../../../model/watch';
import { isBlank, isNumeric, textOf, type Cell } from '../../input/cell';
import { markSuggestedBy, NumberReader, untilMarksSettle } from '../../input/number-reader';
import { spell } from '../../input/number-text';
import { leaveUnused, mismatchAt, problemAt, quote } from '../../input/problems';
import { showCount } from '../../limits';
import { forEachRecord } from '../../tables/records';
import type { Row, Table } from '../../tables/table';
import type { MappedTable } from '../mapped-table';
import { Notes } from '../notes';
import type { TableRole } from '../schema';
import { saysNothing } from '../words/cells';
import { RecordTable, type RecordOptions } from './record-table';
import { RuleCells, TableDates, type Draft } from './rule-cells';
import { limitRows, sequenceRows, type RowReader } from './rule-rows';
import { telecomConflictRows, telecomLimitRows } from './telecom';

const USUAL_HEADERS: Partial<Record<TableRole, string>> = {
  rules: 'Rule, Measure, Per, Min, Max',
  conflicts: 'Rule, First Product, Then Product, Days apart',
  'only-with': 'Rule, First Product, Then Product',
};
const TOTAL = /^((grand )?totals?|sum|summe|gesamt):?$/i;
const UNIT = /^([([]\D*[)\]]|[^\p{L}\p{N}]+|days|EUR|USD|GBP)$/u;
const NOUNS = { limit: 'Rule', conflict: 'Conflict', 'only-with': 'Only with' };

/** With an instance, each rule that is on must fit it, and takes no name that it has already. */
export async function readRules(
  tables: readonly MappedTable[],
  instance: Instance | null,
  options: RecordOptions,
  notes: Notes,
): Promise<Rule[]> {
  const rules: Rule[] = [];
  const before = instance?.rules ?? [];
  const names = new Set(
    [...before, ...(instance ? builtInRules(instance) : [])].map((it) => it.name),
  );
  for (const mapped of tables.filter(({ table }) => table.head.length > 0)) {
    const { table, role } = mapped;
    const reading = new RecordTable(mapped, options, notes);
    const rows = await rowsOf(reading, role, MOST_RULES - before.length - rules.length);
    const drafts = await readDrafts(reading, role, rows, instance);
    for (const [position, draft] of drafts.entries()) {
      checkpoint(options, position / drafts.length);
      const given = draft.rule.name || `${NOUNS[draft.rule.kind]} ${position + 1}`;
      let name = given;
      for (let copy = 2; names.has(name); copy++) name = `${given} (${copy})`;
      if (name !== given && draft.rule.name) {
        reading.note(`The name of row ${draft.line} is taken, so it is called ${quote(name)}.`);
      }
      names.add(name);
      const rule = { ...draft.rule, name };
      if (rule.off) reading.note(`The rule ${quote(name)} is switched off.`);
      else if (instance) requireFit(instance, { ...draft, rule }, table);
      rules.push(rule);
    }
    notes.add(...(table.notes ?? []));
  }
  return rules;
}

async function rowsOf(reading: RecordTable, role: TableRole, room: number): Promise<Row[]> {
  const { table, header } = reading;
  if (!header) {
    const expected = `a header such as "${USUAL_HEADERS[role]}"`;
    throw mismatchAt(
      table.place(table.head[0].line),
      expected,
      'none',
      '',
      leaveUnused(table.name),
    );
  }
  const rows: Row[] = [];
  // A row may stop after its last value, as rules typed by hand do.
  await forEachRecord(table, { header, width: 0 }, (row) => {
    reading.requireHeaded(row);
    if (rows.push(row) <= room) return;
    throw problemAt(
      table.place(row.line),
      `a campaign may have at most ${showCount(MOST_RULES)} rules.`,
    );
  });
  return rows.filter((row, at) => {
    const kind = kindOfFiller(row, rows.slice(0, at === rows.length - 1 ? at : 0), role);
    if (kind) reading.note(`Row ${row.line} was left out: it is ${kind}.`);
    return !kind;
  });
}

/** What a row is that states no rule. `above` is empty unless it is the last. */
function kindOfFiller({ cells }: Row, above: Row[], role: TableRole): string | null {
  const texts = cells
    .filter((cell) => !isBlank(cell))
    .map(textOf)
    .filter((it) => !saysNothing(it));
  if (texts.every((text) => UNIT.test(text))) return 'a row of units or marks';
  if (texts.length === 1 && /^(#|\/\/)/.test(texts[0])) return 'a comment';
  if (above.length === 0 || !TOTAL.test(texts[0]) || !texts.slice(1).every(isNumeric)) return null;
  const valueOf = (cell: Cell | undefined) => spell(textOf(cell));
  const isSum = (cell: Cell, column: number) =>
    (['point', 'comma'] as const).some((mark) => {
      const sum = above.reduce(
        (total, row) => total + (valueOf(row.cells[column])?.[mark] || 0),
        0,
      );
      return Math.abs(sum - (valueOf(cell)?.[mark] ?? NaN)) < 0.01;
    });
  // A limit on all offers may be called Total, and one number may equal a sum by design.
  return role !== 'rules' || cells.filter(isSum).length > 1 ? 'a total of the rows above' : null;
}

function rowReader(cells: RuleCells, role: TableRole): RowReader {
  if (cells.reading.mapped.isTelecom)
    return (role === 'rules' ? telecomLimitRows : telecomConflictRows)(cells);
  if (role === 'rules') return limitRows(cells);
  return sequenceRows(cells, role === 'conflicts' ? 'conflict' : 'only-with');
}

async function readDrafts(
  reading: RecordTable,
  role: TableRole,
  rows: Row[],
  instance: Instance | null,
): Promise<Draft[]> {
  const { table, options } = reading;
  const [numbers, dates] = [new NumberReader(options.decimal), new TableDates(reading)];
  const cells = new RuleCells(reading, instance, numbers, dates);
  const readRow = rowReader(cells, role);
  const read = () => rows.flatMap((row) => readRow(row) ?? []);
  const markFor = (doubtful: string) =>
    cells.marksShown.size === 1
      ? [...cells.marksShown][0]
      : (options.markElsewhere?.(table) ?? markSuggestedBy(table.delimiter, doubtful));
  await untilMarksSettle(read, () => numbers.settle(markFor));
  dates.settle();
  return read();
}

function requireFit(instance: Instance, { rule, line, columns }: Draft, table: Table): void {
  try {
    requireValidRule(instance, rule);
  } catch (error) {
    if (!(error instanceof RuleError)) throw error;
    const column = columns.get(error.field) ?? -1;
    const place = table.place(line, column < 0 ? undefined : column);
    throw problemAt(place, `in the rule ${quote(rule.name)}, ${error.fault.cause}`);
  }
}
