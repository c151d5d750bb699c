// A what-if on a campaign. It refers to products and rules by name, so it outlasts a reordered file.
import { z } from 'zod';
import { notesAfter } from './default-notes';
import { UserError } from './errors';
import { goalText, parseGoal, requireValidGoal } from './goal';
import { productLabel, type CannibalPair, type Instance } from './instance';
import { suggestion } from './lookup';
import { MOST_RULES, RuleError } from './rule';
import { withRuleNotes } from './rule-notes';
import { ruleSchema } from './rule-schema';
import { changedCosts, changedReturns } from './scenario-amounts';
import { changeRules, positionOfName, withContactLimits } from './scenario-rules';
import { requireValidRule } from './scope';

const amount = z.number().nonnegative();
const amountOrNone = z.union([amount, z.literal('none')]);
const count = z.int32().nonnegative();
/** A name, or a position from 1. */
const productRef = z.union([z.int32().positive(), z.string().min(1)]);

export const scenarioSchema = z.strictObject({
  name: z.string().min(1),
  /** As a fraction. */
  hurdle: amountOrNone.optional(),
  /** Multiplies every product's budget, after the changes under `products`. */
  budgetScale: amount.optional(),
  /** No client gets more offers than this, whatever its own limit. */
  contactCap: count.optional(),
  products: z
    .array(
      z.strictObject({
        product: productRef,
        budget: amountOrNone.optional(),
        minOffers: count.optional(),
        fixedCost: amount.optional(),
        force: z.enum(['open', 'closed', 'free']).optional(),
        /** Each offer then returns this times its probability. */
        valuePerSale: amount.optional(),
        /** Multiplies the expected returns, as planning on corrected scores does. */
        valueScale: amount.optional(),
      }),
    )
    .optional(),
  /** The cost of each offer that goes by a channel. */
  channels: z.array(z.strictObject({ channel: z.string().min(1), cost: amount })).optional(),
  /** Replaces the instance's pairs. */
  pairs: z.array(z.tuple([productRef, productRef])).optional(),
  /** A measure to maximise, or `least` and one to minimise. */
  goal: z.string().min(1).optional(),
  /** Each replaces the campaign's own rule of that name, or else is added. */
  rules: z.array(ruleSchema).max(MOST_RULES).optional(),
  /** Names of rules, as `rulesOf` gives them. */
  switchOff: z.array(z.string().min(1)).optional(),
  /** Applied last, in order: a limit becomes `(to ?? limit) × scale + plus`, in every group. */
  limits: z
    .array(
      z.strictObject({
        rule: z.string().min(1),
        /** Absent for each bound that the rule has. */
        side: z.enum(['min', 'max']).optional(),
        to: z.number().optional(),
        scale: amount.optional(),
        plus: z.number().optional(),
      }),
    )
    .optional(),
});

export type Scenario = z.infer<typeof scenarioSchema>;
export type ProductRef = z.infer<typeof productRef>;

/**
 * The instance under the scenario. It shares what it does not change with the original.
 * Checking a rule that the scenario brings may take a pass over the offers.
 */
export function applyScenario(instance: Instance, scenario: Scenario): Instance {
  const changed = applyChanges(instance, scenario);
  const at = (part: string, validate: () => void) => {
    try {
      validate();
    } catch (error) {
      if (!(error instanceof RuleError)) throw error;
      throw new UserError({ ...error.fault, place: `Scenario "${scenario.name}", ${part}` });
    }
  };
  if (scenario.goal !== undefined) at('goal', () => requireValidGoal(changed));
  for (const rule of changed.rules) {
    if (rule.off || instance.rules.includes(rule)) continue;
    at(`rule "${rule.name}"`, () => requireValidRule(changed, rule));
  }
  return withRuleNotes(changed, instance);
}

/** As `applyScenario`, but quicker: it leaves it to a solve to check what rules say. */
export function applyChanges(instance: Instance, scenario: Scenario): Instance {
  const refuse = (cause: string) => new UserError(`Scenario "${scenario.name}" ${cause}`);
  const labels = instance.forced.map((_, product) => productLabel(instance, product));
  const indexOf = (ref: ProductRef) => {
    const product = findProduct(instance, labels, ref);
    if (product >= 0) return product;
    throw refuse(
      typeof ref === 'number'
        ? `names product ${ref}, but the instance has ${instance.products} products.`
        : `names the product "${ref}", which the campaign lacks.${suggestion(ref, labels)}`,
    );
  };

  const budget = instance.budget.slice();
  const minOffers = instance.minOffers.slice();
  const fixedCost = instance.fixedCost.slice();
  const forced = [...instance.forced];
  for (const change of scenario.products ?? []) {
    const product = indexOf(change.product);
    budget[product] = change.budget === 'none' ? Infinity : (change.budget ?? budget[product]);
    minOffers[product] = change.minOffers ?? minOffers[product];
    fixedCost[product] = change.fixedCost ?? fixedCost[product];
    forced[product] = change.force ?? forced[product];
  }
  const pairs = scenario.pairs?.map(([first, second]): CannibalPair => {
    if (indexOf(first) === indexOf(second)) {
      throw refuse(`pairs product ${JSON.stringify(first)} with itself.`);
    }
    return [indexOf(first), indexOf(second)];
  });

  const { hurdle = instance.hurdle, budgetScale = 1, contactCap, goal = instance.goal } = scenario;
  const capped =
    contactCap === undefined
      ? instance
      : withContactLimits(instance, (limit) => Math.min(limit, contactCap));
  const values = (scenario.products ?? []).map((it) => ({ ...it, product: indexOf(it.product) }));
  const changed: Instance = {
    ...capped,
    returns: changedReturns(instance, values, refuse),
    cost: changedCosts(instance, scenario.channels ?? [], refuse),
    hurdle: hurdle === 'none' ? null : hurdle,
    budget: budget.map((most) => (most < Infinity ? most * budgetScale : most)),
    minOffers,
    fixedCost,
    forced,
    pairs: pairs ?? instance.pairs,
    goal: goalText(parseGoal(goal, instance)),
  };
  const ruled = changeRules(instance, changed, scenario, refuse);
  return { ...ruled, notes: notesAfter(instance, ruled) };
}

/** -1 if the campaign lacks it. */
function findProduct({ productNames }: Instance, labels: string[], ref: ProductRef): number {
  if (typeof ref === 'number') return ref <= labels.length ? ref - 1 : labels.indexOf(String(ref));
  const named = positionOfName(labels, ref);
  return named >= 0 || productNames ? named : positionOfName(labels, `Product ${ref}`);
}

/**
 * The scenario with names in place of positions, given the campaign that it was written for.
 * A position stays where the products have no names, or where none stands there.
 */
export function nameProducts(
  scenario: Scenario,
  { productNames }: Pick<Instance, 'productNames'>,
): Scenario {
  const named = (ref: ProductRef) => (typeof ref === 'number' && productNames?.[ref - 1]) || ref;
  const { products, pairs } = scenario;
  return {
    ...scenario,
    ...(products && {
      products: products.map((change) => ({ ...change, product: named(change.product) })),
    }),
    ...(pairs && { pairs: pairs.map(([first, second]) => [named(first), named(second)]) }),
  };
}

export function countsOnPositions({ products = [], pairs = [] }: Scenario): boolean {
  const refs = [...products.map(({ product }) => product), ...pairs.flat()];
  return refs.some((ref) => typeof ref === 'number');
}
