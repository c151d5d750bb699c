// The groups of a rule's `Per`: one for each value, or combination of values, that occurs.
import { distance } from 'fastest-levenshtein';
import { BLANK, CLIENT, rowOf, type Attribute } from './attribute';
import { PERIODS } from './calendar';
import { categoriesOf, valueKey, type Categories } from './categories';
import { clientLabel, type Instance } from './instance';
import { requireAttribute } from './lookup';
import { forEachOffer, offerCount } from './offers';
import { periodAttribute, periodIn, type PeriodAttribute } from './periods';
import { MOST_GROUPS, RuleError } from './rule';
import { pastCells } from './selection';

interface Axis {
  readonly attribute: Attribute;
  /** Null for the client itself, whose ID need not be read. */
  readonly categories: Categories | null;
  readonly size: number;
}

const FEW_COMBINATIONS = 100_000;

export const isPeriod = (attribute: Attribute): attribute is PeriodAttribute =>
  'labelOfDay' in attribute;

/** The attribute or the calendar period that a name in `Per` stands for. */
export function groupedBy(instance: Instance, name: string): Attribute {
  const period = periodIn(instance, name);
  const misspelt = PERIODS.filter((each) => distance(each, name.toLowerCase()) <= 2);
  return period
    ? periodAttribute(instance, period)
    : requireAttribute(instance, name, 'per', misspelt);
}

export class Grouping {
  /** Groups are numbered below this. Not every number need occur. */
  readonly count: number;
  readonly attributes: readonly Attribute[];
  /** Those of its attributes that are calendar periods. */
  readonly periods: readonly PeriodAttribute[];
  readonly isPerClient: boolean;
  /** What `find` or `findPast` found last: one group, none if blank, several for `a; b`. */
  readonly found: number[] = [];
  private readonly axes: readonly Axis[];
  /** Numbers the combinations that occur, where there could be too many. */
  private numbers: Map<number, number> | null = null;
  private readonly combinations: number[] = [];
  private pastValues?: ((contact: number) => number[])[];

  constructor(
    private readonly instance: Instance,
    per: readonly (string | Attribute)[] = [],
  ) {
    this.attributes = [
      ...new Set(per.map((each) => (typeof each === 'string' ? groupedBy(instance, each) : each))),
    ];
    this.periods = this.attributes.filter(isPeriod);
    this.axes = this.attributes.map((attribute) => {
      const categories = attribute.name === CLIENT ? null : categoriesOf(attribute);
      return { attribute, categories, size: categories?.labels.length ?? instance.clients };
    });
    this.isPerClient = this.axes.some(({ categories }) => !categories);
    this.count = this.axes.reduce((count, { size }) => count * size, 1);
    const most = Math.min(Math.max(offerCount(instance), FEW_COMBINATIONS), MOST_GROUPS);
    if (this.count > most) this.count = this.numberCombinations();
  }

  /** Puts the offer's groups in `found`, and says how many they are. */
  find(offer: number, client: number, product: number): number {
    const { axes, found } = this;
    let count = 1;
    found[0] = 0;
    for (let at = 0; at < axes.length; at++) {
      const { attribute, categories, size } = axes[at];
      if (!categories) {
        for (let each = 0; each < count; each++) found[each] = found[each] * size + client;
        continue;
      }
      const code = categories.codes[rowOf(attribute, offer, client, product)];
      if (code === BLANK) return 0;
      const { starts, values } = categories;
      count = this.combine(count, size, values, starts[code], starts[code + 1]);
    }
    return this.numbers ? this.renumber(count, this.numbers) : count;
  }

  findPast(contact: number): number {
    this.pastValues ??= this.axes.map((axis) => this.readPast(axis));
    let count = 1;
    this.found[0] = 0;
    for (const [at, valuesOf] of this.pastValues.entries()) {
      const values = valuesOf(contact);
      count = this.combine(count, this.axes[at].size, values, 0, values.length);
    }
    return this.numbers ? this.renumber(count, this.numbers) : count;
  }

  /** Null for the whole campaign. */
  label(group: number): string | null {
    if (this.axes.length === 0) return null;
    let rest = this.numbers ? this.combinations[group] : group;
    const labels = [...this.axes].reverse().map(({ categories, size }) => {
      const value = rest % size;
      rest = (rest - value) / size;
      return categories ? categories.labels[value] : clientLabel(this.instance, value);
    });
    return labels.reverse().join(', ');
  }

  private combine(
    count: number,
    size: number,
    values: ArrayLike<number>,
    from: number,
    to: number,
  ) {
    const { found } = this;
    for (let at = to - 1; at >= from; at--) {
      const shift = (at - from) * count;
      for (let each = 0; each < count; each++)
        found[shift + each] = found[each] * size + values[at];
    }
    return count * (to - from);
  }

  private renumber(count: number, numbers: Map<number, number>): number {
    let kept = 0;
    for (let each = 0; each < count; each++) {
      const group = numbers.get(this.found[each]);
      if (group !== undefined) this.found[kept++] = group;
    }
    return kept;
  }

  private numberCombinations(): number {
    const refuse = () =>
      new RuleError(`it makes more than ${MOST_GROUPS.toLocaleString('en')} groups.`, 'per');
    if (this.count > Number.MAX_SAFE_INTEGER) throw refuse();
    const numbers = new Map<number, number>();
    forEachOffer(this.instance, this.instance.eligible, (offer, client, product) => {
      for (let each = 0, count = this.find(offer, client, product); each < count; each++) {
        const combination = this.found[each];
        if (numbers.has(combination)) continue;
        if (numbers.size === MOST_GROUPS) throw refuse();
        numbers.set(combination, this.combinations.push(combination) - 1);
      }
    });
    this.numbers = numbers;
    return numbers.size;
  }

  private readPast({ attribute, categories }: Axis): (contact: number) => number[] {
    const past = pastCells(this.instance, attribute);
    if (!categories) return (contact) => [past.rowOf(contact)];
    if (isPeriod(attribute)) {
      return (contact) => {
        const value = categories.byKey.get(
          attribute.labelOfDay(this.instance.history?.day[contact] ?? NaN),
        );
        return value === undefined ? [] : [value];
      };
    }
    const valuesAt = ({ codes, starts, values }: Categories, row: number) =>
      row < 0 || codes[row] === BLANK
        ? []
        : [...values.subarray(starts[codes[row]], starts[codes[row] + 1])];
    const own = past.own && categoriesOf(past.own);
    const translated = own?.labels.map((label) => categories.byKey.get(valueKey(label))) ?? [];
    return (contact) =>
      own && past.hasOwn(contact)
        ? valuesAt(own, contact).flatMap((value) => translated[value] ?? [])
        : valuesAt(categories, past.rowOf(contact));
  }
}
