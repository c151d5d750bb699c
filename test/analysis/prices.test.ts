import { describe, expect, it } from 'vitest';
import { explainPlan } from '../../solver-worker/analysis/explain-plan';
import { generateInstance } from '../../solver-worker/generators/generate';
import { solve } from '../../solver-worker/methods/solve';
import { cheapestMinimumCost } from '../../solver-worker/model/affordability';

const solved = (instance) => solve(instance, 'decomposition', { threads: 1, gap: 0.00002 });

/** The instance with one limit a little easier, and by how many of the limit's units. */
function eased(instance, { kind, product }) {
  if (kind === 'hurdle') return [{ ...instance, hurdle: instance.hurdle - 0.002 }, 0.2];
  const [field, sign] = kind === 'budget' ? ['budget', 1] : ['minOffers', -1];
  const limits = instance[field].slice();
  const units = Math.ceil(0.02 * limits[product]);
  limits[product] += sign * units;
  return [{ ...instance, [field]: limits }, units];
}

/** Each binding limit, with the gain per unit that a re-solve of the same products finds. */
async function limitsWithGains(instance) {
  const { plan, profit, sensitivities } = await solved(instance);
  const { binding, products } = explainPlan(instance, plan, sensitivities);
  const forced = products.map(({ open }) => (open ? 'open' : 'closed'));
  const limits = [];
  for (const limit of binding) {
    const [easier, units] = eased({ ...instance, forced }, limit);
    limits.push({ ...limit, gain: ((await solved(easier)).profit - profit) / units });
  }
  return limits;
}

const generated = (spec) => generateInstance({ clients: 2000, products: 5, ...spec });

/** Every product must open and make so many offers that its last ones lose money. */
function withHighMinimums(budget) {
  const instance = generated({ family: 'uniform', products: 2, offers: 'l' });
  instance.contactLimit.fill(2);
  instance.minOffers.fill(1950);
  instance.budget.fill(budget);
  return { ...instance, forced: ['open', 'open'] };
}

describe('what a limit is said to be worth', () => {
  it.each([
    ['budget', () => generated({ family: 'uniform', budget: 1 })],
    ['budget', () => generated({ family: 'stratified' })],
    ['hurdle', () => generated({ family: 'realistic', bindingHurdle: true })],
    ['minimum', () => withHighMinimums(1e6)],
  ])('is close to what a re-solve gains, where a %s binds', async (kind, instance) => {
    const limits = await limitsWithGains(instance());
    expect(limits.some((limit) => limit.kind === kind && limit.worth > 0)).toBe(true);
    for (const { worth, gain } of limits) {
      expect(Math.abs(worth - gain)).toBeLessThanOrEqual(0.25 * worth + 0.05);
    }
  });

  it('is a ceiling where a budget and a minimum bind together', async () => {
    const instance = withHighMinimums(0);
    for (const product of [0, 1]) instance.budget[product] = cheapestMinimumCost(instance, product);
    const limits = await limitsWithGains(instance);
    expect(limits.map(({ kind }) => kind)).toEqual(['budget', 'minimum', 'budget', 'minimum']);
    for (const { worth, gain } of limits) expect(gain).toBeLessThanOrEqual(1.05 * worth + 0.05);
  });
});
