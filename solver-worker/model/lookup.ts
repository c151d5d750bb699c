// Finds the attributes and measures that rules name, and suggests the nearest for one misspelt.
import { closest } from 'fastest-levenshtein';
import {
  CLIENT,
  DATE,
  numberAttribute,
  PRODUCT,
  type Attribute,
  type NumberAttribute,
} from './attribute';
import { NO_CONTACT_LIMIT, productLabel, type Instance } from './instance';
import { MEASURES, RuleError, STANDARD_MEASURES, type MeasureName } from './rule';
import { packTexts } from './text-column';

export const BUDGET_COLUMN = 'Budget';
export const MIN_OFFERS_COLUMN = 'Minimum offers';
export const CONTACT_LIMIT_COLUMN = 'Contact limit';

const MOST_NAMES_COMPARED = 5000;

/** Equal for names that differ only in case, accents, spacing and punctuation. */
export const nameKey = (name: string) =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '') || name;

/** A sentence that suggests the nearest of the names, if there is any. */
export function suggestion(name: string, names: readonly string[]): string {
  const some = names.slice(0, MOST_NAMES_COMPARED);
  const lowered = some.map((each) => each.toLowerCase());
  if (some.length === 0) return '';
  return ` Did you mean "${some[lowered.indexOf(closest(name.toLowerCase(), lowered))]}"?`;
}

const counting = (length: number) => new Int32Array(length).map((_, row) => row);
const numbers = (name: string, of: Attribute['of'], values: Float64Array): NumberAttribute => ({
  name,
  of,
  kind: 'number',
  numbers: values,
});

/** The instance's own fields as attributes, each with the names that it goes by. */
const FIELDS: [names: string[], make: (instance: Instance) => Attribute][] = [
  [
    [PRODUCT, 'Products', 'Product name', 'Offer'],
    (instance) => {
      const texts = packTexts(instance.forced.map((_, j) => productLabel(instance, j)));
      return {
        name: PRODUCT,
        of: 'product',
        kind: 'text',
        codes: counting(instance.products),
        texts,
      };
    },
  ],
  [
    [CLIENT, 'Clients', 'Client ID', 'Customer', 'Customers', 'Customer ID'],
    ({ clients, clientIds: texts }) =>
      texts
        ? { name: CLIENT, of: 'client', kind: 'text', codes: counting(clients), texts }
        : numberAttribute(
            CLIENT,
            'client',
            counting(clients).map((client) => client + 1),
          ),
  ],
  [['Cost', 'Spend'], ({ cost }) => numbers('Cost', 'offer', cost)],
  [['Return', 'Expected return'], ({ returns }) => numbers('Return', 'offer', returns)],
  [
    ['Profit', 'Expected profit'],
    ({ cost, returns }) =>
      numbers(
        'Profit',
        'offer',
        returns.map((value, o) => value - cost[o]),
      ),
  ],
  [
    [BUDGET_COLUMN],
    ({ budget }) =>
      numbers(
        BUDGET_COLUMN,
        'product',
        budget.map((most) => (most < Infinity ? most : NaN)),
      ),
  ],
  [
    [MIN_OFFERS_COLUMN],
    ({ minOffers }) => numberAttribute(MIN_OFFERS_COLUMN, 'product', minOffers),
  ],
  [
    [CONTACT_LIMIT_COLUMN],
    ({ contactLimit }) => {
      const attribute = numberAttribute(CONTACT_LIMIT_COLUMN, 'client', contactLimit);
      contactLimit.forEach((most, client) => {
        if (most === NO_CONTACT_LIMIT) attribute.numbers[client] = NaN;
      });
      return attribute;
    },
  ],
];

const madeFields = new WeakMap<Instance, Map<string, Attribute>>();

/** One of the instance's own fields, even if a column of the user's has the same name. */
export function fieldNamed(instance: Instance, name: string): Attribute | undefined {
  const key = nameKey(name);
  const field = FIELDS.find(([names]) => names.some((each) => nameKey(each) === key));
  if (!field) return undefined;
  const [[ownName], make] = field;
  const made = madeFields.get(instance) ?? new Map<string, Attribute>();
  if (!made.has(ownName)) madeFields.set(instance, made.set(ownName, make(instance)));
  return made.get(ownName);
}

export function findAmong(attributes: readonly Attribute[], name: string): Attribute | undefined {
  const key = nameKey(name);
  return (
    attributes.find((attribute) => attribute.name === name) ??
    attributes.find((attribute) => nameKey(attribute.name) === key) ??
    attributes.find(({ aliases }) => aliases?.some((alias) => nameKey(alias) === key))
  );
}

export function attributeNamed(instance: Instance, name: string): Attribute | undefined {
  return findAmong(instance.attributes, name) ?? fieldNamed(instance, name);
}

export function requireAttribute(
  instance: Instance,
  name: string,
  field: RuleError['field'],
  otherNames: readonly string[] = [],
): Attribute {
  const attribute = attributeNamed(instance, name);
  if (attribute) return attribute;
  const names = [...instance.attributes.map((each) => each.name), PRODUCT, CLIENT, ...otherNames];
  throw new RuleError(`there is no attribute "${name}".${suggestion(name, names)}`, field);
}

/** The offers' dates, if they have any. */
export function datesOf({ attributes }: Instance): NumberAttribute | undefined {
  const dates = findAmong(attributes, DATE);
  return dates?.kind === 'text' ? undefined : dates;
}

/** What an offer adds to a measure: the sum of its parts. A blank adds nothing. */
export type Measure = readonly {
  /** Null counts 1 for each offer. */
  readonly attribute: NumberAttribute | null;
  readonly factor: number;
  readonly oncePerClient?: true;
}[];

/** Which of `MEASURES` a name stands for. A numeric column of the user's wins over a synonym. */
export function standardMeasure(
  instance: Pick<Instance, 'attributes'>,
  name: string,
): MeasureName | undefined {
  const key = nameKey(name);
  const own = findAmong(instance.attributes, name)?.kind === 'number';
  return MEASURES.find(
    (measure) =>
      // `clients` became a measure after columns of that name were in use.
      (measure === key && measure !== 'clients') ||
      (!own && STANDARD_MEASURES[measure].synonyms.some((each) => nameKey(each) === key)),
  );
}

export function measureNamed(instance: Instance, name: string): Measure {
  const refuse = (cause: string) => new RuleError(cause, 'measure');
  const standard = standardMeasure(instance, name);
  if (standard === 'clients') return [{ attribute: null, factor: 1, oncePerClient: true }];
  if (standard) {
    return STANDARD_MEASURES[standard].parts.map(([column, factor]) => {
      const attribute =
        column === null
          ? null
          : (fieldNamed(instance, column) ?? findAmong(instance.attributes, column));
      if (attribute === null || attribute?.kind === 'number') return { attribute, factor };
      throw refuse(`"${name}" needs a ${column} column, but the offers have none.`);
    });
  }

  const attribute = findAmong(instance.attributes, name);
  if (attribute?.kind === 'number') return [{ attribute, factor: 1 }];
  if (attribute)
    throw refuse(`"${attribute.name}" cannot be summed: it is not a column of numbers.`);
  const numeric = instance.attributes.filter(({ kind }) => kind === 'number');
  const names = [...MEASURES, ...numeric.map((each) => each.name)];
  throw refuse(`there is no measure "${name}".${suggestion(name, names)}`);
}
