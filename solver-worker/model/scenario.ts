import { z } from 'zod';
import { UserError } from './errors';
import type { CannibalPair, Instance } from './instance';
import { sharedInt32 } from './shared-array';

const amount = z.number().nonnegative();
const count = z.int32().nonnegative();
const productNumber = z.int32().positive();

/** A what-if on an instance. People write these, so products are numbered from 1. */
export const scenarioSchema = z.strictObject({
  name: z.string().min(1),
  /** As a fraction. */
  hurdle: amount.optional(),
  /** Multiplies every budget, after the changes under `products`. */
  budgetScale: amount.optional(),
  /** No client gets more offers than this, whatever its own limit. */
  contactCap: count.optional(),
  products: z
    .array(
      z.strictObject({
        product: productNumber,
        budget: amount.optional(),
        minOffers: count.optional(),
        fixedCost: amount.optional(),
        force: z.enum(['open', 'closed']).optional(),
      }),
    )
    .optional(),
  /** Replaces the instance's pairs. */
  pairs: z.array(z.tuple([productNumber, productNumber])).optional(),
});

export type Scenario = z.infer<typeof scenarioSchema>;

/** The instance under the scenario. It shares the original's cells, and leaves it untouched. */
export function applyScenario(instance: Instance, scenario: Scenario): Instance {
  const refuse = (cause: string) => new UserError(`Scenario "${scenario.name}" ${cause}.`);
  const indexOf = (product: number) => {
    if (product <= instance.products) return product - 1;
    throw refuse(`names product ${product}, but the instance has ${instance.products} products`);
  };

  const budget = instance.budget.slice();
  const minOffers = instance.minOffers.slice();
  const fixedCost = instance.fixedCost.slice();
  const forced = [...instance.forced];
  for (const change of scenario.products ?? []) {
    const product = indexOf(change.product);
    budget[product] = change.budget ?? budget[product];
    minOffers[product] = change.minOffers ?? minOffers[product];
    fixedCost[product] = change.fixedCost ?? fixedCost[product];
    forced[product] = change.force ?? forced[product];
  }
  const pairs = scenario.pairs?.map(([first, second]): CannibalPair => {
    if (first === second) throw refuse(`pairs product ${first} with itself`);
    return [indexOf(first), indexOf(second)];
  });

  return {
    ...instance,
    hurdle: scenario.hurdle ?? instance.hurdle,
    budget: budget.map((value) => value * (scenario.budgetScale ?? 1)),
    minOffers,
    fixedCost,
    forced,
    pairs: pairs ?? instance.pairs,
    contactLimit: capLimits(instance.contactLimit, scenario.contactCap),
  };
}

function capLimits(limits: Int32Array, cap: number | undefined): Int32Array {
  if (cap === undefined) return limits;
  const capped = sharedInt32(limits.length);
  limits.forEach((limit, client) => (capped[client] = Math.min(limit, cap)));
  return capped;
}
