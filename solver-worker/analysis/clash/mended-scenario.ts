import { productLabel, type Instance } from '../../model/instance';
import { builtInRules } from '../../model/rule-records';
import type { Scenario } from '../../model/scenario';
import { withLimit, withoutRule, withProduct } from '../../model/scenario-edits';
import type { Change } from './clash';

/** The scenario `name`: `base` with a mend's changes. `instance` is the campaign under `base`. */
export function mendedScenario(
  instance: Instance,
  base: Scenario | null,
  name: string,
  changes: readonly Change[],
): Scenario {
  let scenario: Scenario = { ...base, name };
  for (const kind of ['budget', 'minimum'] as const) {
    if (changes.some((change) => change.kind === kind))
      scenario = spelledOut(instance, scenario, kind);
  }
  for (const change of changes) {
    if (change.kind === 'limit') scenario = withLimit(scenario, name, change.rule, change.move);
    else if (change.kind === 'off') scenario = withoutRule(scenario, name, change.rule);
    else {
      const fields =
        change.kind === 'unforce' ? ({ force: 'free' } as const) : fieldFor(change.kind, change.to);
      scenario = withProduct(scenario, name, productLabel(instance, change.product), fields);
    }
  }
  return scenario;
}

function fieldFor(kind: 'budget' | 'minimum', limit: number) {
  if (kind === 'minimum') return { minOffers: limit };
  return { budget: limit === Infinity ? ('none' as const) : limit };
}

/** A move of all products' limits would move the mended one too, so each is stated outright. */
function spelledOut(instance: Instance, scenario: Scenario, kind: 'budget' | 'minimum'): Scenario {
  const rule = builtInRules(instance).find(({ builtIn }) => builtIn === kind);
  const { limits = [], budgetScale, ...rest } = scenario;
  const others = limits.filter((move) => move.rule.toLowerCase() !== rule?.name.toLowerCase());
  const isScaled = kind === 'budget' && budgetScale !== undefined;
  if (!isScaled && others.length === limits.length) return scenario;

  let plain: Scenario = { ...(isScaled ? rest : scenario), limits: others };
  (kind === 'budget' ? instance.budget : instance.minOffers).forEach((limit, product) => {
    plain = withProduct(plain, plain.name, productLabel(instance, product), fieldFor(kind, limit));
  });
  return plain;
}
