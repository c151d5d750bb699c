// What a row of Rules, Conflicts or Only with says.
import { CLIENT, PRODUCT } from '../../../model/attribute';
import { periodNamed } from '../../../model/calendar';
import { suggestion } from '../../../model/lookup';
import { parseMeasure } from '../../../model/measure-text';
import {
  isShare,
  type Filter,
  type LimitRule,
  type RuleError,
  type SequenceRule,
} from '../../../model/rule';
import { isBlank, isNumeric, textOf } from '../../input/cell';
import { leaveUnused, mismatchAt, problemAt, quote } from '../../input/problems';
import type { Row } from '../../tables/table';
import type { Column } from '../mapped-table';
import { saysNoLimit, saysNothing, usualNameOf } from '../words/cells';
import type { Draft, RuleCells } from './rule-cells';

/** Null for a row that states no rule. */
export type RowReader = (row: Row) => Draft | null;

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
class Columns {
  readonly filters: Column[];
  private readonly fields: (string | undefined)[];
  private readonly nameColumn: number;

  constructor(private readonly cells: RuleCells) {
    const { reading } = cells;
    const { fields, headers, mapped } = reading;
    const report = fields.indexOf('report');
    if (report >= 0)
      reading.note(`The results, from ${quote(headers[report])} on, were left unused.`);
    this.fields = report < 0 ? fields : fields.slice(0, report);
    this.filters = mapped.columns.filter(({ field }) => field === 'filter');
    const named = this.of('name');
    this.nameColumn = named >= 0 ? named : fields.indexOf('remark');
    fields.forEach((field, column) => {
      if (field === 'remark' && column !== this.nameColumn)
        reading.passOver(column, 'holds remarks');
      if (field === 'number' && this.nameColumn >= 0) reading.passOver(column, 'numbers the rows');
    });
  }

  of(field: string): number {
    return this.cells.reading.columnOf(field);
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
    const known = [name, `${name}s`, name.replace(/s$/i, ''), usualNameOf(name)].find(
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
  const columns = new Columns(cells);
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
    const where = columns.filters.flatMap(({ position, name = '' }) => {
      const filter = columns.filter(row, position, name, named.off);
      if (filter) places.set(filter, position);
      return filter ?? [];
    });
    const { measure, form, over } = parseMeasure(
      cells.text(row, columns.of('measure')),
      cells.instance,
    );
    const isHard = /^(hard)?$/i.test(cells.text(row, columns.of('penalty')));
    const penalty = textOf(row.cells[columns.of('penalty')]);
    if (saysNothing(penalty)) {
      reading.note(`A rule whose penalty is ${quote(penalty)} is hard, as with a blank.`);
    }
    const rule = compact<LimitRule>({
      kind: 'limit',
      ...named,
      measure,
      form,
      over,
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

function groupsIn(cells: RuleCells, text: string): string[] {
  const isKnown = (name: string) => !!(cells.attribute(name) ?? periodNamed(name));
  const parts = text.split(';').map((part) => part.trim());
  return parts.filter(Boolean).flatMap((part) => {
    if (isKnown(part)) return [part];
    if (WHOLE_CAMPAIGN.test(part)) return [];
    const names = part.replace(/^(per|each|by)\s+/i, '').split(/\s*[,+&×]\s*|\s+(?:and|x|per)\s+/);
    const own = names
      .map((it) => it.replace(/^(per|each)\s+/i, ''))
      .map((it) => (isKnown(it) ? it : (usualNameOf(it) ?? it)));
    return own.every(isKnown) ? own : [part];
  });
}

function boundIn(
  cells: RuleCells,
  row: Row,
  column: number,
  measure: string,
  form: LimitRule['form'],
) {
  const text = cells.text(row, column);
  if (text === '' || saysNoLimit(text)) return undefined;
  const name = text.replace(/^\[(.*)\]$/, '$1');
  const isName = /^[\p{L}_]/u.test(name) || !!cells.attribute(name);
  if (!isNumeric(row.cells[column]) && isName) return name;
  if (
    !form &&
    /[%％]/.test(text) &&
    /^(offers|spend|return|profit|responses|clients)$/.test(measure)
  ) {
    const advice = `For a part of the whole, write the measure as "share of ${measure}".`;
    throw cells.mismatch(row, column, `an amount of ${measure}`, advice);
  }
  // No share is in the thousands, which settles 1.000 and 12,500%.
  return cells.number(row, column, isShare({ form }) && !/^-/.test(text) ? 'rate' : 'figure');
}

export function sequenceRows(cells: RuleCells, kind: SequenceRule['kind']): RowReader {
  const columns = new Columns(cells);
  const { reading } = cells;
  const sidesHeaded = columns.filters.map(({ side }) => side);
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
    const places = new Map<RuleError['field'], number>([
      ['daysApart', columns.of('daysApart')],
      ['per', columns.of('per')],
    ]);
    const sides = { first: [] as Filter[], then: [] as Filter[] };
    for (const { position: column, header, name = header, side } of columns.filters) {
      const filter = columns.filter(row, column, name, named.off);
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
    const per = groupsIn(cells, cells.text(row, columns.of('per')));
    const rule = compact<SequenceRule>({ kind, ...named, ...sides, daysApart, per });
    return { rule, line: row.line, columns: places };
  };
}
