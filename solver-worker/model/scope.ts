// What a rule's names refer to in one campaign. The checker and the row generator both start here,
// and each then works out by itself what the rule demands.
import { isBlank, type NumberAttribute } from './attribute';
import { UserError } from './errors';
import { requireValidGoal } from './goal';
import { groupLimits, requireSoundLimits, type GroupLimits } from './group-limits';
import { Grouping } from './grouping';
import { clientLabel, productLabel, type Instance } from './instance';
import { measureNamed, standardMeasure, type Measure } from './lookup';
import { countsClients, measureOf, OFFER_COUNT } from './measure';
import { forEachOffer } from './offers';
import { Parties } from './parties';
import { MOST_RULES, RuleError, type LimitRule, type Rule, type SequenceRule } from './rule';
import { requireDates, spanOf, spanTests, windowOf, type Window } from './rule-dates';
import { select, type Selection, type Test } from './selection';

/** What an average, a share or a ratio divides by. */
export interface Divisor {
  readonly measure: Measure;
  /** The chosen offers that it sums: the rule's own, all of the group's, or all of the plan's. */
  readonly among: 'matching' | 'group' | 'plan';
}

export interface LimitScope {
  readonly selection: Selection;
  readonly grouping: Grouping;
  readonly measure: Measure;
  /** Null for a plain sum. */
  readonly divisor: Divisor | null;
  /** For a limit on open products: those that it counts. */
  readonly products: readonly number[] | null;
  readonly min: GroupLimits;
  readonly max: GroupLimits;
  readonly window: Window | null;
  /** Past contacts count in the plain sums of windows and of calendar periods. */
  readonly countsHistory: boolean;
}

export interface SequenceScope {
  readonly first: Selection;
  readonly then: Selection;
  /** Null where the days between them do not matter. */
  readonly dates: NumberAttribute | null;
  /** Null where the rule has no `Per`, and so is about one client at any time. */
  readonly parties: Parties | null;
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
    const span = spanOf(instance, rule);
    const implied = [...spanTests(instance, span), ...blankTests(rule, measure)];
    const selection = select(instance, rule.where, implied);
    const grouping = new Grouping(instance, rule.per);
    const hasPeriod = grouping.periods.length > 0;
    if (hasPeriod) requireDates(instance, [selection], 'per');
    const [min, max] = (['min', 'max'] as const).map((side) =>
      groupLimits(instance, rule, side, selection, grouping),
    );
    requireSoundLimits(rule, grouping, min, max);
    const products = countedProducts(instance, rule, selection);
    const divisor = divisorOf(instance, rule, measure, selection);
    const window = windowOf(instance, rule, selection, span);
    const countsHistory = !divisor && (hasPeriod || window !== null);
    return { selection, grouping, measure, divisor, products, min, max, window, countsHistory };
  });
}

export function sequenceScope(instance: Instance, rule: SequenceRule): SequenceScope {
  return remember(instance, rule, () => {
    const [first, then] = [select(instance, rule.first), select(instance, rule.then)];
    const parties = rule.per?.length ? new Parties(instance, rule.per) : null;
    if (parties?.hasPeriod) requireDates(instance, [first, then], 'per');
    const dates =
      rule.daysApart === undefined ? null : requireDates(instance, [first, then], 'daysApart');
    return { first, then, dates, parties };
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

/** An average passes over blanks. */
function blankTests(rule: LimitRule, measure: Measure): Test[] {
  const attribute = measure[0]?.attribute;
  if (rule.form !== 'average' || !attribute?.numbers.some(Number.isNaN)) return [];
  return [{ attribute, passes: (row) => !isBlank(attribute, row), passesPast: () => false }];
}

function divisorOf(
  instance: Instance,
  { form, over }: LimitRule,
  measure: Measure,
  selection: Selection,
): Divisor | null {
  const refuse = (cause: string) => new RuleError(cause, 'measure');
  if ((form === 'ratio') !== (over !== undefined))
    throw refuse('a ratio names two measures, as in "spend / responses".');
  if (form === 'share') return { measure, among: 'plan' };
  if (form === 'group-share') return { measure, among: 'group' };
  if (form === 'average') {
    if (!countsClients(measure)) return { measure: OFFER_COUNT, among: 'matching' };
    throw refuse(
      'clients have no average. For the offers that each gets, write "offers / clients".',
    );
  }
  if (over === undefined) return null;

  const divisor = measureNamed(instance, over);
  if (divisor.length === 0) throw refuse(`a ratio cannot divide by ${over}.`);
  // Multiplying out by a negative sum would turn a Max into a Min.
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    const value = measureOf(divisor, offer, client, product);
    if (value >= 0 || !selection.has(offer, client, product)) return;
    const which = `${productLabel(instance, product)} to client ${clientLabel(instance, client)}`;
    throw refuse(
      `a ratio cannot divide by "${over}", which is negative (${Number(value.toPrecision(6))}) for ` +
        `the offer of ${which}. Divide by another measure, or filter such offers out.`,
    );
  });
  return { measure: divisor, among: 'matching' };
}
