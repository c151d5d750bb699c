// Every rule of a campaign as a record, those that the instance's own fields state included.
import { CLIENT, PRODUCT } from './attribute';
import { NO_CONTACT_LIMIT, productLabel, type CannibalPair, type Instance } from './instance';
import { BUDGET_COLUMN, CONTACT_LIMIT_COLUMN, MIN_OFFERS_COLUMN } from './lookup';
import type { LimitRule, Rule } from './rule';

export type BuiltInRule =
  | (LimitRule & { readonly builtIn: 'budget' | 'minimum' })
  | (LimitRule & {
      readonly builtIn: 'contact-limit';
      /** The lowest and the highest limit. The highest is null if some client has none. */
      readonly range: readonly [number, number | null];
    })
  | {
      readonly kind: 'hurdle';
      readonly builtIn: 'hurdle';
      readonly name: string;
      readonly rate: number;
    }
  | {
      readonly kind: 'pair';
      readonly builtIn: 'cannibal-pair';
      readonly name: string;
      readonly products: CannibalPair;
    };

export type RuleRecord = BuiltInRule | (Rule & { readonly builtIn?: undefined });

/** The campaign's own rules that are switched on, and then the built-in ones that it uses. */
export function rulesOf(instance: Instance): RuleRecord[] {
  return [...instance.rules.filter((rule) => !rule.off), ...builtInRules(instance)];
}

export function builtInRules(instance: Instance): BuiltInRule[] {
  const { budget, minOffers, contactLimit, hurdle, pairs } = instance;
  const rules: BuiltInRule[] = [];
  const limit = (name: string, measure: string, per: string) =>
    ({ kind: 'limit', name, measure, per: [per] }) as const;
  if (budget.some(Number.isFinite)) {
    rules.push({
      ...limit('Product budgets', 'spend', PRODUCT),
      builtIn: 'budget',
      max: BUDGET_COLUMN,
    });
  }
  if (minOffers.some((least) => least > 0)) {
    const rule = limit('Minimum quantities', 'offers', PRODUCT);
    rules.push({ ...rule, builtIn: 'minimum', min: MIN_OFFERS_COLUMN, ifOpen: true });
  }
  if (contactLimit.some((most) => most !== NO_CONTACT_LIMIT)) {
    const rule = limit('Contact limits', 'offers', CLIENT);
    rules.push({
      ...rule,
      builtIn: 'contact-limit',
      max: CONTACT_LIMIT_COLUMN,
      range: rangeOf(contactLimit),
    });
  }
  if (hurdle !== null) {
    rules.push({ kind: 'hurdle', builtIn: 'hurdle', name: 'Hurdle rate', rate: hurdle });
  }
  for (const products of pairs) {
    const name = products.map((product) => productLabel(instance, product)).join(' or ');
    rules.push({ kind: 'pair', builtIn: 'cannibal-pair', name, products });
  }
  return rules;
}

function rangeOf(limits: Int32Array): [number, number | null] {
  let [least, most] = [NO_CONTACT_LIMIT, 0];
  for (let client = 0; client < limits.length; client++) {
    least = Math.min(least, limits[client]);
    most = Math.max(most, limits[client]);
  }
  return [least, most === NO_CONTACT_LIMIT ? null : most];
}
