// All that can rule a plan out, in pieces that can be switched off one by one.
import { numberAttribute, PRODUCT } from '../../model/attribute';
import { excessOver } from '../../model/check-report';
import type { CheckReport } from '../../model/checker';
import { NO_CONTACT_LIMIT, productLabel, type Forcing, type Instance } from '../../model/instance';
import { isBinding, type LimitRule } from '../../model/rule';
import { rulesOf, type RuleRecord } from '../../model/rule-records';
import { ruleSentenceWith } from '../../model/rule-sentence';
import { withContactLimits } from '../../model/scenario-rules';
import { counted, percent, stated } from '../words';

type ProductKind = 'forced-in' | 'forced-out' | 'budget' | 'minimum';

export type Constraint =
  | { readonly kind: 'rule'; readonly rule: RuleRecord }
  | { readonly kind: ProductKind; readonly product: number };

/** Demands come first, and intricate rules last: the search lets go of the last ones first. */
export function constraintsOf(instance: Instance): Constraint[] {
  const ofProducts = (kind: ProductKind, applies: (product: number) => boolean) =>
    instance.forced.flatMap((_, product) => (applies(product) ? [{ kind, product }] : []));
  const pairsSeen = new Set<string>();
  const isWhole = (rule: RuleRecord) => {
    if (rule.kind === 'pair') {
      const key = [...rule.products].sort().join();
      return !pairsSeen.has(key) && !!pairsSeen.add(key);
    }
    if (rule.builtIn) return rule.builtIn !== 'budget' && rule.builtIn !== 'minimum';
    return isBinding(rule) && (rule.kind !== 'limit' || rule.penalty === undefined);
  };
  const rules = rulesOf(instance)
    .filter(isWhole)
    .map((rule) => ({ kind: 'rule', rule }) as const);
  const limits = rules.filter(({ rule }) => !rule.builtIn && rule.kind === 'limit');
  return [
    ...ofProducts('forced-in', (product) => instance.forced[product] === 'open'),
    ...limits.filter(({ rule }) => 'min' in rule && rule.min !== undefined),
    ...limits.filter(({ rule }) => !('min' in rule) || rule.min === undefined),
    ...ofProducts('minimum', (product) => instance.minOffers[product] > 0),
    ...ofProducts('budget', (product) => instance.budget[product] < Infinity),
    ...rules.filter(({ rule }) => rule.builtIn),
    ...rules.filter(({ rule }) => !rule.builtIn && rule.kind !== 'limit'),
    ...ofProducts('forced-out', (product) => instance.forced[product] === 'closed'),
  ];
}

/** The campaign with every other constraint lifted, and without its soft rules. */
export function under(instance: Instance, kept: readonly Constraint[]): Instance {
  const rules = kept.flatMap((each) => (each.kind === 'rule' ? [each.rule] : []));
  const has = (builtIn: RuleRecord['builtIn']) => rules.some((rule) => rule.builtIn === builtIn);
  const [forcedIn, forcedOut, budgets, minimums] = (
    ['forced-in', 'forced-out', 'budget', 'minimum'] as const
  ).map((kind) => new Set(kept.flatMap((each) => (each.kind === kind ? [each.product] : []))));
  return {
    ...(has('contact-limit') ? instance : withContactLimits(instance, () => NO_CONTACT_LIMIT)),
    rules: rules.flatMap((rule) => (rule.builtIn ? [] : [rule])),
    pairs: rules.flatMap((rule) => (rule.kind === 'pair' ? [rule.products] : [])),
    hurdle: has('hurdle') ? instance.hurdle : null,
    budget: instance.budget.map((most, product) => (budgets.has(product) ? most : Infinity)),
    minOffers: instance.minOffers.map((least, product) => (minimums.has(product) ? least : 0)),
    forced: instance.forced.map((_, j): Forcing =>
      forcedIn.has(j) ? 'open' : forcedOut.has(j) ? 'closed' : 'free',
    ),
  };
}

/** The constraints that a plan breaks, by the checker's report of it on `instance`. */
export function brokenIn(
  instance: Instance,
  report: CheckReport,
  constraints: readonly Constraint[],
): Constraint[] {
  const key = ({ builtIn, name }: RuleRecord) => `${builtIn} ${name}`;
  const missed = new Set(
    rulesOf(instance).flatMap((rule, at) => (report.rules[at].groupsMissed > 0 ? [key(rule)] : [])),
  );
  return constraints.filter((constraint) => {
    if (constraint.kind === 'rule') return missed.has(key(constraint.rule));
    const { kind, product } = constraint;
    const { open, offers, spend } = report.products[product];
    if (kind === 'budget') return excessOver(spend, instance.budget[product]) > 0;
    if (kind === 'minimum') return open && offers < instance.minOffers[product];
    return open === (kind === 'forced-out');
  });
}

/**
 * `campaign` with a constraint of `instance` stated as a limit of its own, which can then be made
 * soft or kept to some groups. Null for one that no limit states.
 */
export function restated(
  instance: Instance,
  constraint: Constraint,
  campaign: Instance,
): { campaign: Instance; rule: LimitRule } | null {
  const { name } = describe(instance, constraint);
  const column = `${name}, restated`;
  const withColumn = (of: 'client' | 'product', limits: Float64Array) => ({
    ...campaign,
    attributes: [...campaign.attributes, numberAttribute(column, of, limits)],
  });
  if (constraint.kind === 'rule') {
    const { rule } = constraint;
    if (rule.kind !== 'limit') return null;
    if (!rule.builtIn) return { campaign, rule };
    const limits = Float64Array.from(instance.contactLimit).map((most) =>
      most === NO_CONTACT_LIMIT ? NaN : most,
    );
    return {
      campaign: withColumn('client', limits),
      rule: { kind: 'limit', name: column, measure: rule.measure, per: rule.per, max: column },
    };
  }
  const { kind, product } = constraint;
  if (kind !== 'budget' && kind !== 'minimum') return null;
  const limits = new Float64Array(instance.products).fill(NaN);
  limits[product] = (kind === 'budget' ? instance.budget : instance.minOffers)[product];
  const figure =
    kind === 'budget'
      ? { measure: 'spend', max: column }
      : { measure: 'offers', min: column, ifOpen: true };
  return {
    campaign: withColumn('product', limits),
    rule: { kind: 'limit', name: column, per: [PRODUCT], ...figure },
  };
}

/** Its name for a list, what it says, and how a sentence refers to it. */
export function describe(instance: Instance, constraint: Constraint) {
  if (constraint.kind === 'rule') {
    const { rule } = constraint;
    return { name: rule.name, sentence: ruleSentenceWith(stated, rule), phrase: phraseFor(rule) };
  }
  const { kind, product } = constraint;
  const label = productLabel(instance, product);
  const words = (name: string, sentence: string, phrase: string) => ({ name, sentence, phrase });
  switch (kind) {
    case 'forced-in':
      return words(`${label} forced in`, `${label} must open.`, `forcing in ${label}`);
    case 'forced-out':
      return words(`${label} forced out`, `${label} must stay closed.`, `keeping ${label} out`);
    case 'budget':
      return words(
        `Budget of ${label}`,
        `${label} spends at most ${stated(instance.budget[product])}.`,
        `the budget of ${label}`,
      );
    case 'minimum':
      return words(
        `Minimum offers of ${label}`,
        `If it opens, ${label} makes at least ${counted(instance.minOffers[product], 'offer')}.`,
        `the minimum of ${label}`,
      );
  }
}

function phraseFor(rule: RuleRecord): string {
  if (rule.kind === 'hurdle') return `the hurdle rate of ${percent(rule.rate)}`;
  if (rule.kind === 'pair') return `the cannibal pair ${rule.name}`;
  return rule.builtIn ? `the clients’ ${rule.name.toLowerCase()}` : `the rule “${rule.name}”`;
}
