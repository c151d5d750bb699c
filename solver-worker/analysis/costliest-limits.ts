// The limits that hold a plan back. A unit of budget and an offer per household do not compare, so
// they are ranked by what 1% more room in each would gain.
import type { BindingLimit } from './binding-limits';
import type { PlanSummary } from './plan-summary';
import type { RuleFigures } from './rule-figures';

export interface CostlyLimit {
  readonly name: string;
  /** What easing it by 1% adds to the objective, at most. Null where the run cannot tell. */
  readonly worthPerPercent: number | null;
  /** Its place among the plan's standings, or else the product's own limit or the hurdle that it is. */
  readonly source: number | BindingLimit;
}

export function costliestLimits(
  { products, hurdle }: Pick<PlanSummary, 'products' | 'hurdle'>,
  standings: readonly RuleFigures[],
  binding: readonly BindingLimit[],
): CostlyLimit[] {
  const ofRules = standings.flatMap(({ rule, name, state, worthPerPercent }, source) => {
    const isListed = !rule.builtIn || (rule.builtIn === 'contact-limit' && !!worthPerPercent);
    return isListed && (state === 'binding' || state === 'missed')
      ? { name, worthPerPercent, source }
      : [];
  });
  const builtIn = binding.map((source): CostlyLimit => {
    const times = (steps: number) => source.worth && source.worth * steps;
    if (source.kind === 'hurdle')
      return { name: 'Hurdle rate', worthPerPercent: times(hurdle ?? 0), source };
    const { name, budget, minOffers } = products[source.product];
    return source.kind === 'budget'
      ? { name: `Budget of ${name}`, worthPerPercent: times(budget / 100), source }
      : { name: `Minimum offers of ${name}`, worthPerPercent: times(minOffers / 100), source };
  });
  return [...ofRules, ...builtIn].sort(
    (a, b) => (b.worthPerPercent ?? 0) - (a.worthPerPercent ?? 0),
  );
}
