// The block pricer's bounds at any prices, against brute force.
import { expect, it } from 'vitest';
import { Assignment } from '../../../solver-worker/methods/blocks/assignment';
import { packCampaign } from '../../../solver-worker/methods/blocks/block-context';
import { Cuts } from '../../../solver-worker/methods/blocks/cuts/cuts';
import { ColumnGeneration } from '../../../solver-worker/methods/blocks/prices/column-generation';
import { overBlocks } from '../../../solver-worker/methods/blocks/prices/passes';
import { BLOCK_TASKS } from '../../../solver-worker/methods/blocks/tasks';
import { valueAt } from '../../../solver-worker/methods/branch-and-price/product-master';
import { Team } from '../../../solver-worker/methods/branch-and-price/team';
import { highsRuntime } from '../../../solver-worker/methods/highs/runtime';
import { DEFAULT_OPTIONS } from '../../../solver-worker/methods/method';
import { Progress } from '../../../solver-worker/methods/progress';
import { checkPlan } from '../../../solver-worker/model/checker';
import { Random } from '../../../solver-worker/model/random';
import { everyPlan } from '../../support/campaign-brute-force';
import { instanceOfCampaign, tinyCampaign } from '../../support/tiny-campaigns';

const highs = await highsRuntime();

const CASES = Array.from({ length: 120 }, (_, seed) => {
  const instance = instanceOfCampaign(tinyCampaign(seed, { mostOffers: 7 }));
  const progress = new Progress(instance, DEFAULT_OPTIONS);
  const context = packCampaign(
    instance,
    DEFAULT_OPTIONS,
    progress,
    new Team(BLOCK_TASKS, 1),
    highs,
  );
  const plans = everyPlan(instance.eligible.length).flatMap((numbers) => {
    const offers = instance.eligible.map((_, offer) => +numbers.includes(offer));
    const { feasible, objective, products } = checkPlan(instance, { offers });
    return feasible
      ? { offers, objective, open: Uint8Array.from(products, ({ open }) => +open) }
      : [];
  });
  const random = new Random(seed);
  const prices = context.limits.settle(
    context.limits.priceScales.map((scale) => scale * random.between(0, 2) ** 3),
  );
  return { seed, instance, context, plans, prices, random };
}).filter(({ plans }) => plans.length > 0);

it('adds a plan up to the checker’s objective', () => {
  expect(CASES.length).toBeGreaterThan(80);
  for (const { seed, context, plans } of CASES) {
    for (const plan of plans.slice(-5))
      expect(context.adopt(plan, plan.open).objective, `seed ${seed}`).toBeCloseTo(
        plan.objective,
        7,
      );
  }
});

it('a pass bounds every plan of its set', () => {
  for (const { seed, instance, context, plans, prices } of CASES) {
    const { open } = plans.at(-1);
    const base = new Assignment(context.limits, open, instance.eligible.length);
    const bound = new ColumnGeneration(
      context,
      base,
      { prices, radii: prices },
      overBlocks(context, base, true),
    ).runPass();
    for (const { objective } of plans.filter((plan) => String(plan.open) === String(open)))
      expect(bound, `seed ${seed}`).toBeGreaterThanOrEqual(objective - 1e-7);
  }
});

it('a cut made at any point bounds the plans of every set', () => {
  for (const { seed, instance, context, plans, prices, random } of CASES) {
    const weights = Float64Array.from(instance.forced, () =>
      Math.min(Math.max(random.between(-0.3, 1.3), 0), 1),
    );
    const cut = new Cuts(context, new Uint8Array(instance.products).fill(1)).at(
      weights,
      prices,
      'all',
    );
    for (const { objective, open } of plans)
      expect(valueAt(cut, open), `seed ${seed}`).toBeGreaterThanOrEqual(objective - 1e-7);
  }
});
