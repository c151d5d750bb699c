// What a campaign offers to someone who writes a rule: its measures, attributes and values.
import {
  CLIENT,
  dateText,
  PRODUCT,
  type Attribute,
  type NumberAttribute,
  type TextAttribute,
} from '../model/attribute';
import { PERIODS } from '../model/calendar';
import { categoriesOf } from '../model/categories';
import { UserError } from '../model/errors';
import { productLabel, type Instance } from '../model/instance';
import { datesOf, requireAttribute } from '../model/lookup';
import { periodIn } from '../model/periods';
import { MEASURES } from '../model/rule';
import { builtInRules } from '../model/rule-records';
import { requireValidRules } from '../model/scope';

const MOST_VALUES_LISTED = 60;
/** Up to this many distinct cells, all are read, so that they can be listed in order. */
const FEW_CELLS = 5000;
const naturalOrder = new Intl.Collator('en', { numeric: true }).compare;

export type Column = Pick<Attribute, 'name' | 'of' | 'kind'>;

export function describeRuleChoices(instance: Instance) {
  const fits = (change: Partial<Instance>) => {
    try {
      requireValidRules({ ...instance, goal: 'profit', rules: [], ...change });
      return true;
    } catch (error) {
      if (error instanceof UserError) return false;
      throw error;
    }
  };
  const own = instance.attributes.map(({ name, of, kind }): Column => ({ name, of, kind }));
  const always: Column[] = [
    { name: PRODUCT, of: 'product', kind: 'text' },
    { name: CLIENT, of: 'client', kind: instance.clientIds ? 'text' : 'number' },
  ];
  const amounts = ['Cost', 'Return', 'Profit'].map((name): Column => ({
    name,
    of: 'offer',
    kind: 'number',
  }));
  const dates = datesOf(instance);
  const numeric = own.filter(({ kind, name }) => kind === 'number' && name !== dates?.name);
  const measures = [...MEASURES, ...numeric.map(({ name }) => name)].filter((measure) =>
    fits({ rules: [{ kind: 'limit', name: measure, measure }] }),
  );
  const unique = (column: Column, at: number, all: Column[]) =>
    all.findIndex(({ name }) => name === column.name) === at;
  return {
    rules: instance.rules,
    builtIn: builtInRules(instance),
    goal: instance.goal,
    goals: measures.filter((goal) => fits({ goal })),
    measures,
    /** What a rule can filter by. */
    attributes: [...always, ...own, ...amounts].filter(unique),
    /** What it can make groups of. */
    groupings: [...always, ...own].filter(unique).map(({ name }) => name),
    /** The calendar periods that its dates allow, spelt so that no column is taken for one. */
    periods: PERIODS.filter((period) => dates && (dates.kind === 'date' || period === 'day')).map(
      (period): string => (periodIn(instance, period) ? period : `calendar ${period}`),
    ),
    /** The columns that can give each group its own limit. */
    limitColumns: numeric.map(({ name }) => name),
    /** Whether the offers have dates, or day numbers. */
    dates: dates?.kind ?? null,
    products: instance.forced.map((_, product) => productLabel(instance, product)),
    hasProductNames: instance.productNames !== null,
  };
}

export type RuleChoices = ReturnType<typeof describeRuleChoices>;

export interface AttributeValues {
  /** Some of those that contain the search, an exact match first. */
  readonly values: string[];
  readonly hasMore: boolean;
  /** Of a column of numbers or dates. */
  readonly range: readonly [least: string, most: string] | null;
}

/** It keeps only what it lists, so a column of a million distinct values costs one pass at most. */
export function findValues(instance: Instance, name: string, search: string): AttributeValues {
  const attribute = requireAttribute(instance, name, 'where');
  const wanted = search.trim().toLowerCase();
  const found = new Set<string>();
  let exact: string | undefined;
  const consider: Consider = (value) => {
    const lowered = value.toLowerCase();
    if (lowered === wanted) exact = value;
    else if (found.size <= MOST_VALUES_LISTED && lowered.includes(wanted)) found.add(value);
    return found.size <= MOST_VALUES_LISTED || (wanted !== '' && exact === undefined);
  };
  let range: AttributeValues['range'] = null;
  if (attribute.kind === 'text') visitTexts(attribute, consider);
  else range = visitNumbers(instance, attribute, Number(wanted || NaN), consider);
  const values = [...(exact ? [exact] : []), ...found];
  const hasMore = values.length > MOST_VALUES_LISTED;
  return { values: values.slice(0, MOST_VALUES_LISTED), hasMore, range };
}

/** Answers whether it wants more. */
type Consider = (value: string) => boolean;

function visitTexts(attribute: TextAttribute, consider: Consider): void {
  const { bytes, starts } = attribute.texts;
  if (starts.length <= FEW_CELLS) {
    [...categoriesOf(attribute).labels].sort(naturalOrder).every(consider);
    return;
  }
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 1; at < starts.length; at++) {
    const cell = text.toString('utf8', starts[at - 1], starts[at]);
    const values = attribute.name === CLIENT ? [cell] : cell.split(';');
    if (!values.every((value) => value.trim() === '' || consider(value.trim()))) return;
  }
}

function visitNumbers(
  { eligible }: Instance,
  { numbers, of, kind }: NumberAttribute,
  sought: number,
  consider: Consider,
): AttributeValues['range'] {
  const distinct = new Set<number>();
  let [least, most] = [Infinity, -Infinity];
  for (let row = 0; row < numbers.length; row++) {
    const number = numbers[row];
    if (Number.isNaN(number) || (of === 'offer' && !eligible[row])) continue;
    if (number < least) least = number;
    if (number > most) most = number;
    if (distinct.size < FEW_CELLS || number === sought) distinct.add(number);
  }
  const textOf = kind === 'date' ? dateText : String;
  [...Float64Array.from(distinct).sort()].every((number) => consider(textOf(number)));
  return least <= most ? [textOf(least), textOf(most)] : null;
}
