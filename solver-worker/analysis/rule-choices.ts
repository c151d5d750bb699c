// What a campaign offers to someone who writes a rule: its measures, attributes and values.
import { CLIENT, PRODUCT, type Attribute } from '../model/attribute';
import { categoriesOf } from '../model/categories';
import { UserError } from '../model/errors';
import { productLabel, type Instance } from '../model/instance';
import { datesOf, requireAttribute } from '../model/lookup';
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
  /** Some of those that contain the search. None of a column of numbers. */
  readonly values: string[];
  readonly hasMore: boolean;
  /** Of a column of numbers or dates. */
  readonly range: { readonly least: number; readonly most: number } | null;
}

export function findValues(instance: Instance, name: string, search: string): AttributeValues {
  const attribute = requireAttribute(instance, name, 'where');
  if (attribute.kind !== 'text') {
    let [least, most] = [Infinity, -Infinity];
    attribute.numbers.forEach((number, row) => {
      if (attribute.of === 'offer' && !instance.eligible[row]) return;
      if (number < least) least = number;
      if (number > most) most = number;
    });
    return { values: [], hasMore: false, range: least <= most ? { least, most } : null };
  }
  const wanted = search.trim().toLowerCase();
  const { bytes, starts } = attribute.texts;
  const found = new Set<string>();
  let exact: string | undefined;
  const consider = (value: string) => {
    const lowered = value.toLowerCase();
    if (lowered === wanted) exact = value;
    else if (found.size <= MOST_VALUES_LISTED && lowered.includes(wanted)) found.add(value);
  };
  if (starts.length <= FEW_CELLS) {
    [...categoriesOf(attribute).labels].sort(naturalOrder).forEach(consider);
  } else {
    const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    // Without a search the first few do; with one, the exact match may stand last.
    for (let at = 1; at < starts.length && (wanted || found.size <= MOST_VALUES_LISTED); at++) {
      const cell = text.toString('utf8', starts[at - 1], starts[at]);
      if (attribute.name === CLIENT || !cell.includes(';')) consider(cell);
      else cell.split(';').forEach((part) => consider(part.trim()));
    }
  }
  const values = [...(exact ? [exact] : []), ...found];
  return {
    values: values.slice(0, MOST_VALUES_LISTED),
    hasMore: values.length > MOST_VALUES_LISTED,
    range: null,
  };
}
