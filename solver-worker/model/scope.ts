// What a rule's names refer to in one campaign. The checker and the row generator both start here,
// and each then works out by itself what the rule demands.
import { dayOfDate, isBlank, PRODUCT, rowOf, type NumberAttribute } from './attribute';
import { UserError } from './errors';
import { requireValidGoal } from './goal';
import { Grouping } from './grouping';
import { clientLabel, productLabel, type Instance } from './instance';
import {
  datesOf,
  fieldNamed,
  measureNamed,
  requireAttribute,
  standardMeasure,
  type Measure,
} from './lookup';
import { forEachOffer } from './offers';
import {
  LARGEST_AMOUNT,
  MOST_RULES,
  RuleError,
  type LimitRule,
  type Rule,
  type SequenceRule,
} from './rule';
import { pastCells, select, type Selection, type Test } from './selection';

/** A bound for each group; NaN where it has none. */
export type GroupLimits = number | Float64Array;

export const limitAt = (limits: GroupLimits, group: number) =>
  typeof limits === 'number' ? limits : limits[group];

export interface LimitScope {
  readonly selection: Selection;
  readonly grouping: Grouping;
  readonly measure: Measure;
  /** For a limit on open products: those that it counts. */
  readonly products: readonly number[] | null;
  readonly min: GroupLimits;
  readonly max: GroupLimits;
  /** Null unless the rule has a window. */
  readonly window: {
    readonly days: number;
    readonly dates: NumberAttribute;
    /** The campaign's first and last day, within the rule's own span. */
    readonly first: number;
    readonly last: number;
  } | null;
}

export interface SequenceScope {
  readonly first: Selection;
  readonly then: Selection;
  /** Null where the days between them do not matter. */
  readonly dates: NumberAttribute | null;
}

export function measureOf(
  measure: Measure,
  offer: number,
  client: number,
  product: number,
): number {
  let total = 0;
  for (let at = 0; at < measure.length; at++) {
    const { attribute, factor } = measure[at];
    total +=
      factor * (attribute ? attribute.numbers[rowOf(attribute, offer, client, product)] || 0 : 1);
  }
  return total;
}

/** What each past contact adds to a measure. It costs and earns nothing, and never adds room. */
export function pastMeasure(instance: Instance, measure: Measure): (contact: number) => number {
  const attribute = measure[0]?.attribute;
  if (!attribute) return () => 1;
  if (attribute.numbers === instance.cost || attribute.numbers === instance.returns) return () => 0;
  const { own, hasOwn, rowOf: rowOfContact } = pastCells(instance, attribute);
  return (contact) => {
    const isOwn = own && own.kind !== 'text' && hasOwn(contact);
    const value = isOwn ? own.numbers[contact] : attribute.numbers[rowOfContact(contact)];
    return value > 0 ? value : 0;
  };
}

const scopes = new WeakMap<Instance, WeakMap<Rule, LimitScope | SequenceScope>>();

function remember<Scope extends LimitScope | SequenceScope>(
  instance: Instance,
  rule: Rule,
  resolve: () => Scope,
): Scope {
  const known = scopes.get(instance) ?? new WeakMap();
  if (!known.has(rule)) scopes.set(instance, known.set(rule, resolve()));
  return known.get(rule) as Scope;
}

/** Throws a `RuleError` where the rule does not fit the campaign. */
export function limitScope(instance: Instance, rule: LimitRule): LimitScope {
  return remember(instance, rule, () => {
    const measure = measureNamed(instance, rule.measure);
    const span = { from: dayIn(instance, rule, 'from'), to: dayIn(instance, rule, 'to') };
    if (span.from > span.to) throw new RuleError('its From comes after its To.', 'from');
    const selection = select(instance, rule.where, impliedTests(instance, rule, measure, span));
    const grouping = new Grouping(instance, rule.per);
    const [min, max] = (['min', 'max'] as const).map((side) =>
      groupLimits(instance, rule, side, selection, grouping),
    );
    requireSoundLimits(rule, grouping, min, max);
    return {
      selection,
      grouping,
      measure,
      products: countedProducts(instance, rule, selection),
      min,
      max,
      window: windowOf(instance, rule, selection, span),
    };
  });
}

export function sequenceScope(instance: Instance, rule: SequenceRule): SequenceScope {
  return remember(instance, rule, () => {
    const [first, then] = [select(instance, rule.first), select(instance, rule.then)];
    if (rule.daysApart === undefined) return { first, then, dates: null };
    return { first, then, dates: requireDates(instance, [first, then], 'daysApart') };
  });
}

/** Throws a `RuleError` with the cause and the field at fault. */
export function requireValidRule(instance: Instance, rule: Rule): void {
  if (rule.kind === 'limit') limitScope(instance, rule);
  else sequenceScope(instance, rule);
}

/** Refuses a campaign whose goal or rules do not fit it, and names the rule. */
export function requireValidRules(instance: Instance): void {
  if (instance.rules.length > MOST_RULES) {
    const [count, most] = [instance.rules.length, MOST_RULES].map((n) => n.toLocaleString('en'));
    throw new UserError(`There are ${count} rules, and the limit is ${most}.`);
  }
  const at = (place: string, validate: () => void) => {
    try {
      validate();
    } catch (error) {
      throw error instanceof RuleError ? new UserError({ ...error.fault, place }) : error;
    }
  };
  at('The goal', () => requireValidGoal(instance));
  const names = new Set<string>();
  for (const rule of instance.rules) {
    if (names.has(rule.name)) throw new UserError(`Two rules are called "${rule.name}".`);
    names.add(rule.name);
    if (!rule.off) at(`Rule "${rule.name}"`, () => requireValidRule(instance, rule));
  }
}

function countedProducts(
  instance: Instance,
  rule: LimitRule,
  selection: Selection,
): number[] | null {
  if (standardMeasure(instance, rule.measure) !== 'open products') return null;
  const unfit = (['min', 'form', 'withinDays', 'from', 'to'] as const).find(
    (field) => rule[field] !== undefined,
  );
  if (
    unfit ||
    rule.per?.length ||
    selection.tests.some(({ attribute }) => attribute.of !== 'product')
  ) {
    const cause =
      'open products take only a Max for the whole campaign, and filters on the products.';
    throw new RuleError(cause, unfit ?? 'measure');
  }
  return [...instance.forced.keys()].filter((product) => selection.has(-1, -1, product));
}

interface Span {
  readonly from: number;
  readonly to: number;
}

function dayIn(instance: Instance, rule: LimitRule, end: 'from' | 'to'): number {
  const given = rule[end];
  if (given === undefined) return end === 'from' ? -Infinity : Infinity;
  const dates = requireDates(instance, [], end);
  if ((typeof given === 'string') !== (dates.kind === 'date')) {
    const own = dates.kind === 'date' ? 'a date' : 'a day number';
    throw new RuleError(`expected ${own}, as the offers have, but found ${given}.`, end);
  }
  const day = typeof given === 'string' ? dayOfDate(given) : given;
  if (Number.isNaN(day))
    throw new RuleError(`expected a date such as 2027-03-04, but found "${given}".`, end);
  return day;
}

/** The rule's span of dates, and an average's passing over blanks. */
function impliedTests(instance: Instance, rule: LimitRule, measure: Measure, span: Span): Test[] {
  const tests: Test[] = [];
  const dates = datesOf(instance);
  if (dates && (rule.from !== undefined || rule.to !== undefined)) {
    const isInside = (day = NaN) => day >= span.from && day <= span.to;
    tests.push({
      attribute: dates,
      passes: (row) => isInside(dates.numbers[row]),
      passesPast: (contact) => isInside(instance.history?.day[contact]),
    });
  }
  const attribute = measure[0]?.attribute;
  if (rule.form === 'average' && attribute?.numbers.some(Number.isNaN)) {
    tests.push({ attribute, passes: (row) => !isBlank(attribute, row), passesPast: () => false });
  }
  return tests;
}

function requireDates(instance: Instance, selections: Selection[], field: RuleError['field']) {
  const dates = datesOf(instance);
  if (!dates) {
    throw new RuleError(
      'it needs dates, but neither the products nor the offers have a Date column.',
      field,
    );
  }
  if (selections.length === 0 || !dates.numbers.includes(NaN)) return dates;
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    if (!isBlank(dates, rowOf(dates, offer, client, product))) return;
    if (!selections.some((selection) => selection.has(offer, client, product))) return;
    const which = `${productLabel(instance, product)} to client ${clientLabel(instance, client)}`;
    throw new RuleError(`it needs dates, but the offer of ${which} has none.`, field);
  });
  return dates;
}

function windowOf(instance: Instance, rule: LimitRule, selection: Selection, span: Span) {
  const days = rule.withinDays;
  if (days === undefined) return null;
  if (!Number.isInteger(days) || days < 1) {
    throw new RuleError(`a window is a whole number of days from 1, not ${days}.`, 'withinDays');
  }
  const dates = requireDates(instance, [selection], 'withinDays');
  let [first, last] = [Infinity, -Infinity];
  // Only a minimum asks where the campaign begins and ends.
  if (rule.min !== undefined) {
    forEachOffer(instance, instance.eligible, (offer, client, product) => {
      const day = dates.numbers[rowOf(dates, offer, client, product)];
      if (day < first) first = day;
      if (day > last) last = day;
    });
  }
  return { days, dates, first: Math.max(first, span.from), last: Math.min(last, span.to) };
}

function groupLimits(
  instance: Instance,
  rule: LimitRule,
  side: 'min' | 'max',
  selection: Selection,
  grouping: Grouping,
): GroupLimits {
  const given = rule[side];
  if (typeof given !== 'string') return given ?? NaN;
  const column =
    ('builtIn' in rule && fieldNamed(instance, given)) || requireAttribute(instance, given, side);
  if (column.kind !== 'number')
    throw new RuleError(`"${column.name}" is not a column of numbers.`, side);
  const [only, ...more] = grouping.attributes;
  const isOwnTable = more.length === 0 && only === fieldNamed(instance, column.of);
  if (column.of !== 'offer' && isOwnTable) return column.numbers;

  const limits = new Float64Array(grouping.count).fill(NaN);
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    const limit = column.numbers[rowOf(column, offer, client, product)];
    if (Number.isNaN(limit) || !selection.has(offer, client, product)) return;
    for (let at = grouping.find(offer, client, product) - 1; at >= 0; at--) {
      const group = grouping.found[at];
      if (!Number.isNaN(limits[group]) && limits[group] !== limit) {
        const whose = grouping.label(group) ?? 'the campaign';
        throw new RuleError(
          `"${column.name}" gives ${whose} two limits, ${limits[group]} and ${limit}.`,
          side,
        );
      }
      limits[group] = limit;
    }
  });
  return limits;
}

function requireSoundLimits(
  rule: LimitRule,
  grouping: Grouping,
  min: GroupLimits,
  max: GroupLimits,
) {
  for (const field of ['min', 'max', 'penalty'] as const) {
    if (Math.abs(Number(rule[field])) > LARGEST_AMOUNT)
      throw new RuleError(`no figure may be above ${LARGEST_AMOUNT.toLocaleString('en')}.`, field);
  }
  if ((rule.penalty ?? 0) < 0) throw new RuleError('a penalty cannot be negative.', 'penalty');
  const isPerProduct = grouping.attributes.length === 1 && grouping.attributes[0].name === PRODUCT;
  if (rule.ifOpen && (!isPerProduct || rule.form || rule.withinDays !== undefined)) {
    throw new RuleError('only a plain sum per product can depend on its being open.', 'ifOpen');
  }
  const isUniform = typeof min === 'number' && typeof max === 'number';
  for (let group = 0; group < (isUniform ? 1 : grouping.count); group++) {
    const [least, most] = [limitAt(min, group), limitAt(max, group)];
    if (least > most) {
      const whose = isUniform ? '' : ` for ${grouping.label(group) ?? 'the campaign'}`;
      throw new RuleError(`its Min of ${least} is above its Max of ${most}${whose}.`, 'min');
    }
    if (rule.form === 'share' && (least > 1 || most > 1)) {
      const [side, share] = least > 1 ? (['min', least] as const) : (['max', most] as const);
      throw new RuleError(
        `a share of ${share} is more than the whole. Write ${share}% if that is meant.`,
        side,
      );
    }
  }
}
