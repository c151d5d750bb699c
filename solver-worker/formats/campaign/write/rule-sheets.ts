// Rules and history as the tables that read back to the same.
import { cellText, dateText, PRODUCT } from '../../../model/attribute';
import { clientLabel, productLabel, type Instance } from '../../../model/instance';
import { datesOf, findAmong } from '../../../model/lookup';
import { measureText } from '../../../model/measure-text';
import {
  isShare,
  type Filter,
  type LimitRule,
  type Rule,
  type SequenceRule,
} from '../../../model/rule';
import { numberText, percentText } from '../../input/number-text';
import { keyOf } from '../../tables/words';
import type { Column } from '../../xlsx/write';
import { fieldsOf, LIMIT_FIELDS, REPORT_HEADER, WHERE } from '../words/rule-tables';

/** Null is an empty cell. */
type Values = (string | number | null)[];

export interface RuleSheet {
  readonly name: string;
  readonly columns: Column[];
  readonly rows: Values[];
  /** The rule of each row. */
  readonly rules: Rule[];
}

interface Field<Kind> extends Column {
  readonly cell: (rule: Kind) => string | number | undefined;
  /** Left out where no rule has it. */
  readonly isRare?: boolean;
}

const text = (header: string, width = 16): Column => ({ header, format: 'text', width });
const NAME: Field<Rule> = { ...text('Rule', 28), cell: (rule) => rule.name };
const ON: Field<Rule> = { ...text('On', 8), cell: (rule) => (rule.off ? 'no' : 'yes') };

/** Rules, Conflicts and Only with: those that have rows or, `withEmpty`, all three. */
export function ruleSheets(rules: readonly Rule[], { withEmpty = false } = {}): RuleSheet[] {
  const limits = rules.filter((rule) => rule.kind === 'limit');
  const sequences = (name: string, kind: SequenceRule['kind']) => {
    const own = rules.filter((rule): rule is SequenceRule => rule.kind === kind);
    return sheetOf(name, own, sequenceFields(own, kind));
  };
  return [
    sheetOf('Rules', limits, limitFields(limits)),
    sequences('Conflicts', 'conflict'),
    sequences('Only with', 'only-with'),
  ].filter(({ rows }) => withEmpty || rows.length > 0);
}

function sheetOf<Kind extends Rule>(name: string, rules: Kind[], own: Field<Kind>[]): RuleSheet {
  const fields = [NAME, ...own, ...(rules.some(({ off }) => off) ? [ON] : [])].filter(
    ({ isRare, cell }) => !isRare || rules.some((rule) => cell(rule) !== undefined),
  );
  return {
    name,
    columns: fields.map(({ header, width, format }) => ({ header, width, format })),
    rows: rules.map((rule) => fields.map(({ cell }) => cell(rule) ?? null)),
    rules,
  };
}

function limitFields(rules: LimitRule[]): Field<LimitRule>[] {
  const bound = (side: 'min' | 'max') => (rule: LimitRule) => {
    const limit = rule[side];
    return isShare(rule) && typeof limit === 'number' ? percentText(limit) : limit;
  };
  const isOwnHeader = (name: string) =>
    !!fieldsOf(LIMIT_FIELDS, [name])[0] || WHERE.test(name) || keyOf(name) === keyOf(REPORT_HEADER);
  return [
    { ...text('Measure', 20), cell: measureText },
    { ...text('Per'), cell: ({ per }) => per?.join('; ') || undefined },
    { header: 'Min', cell: bound('min') },
    { header: 'Max', cell: bound('max') },
    { header: 'Within days', cell: (rule) => rule.withinDays },
    { header: 'Penalty', cell: (rule) => rule.penalty },
    { header: 'If open', cell: (rule) => (rule.ifOpen ? 'yes' : undefined), isRare: true },
    { header: 'From', cell: (rule) => rule.from, isRare: true },
    { header: 'To', cell: (rule) => rule.to, isRare: true },
    ...filterFields(
      rules,
      ({ where = [] }) => where,
      (name) => (isOwnHeader(name) ? `Where ${name}` : name),
    ),
  ];
}

function sequenceFields(rules: SequenceRule[], kind: SequenceRule['kind']): Field<SequenceRule>[] {
  const side = (label: string, filtersOf: (rule: SequenceRule) => readonly Filter[]) => {
    const own = filterFields(rules, filtersOf, (name) => `${label} ${name}`);
    const fields =
      own.length > 0 ? own : [{ ...text(`${label} ${PRODUCT}`), cell: () => undefined }];
    // A row with nothing but a name would be taken for a heading.
    const [first, ...others] = fields;
    const cell = (rule: SequenceRule) => (filtersOf(rule).length === 0 ? 'ALL' : first.cell(rule));
    return [{ ...first, cell }, ...others];
  };
  return [
    ...side('First', (rule) => rule.first),
    ...side('Then', (rule) => rule.then),
    { ...text('Per'), cell: ({ per }) => per?.join('; ') || undefined, isRare: true },
    { header: 'Days apart', cell: (rule) => rule.daysApart, isRare: kind === 'only-with' },
  ];
}

/** A column for each attribute, and more where one rule filters it twice. */
function filterFields<Kind>(
  rules: Kind[],
  filtersOf: (rule: Kind) => readonly Filter[],
  headerOf: (attribute: string) => string,
): Field<Kind>[] {
  const on = (rule: Kind, name: string) => filtersOf(rule).filter((it) => it.attribute === name);
  const names = new Set(rules.flatMap((rule) => filtersOf(rule).map((it) => it.attribute)));
  return [...names].flatMap((name) => {
    const length = Math.max(...rules.map((rule) => on(rule, name).length));
    return Array.from({ length }, (_, nth) => ({
      ...text(headerOf(name), Math.max(16, headerOf(name).length + 3)),
      cell: (rule: Kind) => withClearNumbers(on(rule, name)[nth]?.criterion),
    }));
  });
}

/** In ">= 1.250", the point could also be taken for thousands. */
const withClearNumbers = (criterion?: string) =>
  criterion?.replace(/(?<=[<>=≤≥] *)-?[1-9]\d{0,2}\.\d{3}(?![\d.])/g, (it) =>
    numberText(Number(it)),
  );

export function historySheet(
  instance: Instance,
): { name: string; columns: Column[]; rows: Iterable<Values> } | null {
  const { history } = instance;
  if (!history || history.client.length === 0) return null;
  const names = findAmong(history.attributes, PRODUCT);
  const others = history.attributes.filter((attribute) => attribute !== names);
  const areDates = datesOf(instance)?.kind === 'date';
  function* rows({ client, product, day }: NonNullable<Instance['history']>): Generator<Values> {
    for (let at = 0; at < client.length; at++) {
      const own = product[at] < 0 ? null : productLabel(instance, product[at]);
      yield [
        clientLabel(instance, client[at]),
        Number.isNaN(day[at]) ? null : areDates ? dateText(day[at]) : day[at],
        own ?? ((names && cellText(names, at)) || null),
        ...others.map((attribute) => {
          const cell = cellText(attribute, at);
          return cell === '' ? null : attribute.kind === 'number' ? Number(cell) : cell;
        }),
      ];
    }
  }
  const columns = [
    text('Client ID'),
    areDates ? text('Date') : { header: 'Date' },
    text(PRODUCT, 24),
    ...others.map(({ name, kind }) => (kind === 'number' ? { header: name } : text(name))),
  ];
  return { name: 'History', columns, rows: { [Symbol.iterator]: () => rows(history) } };
}
