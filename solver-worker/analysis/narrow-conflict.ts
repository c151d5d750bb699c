import type { Forcing, Instance } from '../model/instance';
import { sharedFloat64, sharedInt32 } from '../model/shared-array';

/** False only when it is proven that the instance has no plan. */
export type PossibilityTest = (instance: Instance) => Promise<boolean>;

/** The rules that still apply; every other is lifted. */
export interface RuleSet {
  readonly forcedIn: readonly number[];
  /** The products whose budget applies. */
  readonly budgets: readonly number[];
  readonly contactLimits: boolean;
  readonly hurdle: boolean;
}

/**
 * Lifts one rule after another, and leaves it lifted if the rest are still impossible. What remains
 * conflicts, and needs every one of its rules to do so.
 */
export async function narrowConflict(
  instance: Instance,
  isPossible: PossibilityTest,
): Promise<RuleSet> {
  const forcedIn = instance.forced.flatMap((forcing, j) => (forcing === 'open' ? [j] : []));
  let rules: RuleSet = { forcedIn, budgets: forcedIn, contactLimits: true, hurdle: true };
  const tryLifting = async (change: Partial<RuleSet>) => {
    const fewer = { ...rules, ...change };
    if (!(await isPossible(under(fewer, instance)))) rules = fewer;
  };
  const without = (products: readonly number[], product: number) =>
    products.filter((other) => other !== product);

  await tryLifting({ hurdle: false });
  for (const product of forcedIn) {
    if (rules.forcedIn.length > 1) await tryLifting({ forcedIn: without(rules.forcedIn, product) });
  }
  // A product that is no longer forced keeps its budget, as those that never were do.
  const released = forcedIn.filter((product) => !rules.forcedIn.includes(product));
  for (const product of rules.forcedIn) {
    await tryLifting({ budgets: without(rules.budgets, product) });
  }
  await tryLifting({ contactLimits: false });
  return { ...rules, budgets: rules.budgets.filter((product) => !released.includes(product)) };
}

function under(rules: RuleSet, instance: Instance): Instance {
  const { clients, products, cost } = instance;
  const wasForcedIn = (product: number) => instance.forced[product] === 'open';
  const dearest = cost.reduce((most, value) => Math.max(most, value), 0);
  const lifted: Instance = {
    ...instance,
    forced: instance.forced.map((forcing, product): Forcing => {
      if (rules.forcedIn.includes(product)) return 'open';
      // Other products can help to meet the hurdle, and with nothing else.
      return rules.hurdle && forcing !== 'closed' ? 'free' : 'closed';
    }),
    budget: instance.budget.map((budget, product) =>
      wasForcedIn(product) && !rules.budgets.includes(product) ? dearest * clients : budget,
    ),
    contactLimit: rules.contactLimits ? instance.contactLimit : sharedInt32(clients).fill(products),
  };
  if (rules.hurdle) return lifted;
  // Every plan meets the hurdle once each offer returns more than it costs.
  const returns = sharedFloat64(cost.length).fill(Math.ceil(dearest) + 1);
  return { ...lifted, hurdle: 0, returns, fixedCost: sharedFloat64(products) };
}
