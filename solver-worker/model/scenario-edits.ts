// Scenarios that the app makes up from another. They need no campaign, so the window can make them.
import type { RuleRecord } from './rule-records';
import type { ProductRef, Scenario } from './scenario';
import type { LimitMove } from './scenario-rules';

type ProductChange = NonNullable<Scenario['products']>[number];

/** A limit becomes `(to ?? limit) × scale + plus`. Shares and the hurdle rate are fractions. */
export type LimitChange = Omit<LimitMove, 'rule'>;

/** False for conflicts, pairs and figures that are only reported. */
export function hasLimit(rule: RuleRecord): boolean {
  if (rule.kind !== 'limit') return rule.kind === 'hurdle';
  return rule.min !== undefined || rule.max !== undefined;
}

/**
 * The scenario `name`: `base` with one limit moved, in every group. `rule` is one of `rulesOf` the
 * campaign under `base`. Without a side, both bounds move, but `to` sets only the top of a range.
 */
export function withLimit(
  base: Scenario | null,
  name: string,
  rule: RuleRecord,
  change: LimitChange,
): Scenario {
  const isRange =
    rule.kind === 'limit' && rule.min !== undefined && rule.min !== (rule.max ?? rule.min);
  const side = change.side ?? (isRange && change.to !== undefined ? 'max' : undefined);
  const move = { rule: rule.name, ...change, ...(side && { side }) };
  return { ...base, name, limits: [...(base?.limits ?? []), move] };
}

export function withoutRule(base: Scenario | null, name: string, rule: RuleRecord): Scenario {
  const { limits, switchOff = [], ...rest } = base ?? { name };
  const others = limits?.filter((move) => move.rule !== rule.name) ?? [];
  return {
    ...rest,
    name,
    switchOff: [...new Set([...switchOff, rule.name])],
    ...(others.length > 0 && { limits: others }),
  };
}

/** The scenario `name`: `base` with one more change to a product. */
export function withProduct(
  base: Scenario | null,
  name: string,
  product: ProductRef,
  change: Omit<ProductChange, 'product'>,
): Scenario {
  const changes = base?.products ?? [];
  const own = changes.filter((each) => each.product === product);
  const others = changes.filter((each) => each.product !== product);
  return { ...base, name, products: [...others, Object.assign({ product }, ...own, change)] };
}

/** `whatIf` applied after `base`. Its rules replace those of the same name, and its settings win. */
export function onTopOf(base: Scenario | null, whatIf: Scenario): Scenario {
  if (!base) return whatIf;
  const isKept = (name: string) =>
    !whatIf.rules?.some((it) => it.name.toLowerCase() === name.toLowerCase());
  return {
    ...base,
    ...whatIf,
    products: [...(base.products ?? []), ...(whatIf.products ?? [])],
    channels: [...(base.channels ?? []), ...(whatIf.channels ?? [])],
    rules: [...(base.rules ?? []).filter(({ name }) => isKept(name)), ...(whatIf.rules ?? [])],
    switchOff: [...(base.switchOff ?? []).filter(isKept), ...(whatIf.switchOff ?? [])],
    limits: [...(base.limits ?? []).filter(({ rule }) => isKept(rule)), ...(whatIf.limits ?? [])],
  };
}
