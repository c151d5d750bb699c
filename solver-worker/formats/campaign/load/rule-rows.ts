// What a row of Rules, Conflicts or Only with says.
import { CLIENT, PRODUCT } from '../../../model/attribute';
import { standardMeasure, suggestion } from '../../../model/lookup';
import type { Filter, LimitRule, RuleError, SequenceRule } from '../../../model/rule';
import { isBlank, isNumeric, textOf } from '../../input/cell';
import { leaveUnused, mismatchAt, problemAt, quote } from '../../input/problems';
import type { Row } from '../../tables/table';
import { keyOf } from '../../tables/words';
import { NOTHING, type Draft, type RuleCells } from './rule-cells';
import {
  CONTACT_FIELDS,
  fieldsOf,
  LIMIT_FIELDS,
  REPORT_HEADER,
  SEQUENCE_FIELDS,
  sideOf,
} from '../words/rule-tables';

/** Null for a row that states no rule. */
export type RowReader = (row: Row) => Draft | null;

/** Marks a filter whose attribute has the name of one of the table's own columns. */
export const WHERE = /^where[\s:_]+(?=\S)/i;

export const FORMS: [LimitRule['form'], RegExp][] = [
  ['average', /^(?:average|avg\.?|mean|durchschnitt|moyenne)(?:\s+of\s+|[\s_:]+|(?=\())(.+)$/i],
  [
    'share',
    /^(?:share|percent(?:age)?|proportion|anteil|%)(?:[\s_]+of[\s_]+|[\s_:]+|(?=\())(.+)$/i,
  ],
  [undefined, /^(?:sum|total|number|count)(?:\s+of\s+|[\s_:]+|(?=\())(.+)$/i],
];
const NO_LIMIT = /^(no ?limit|unlimited|-?inf(inity)?|-?∞)$/i;
const WHOLE_CAMPAIGN = /^(all|total|overall|(whole )?campaign)$/i;
const OWN_HEADERS = ['Measure', 'Per', 'Min', 'Max', 'Within days', 'Penalty', 'Days apart'];

/** Leaves out the fields that are undefined or empty, as a stored record does. */
export const compact = <T extends object>(record: T) =>
  Object.fromEntries(
    Object.entries(record).filter(([field, value]) =>
      field === 'per' || field === 'where' ? value.length > 0 : value !== undefined,
    ),
  ) as T;

/** The columns that all three tables have, and the others, which are filters. */
class Columns<Field extends string> {
  readonly filters: number[] = [];
  private readonly fields: (Field | undefined)[];
  private readonly nameColumn: number;

  constructor(
    private readonly cells: RuleCells,
    spellings: Parameters<typeof fieldsOf<Field>>[0],
  ) {
    const { reading } = cells;
    const report = reading.headers.findIndex((it) => keyOf(it) === keyOf(REPORT_HEADER));
    const headers = report < 0 ? reading.headers : reading.headers.slice(0, report);
    if (report >= 0)
      reading.note(`The results, from ${quote(REPORT_HEADER)} on, were left unused.`);
    this.fields = fieldsOf(spellings, headers, (header) => !!cells.attribute(header));
    const named = this.of('name');
    this.nameColumn = named >= 0 ? named : this.fields.findIndex((field) => field === 'remark');
    this.fields.forEach((field, column) => {
      if (field === undefined && headers[column]) this.filters.push(column);
      if (field === 'remark' && column !== this.nameColumn)
        reading.passOver(column, 'holds remarks');
      if (field === 'number' && this.nameColumn >= 0) reading.passOver(column, 'numbers the rows');
    });
  }

  of(field: Field | 'name' | 'on' | 'off'): number {
    return this.cells.reading.columnOf<unknown>(this.fields, field);
  }

  named(row: Row, noun: string): { name: string; off?: true } {
    const { cells } = this;
    const number = cells.text(
      row,
      this.fields.findIndex((field) => field === 'number'),
    );
    const name =
      cells.text(row, this.nameColumn) || (/^\d+$/.test(number) ? `${noun} ${number}` : number);
    const says = (field: 'on' | 'off') => cells.truth(row, this.of(field));
    const isOff = says('on') === false || says('off') === true;
    if (this.of('on') >= 0 && says('on') === undefined) {
      cells.reading.note(
        `A rule whose ${quote(cells.reading.headers[this.of('on')])} is blank is on.`,
      );
    }
    return { name: name.replace(/\s+/g, ' '), off: isOff || undefined };
  }

  hasOnlyName({ cells }: Row): boolean {
    return this.fields.every(
      (field, column) => column === this.nameColumn || field === 'number' || isBlank(cells[column]),
    );
  }

  /** The filter of a column, under the name that the campaign has for its attribute. */
  filter(row: Row, column: number, name: string, isOff?: boolean): Filter | null {
    const { cells } = this;
    const { reading, instance } = cells;
    const [usual] = fieldsOf(CONTACT_FIELDS, [name]);
    const known = [name, `${name}s`, name.replace(/s$/i, ''), usual].find(
      (each) => each && cells.attribute(each),
    );
    const own = known && cells.attribute(known)?.name;
    const filter = cells.filter(row, column, own ?? name);
    if (own || !instance || isOff) return filter;
    if (!filter) {
      reading.note(`The column ${quote(reading.headers[column])} names no attribute.`);
      return null;
    }
    const names = [...instance.attributes.map((it) => it.name), PRODUCT, CLIENT, ...OWN_HEADERS];
    const cause = `there is no attribute ${quote(name)}.${suggestion(name, names)}`;
    throw problemAt(cells.place(row, column), cause, leaveUnused(reading.headers[column]));
  }
}

export function limitRows(cells: RuleCells): RowReader {
  const columns = new Columns(cells, LIMIT_FIELDS);
  const fields = [
    'measure',
    'per',
    'min',
    'max',
    'withinDays',
    'penalty',
    'ifOpen',
    'from',
    'to',
  ] as const;
  const { reading } = cells;
  return (row) => {
    const places = new Map<RuleError['field'], number>(fields.map((it) => [it, columns.of(it)]));
    const named = columns.named(row, 'Rule');
    if (columns.hasOnlyName(row)) {
      reading.note(`Row ${row.line} has only a name, ${quote(named.name)}, so it limits nothing.`);
    }
    const where = columns.filters.flatMap((column) => {
      const filter = columns.filter(
        row,
        column,
        reading.headers[column].replace(WHERE, ''),
        named.off,
      );
      if (filter) places.set(filter, column);
      return filter ?? [];
    });
    const { measure, form } = measureIn(cells, cells.text(row, columns.of('measure')));
    const isHard = /^(hard)?$/i.test(cells.text(row, columns.of('penalty')));
    const penalty = textOf(row.cells[columns.of('penalty')]);
    if (NOTHING.test(penalty)) {
      reading.note(`A rule whose penalty is ${quote(penalty)} is hard, as with a blank.`);
    }
    const rule = compact<LimitRule>({
      kind: 'limit',
      ...named,
      measure,
      form,
      per: groupsIn(cells, cells.text(row, columns.of('per'))),
      min: boundIn(cells, row, columns.of('min'), measure, form),
      max: boundIn(cells, row, columns.of('max'), measure, form),
      withinDays: cells.days(row, columns.of('withinDays')),
      penalty: isHard ? undefined : cells.number(row, columns.of('penalty'), 'amount'),
      ifOpen: cells.truth(row, columns.of('ifOpen')) || undefined,
      from: cells.day(row, columns.of('from')),
      to: cells.day(row, columns.of('to')),
      where,
    });
    return { rule, line: row.line, columns: places };
  };
}

function measureIn(cells: RuleCells, text: string): Pick<LimitRule, 'measure' | 'form'> {
  const standard = (name: string) =>
    (cells.instance && standardMeasure(cells.instance, name)) ?? undefined;
  const isKnown = (name: string) => !!standard(name) || cells.attribute(name)?.kind === 'number';
  if (text === '') return { measure: 'offers' };
  if (/^share$/i.test(text) && !isKnown(text)) return { measure: 'offers', form: 'share' };
  for (const [form, pattern] of FORMS) {
    const rest = pattern
      .exec(text)?.[1]
      .replace(/^\((.*)\)$/, '$1')
      .trim();
    // A column may itself be called "Average balance" or "Total minutes".
    if (!rest || (isKnown(text) && !(form && isKnown(rest)))) continue;
    return { measure: standard(rest) ?? rest, form };
  }
  return { measure: standard(text) ?? text };
}

function groupsIn(cells: RuleCells, text: string): string[] {
  const isKnown = (name: string) => !!cells.attribute(name);
  const parts = text.split(';').map((part) => part.trim());
  return parts.filter(Boolean).flatMap((part) => {
    if (isKnown(part)) return [part];
    if (WHOLE_CAMPAIGN.test(part)) return [];
    const names = part.replace(/^(per|each|by)\s+/i, '').split(/\s*[,+&×]\s*|\s+(?:and|x)\s+/);
    const own = names.map((it) => (isKnown(it) ? it : (fieldsOf(CONTACT_FIELDS, [it])[0] ?? it)));
    return own.every(isKnown) ? own : [part];
  });
}

function boundIn(cells: RuleCells, row: Row, column: number, measure: string, form?: string) {
  const text = cells.text(row, column);
  if (text === '' || NO_LIMIT.test(text)) return undefined;
  const name = text.replace(/^\[(.*)\]$/, '$1');
  const isName = /^[\p{L}_]/u.test(name) || !!cells.attribute(name);
  if (!isNumeric(row.cells[column]) && isName) return name;
  if (!form && /[%％]/.test(text) && /^(offers|spend|return|profit|responses)$/.test(measure)) {
    const advice = `For a part of the whole, write the measure as "share of ${measure}".`;
    throw cells.mismatch(row, column, `an amount of ${measure}`, advice);
  }
  // No share is in the thousands, which settles 1.000 and 12,500%.
  return cells.number(row, column, form === 'share' && !/^-/.test(text) ? 'rate' : 'figure');
}

export function sequenceRows(cells: RuleCells, kind: SequenceRule['kind']): RowReader {
  const columns = new Columns(cells, SEQUENCE_FIELDS);
  const { reading } = cells;
  const sidesHeaded = columns.filters.map((column) => sideOf(reading.headers[column])?.side);
  if (!sidesHeaded.includes('first') || !sidesHeaded.includes('then')) {
    const place = reading.table.place(reading.header?.line);
    const expected = 'columns for both offers, such as "First Product" and "Then Product"';
    throw mismatchAt(place, expected, quote(reading.headers.join(', ')));
  }
  return (row) => {
    const named = columns.named(row, kind === 'conflict' ? 'Conflict' : 'Only with');
    if (columns.hasOnlyName(row)) {
      reading.note(`Row ${row.line} has only a name, ${quote(named.name)}, and was left out.`);
      return null;
    }
    if (!/^(hard)?$/i.test(cells.text(row, columns.of('penalty')))) {
      const cause = 'only a row of Rules can be soft; the rules of this table always hold.';
      const column = columns.of('penalty');
      throw problemAt(cells.place(row, column), cause, leaveUnused(reading.headers[column]));
    }
    const places = new Map<RuleError['field'], number>([['daysApart', columns.of('daysApart')]]);
    const sides = { first: [] as Filter[], then: [] as Filter[] };
    for (const column of columns.filters) {
      const header = reading.headers[column];
      const { side, attribute = header } = sideOf(header) ?? {};
      const filter = columns.filter(row, column, attribute, named.off);
      if (!filter) continue;
      // What describes the client holds for both offers.
      if (!side && cells.instance && cells.attribute(filter.attribute)?.of !== 'client') {
        const cause = `it is unclear which offer this is about. Head it "First ${header}" or "Then ${header}".`;
        throw problemAt(cells.place(row, column), cause, leaveUnused(header));
      }
      places.set(filter, column);
      for (const each of side ? [side] : (['first', 'then'] as const)) sides[each].push(filter);
    }
    const daysApart = cells.days(row, columns.of('daysApart'));
    if (daysApart === 0) {
      reading.note(
        `No two offers are fewer than 0 days apart (row ${row.line}). For the same day, write 1.`,
      );
    }
    const rule = compact<SequenceRule>({ kind, ...named, ...sides, daysApart });
    return { rule, line: row.line, columns: places };
  };
}
