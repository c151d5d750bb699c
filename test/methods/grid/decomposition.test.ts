import { describe, expect, it } from 'vitest';
import { generateInstance } from '../../../solver-worker/generators/generate';
import { solve } from '../../../solver-worker/methods/solve';
import { checkPlan } from '../../../solver-worker/model/checker';
import { bruteForceProfit } from '../../support/brute-force';
import { instanceOf } from '../../support/instances';
import { mediumInstance, withMoneyTimes } from '../../support/medium-instance';
import { TAIL_KINDS, tailCampaign } from '../../support/tail-campaigns';

const decompose = (instance, options = {}, listener = {}) =>
  solve(instance, 'decomposition', { threads: 1, ...options }, listener);
const samePlan = (first, second) => Buffer.compare(first.plan.offers, second.plan.offers) === 0;

it('proves the optimum of the whole MILP on medium instances', async () => {
  for (let seed = 0; seed < 40; seed++) {
    const instance = mediumInstance(seed);
    const expected = await solve(instance, 'milp', { gap: 0 });
    const result = await decompose(instance, { gap: 0 });
    expect(result.status, `seed ${seed}`).toBe(expected.status);
    expect(result.profit ?? -1, `seed ${seed}`).toBeCloseTo(expected.profit ?? -1, 4);
  }
});

it('gives the same plan at any thread count', async () => {
  const instance = generateInstance({ family: 'uniform', clients: 30_000, products: 8 });
  const alone = await decompose(instance);
  expect(alone.status).toBe('optimal');
  for (const threads of [2, 3]) {
    const shared = await decompose(instance, { threads });
    expect(samePlan(shared, alone)).toBe(true);
    expect(shared.bound).toBe(alone.bound);
    expect(shared.sensitivities).toEqual(alone.sensitivities);
  }
});

describe.each([1000, 0.001])('money multiplied by %d', (factor) => {
  it.each([
    { family: 'uniform', clients: 1500, products: 10 },
    { family: 'realistic', clients: 1500, products: 10, heavyTails: true, bindingHurdle: true },
  ])('scales the profit and nothing else on %o', async (spec) => {
    const instance = generateInstance(spec);
    const plain = await decompose(instance);
    const scaled = await decompose(withMoneyTimes(instance, factor));
    expect([plain.status, scaled.status]).toEqual(['optimal', 'optimal']);
    expect(scaled.profit / factor / plain.profit).toBeCloseTo(1, 9);
    expect(samePlan(scaled, plain)).toBe(true);
  });
});

it('reports only rising checked plans and falling valid bounds', async () => {
  const instance = generateInstance({ family: 'uniform', clients: 8000, products: 15 });
  const seen = [];
  const { profit } = await decompose(instance, {}, { onImprovement: (now) => seen.push(now) });
  expect(new Set(seen.map(({ bound }) => bound)).size).toBeGreaterThan(3);
  seen.slice(1).forEach((now, index) => {
    expect(checkPlan(instance, now.plan)).toMatchObject({ feasible: true, profit: now.profit });
    expect(now.profit).toBeGreaterThanOrEqual(seen[index].profit);
    expect(now.bound).toBeLessThanOrEqual(seen[index].bound);
    expect(now.bound).toBeGreaterThanOrEqual(profit);
  });
});

it('keeps a valid bound wherever it is stopped', async () => {
  const instance = generateInstance({ family: 'uniform', clients: 300, products: 10 });
  const { profit } = await decompose(instance, { gap: 0 });
  for (const pollsAllowed of [0, 1, 5, 20, 50, 100, 150, 200]) {
    let polls = 0;
    const result = await decompose(instance, {}, { stopRequested: () => polls++ >= pollsAllowed });
    expect(result.bound ?? Infinity).toBeGreaterThanOrEqual(profit);
    expect(result.status === 'optimal').toBe(result.profit === result.bound);
  }
});

it('never returns less than its starting plan', async () => {
  const instance = generateInstance({ family: 'uniform', clients: 300, products: 5 });
  const { plan, profit } = await decompose(instance);
  const stopped = await decompose(instance, { startingPlan: plan }, { stopRequested: () => true });
  expect(stopped).toMatchObject({ profit, status: 'feasible', stoppedBy: 'user' });
  expect(await decompose(instance, { startingPlan: plan })).toMatchObject({ status: 'optimal' });
});

it('is not taken in by products that are affordable apart but not together', async () => {
  // Both products can afford only the first 200 clients, and each needs 101 of them.
  const cost = Array.from({ length: 600 }, (_, client) => (client < 200 ? [1, 1] : [2, 2]));
  const rules = { contactLimit: new Array(600).fill(1), minOffers: [101, 100], budget: [101, 100] };
  const instance = instanceOf({ cost, returns: cost.map(() => [9, 9]), ...rules });
  expect(await decompose(instance)).toMatchObject({ status: 'optimal', profit: 808 });
  expect((await decompose({ ...instance, forced: ['open', 'open'] })).status).toBe('infeasible');
});

describe('with costs that differ by client', () => {
  const drawn = (kind, clients, products, seed) => tailCampaign({ kind, clients, products, seed });

  it.each(TAIL_KINDS)('equals brute force on %s campaigns, under valid bounds', async (kind) => {
    for (let seed = 0; seed < 10; seed++) {
      const instance = drawn(kind, 4, 3, seed);
      const best = bruteForceProfit(instance);
      let lowest = Infinity;
      const onImprovement = ({ bound }) => (lowest = bound);
      const result = await decompose(instance, { gap: 0 }, { onImprovement });
      expect(result.status, `seed ${seed}`).toBe('optimal');
      expect(result.profit, `seed ${seed}`).toBeCloseTo(best, 5);
      expect(lowest).toBeGreaterThanOrEqual(best - 1e-6);
    }
  });

  it.each([
    ['tight', 1500, 15],
    ['proportional', 300, 6],
    ['nearly-proportional', 66, 8],
    ['mixed-scales', 2000, 15],
  ])('proves a %s campaign of %i clients', async (kind, clients, products) => {
    const result = await decompose(drawn(kind, clients, products, 7));
    expect(result).toMatchObject({ status: 'optimal', stoppedBy: null });
  });

  it('never bounds below the exact optimum when a wide gap is enough', async () => {
    for (let seed = 0; seed < 12; seed++) {
      const instance = drawn(['tight', 'nearly-proportional'][seed % 2], 25, 4, seed);
      const exact = await decompose(instance, { gap: 0 });
      const rough = await decompose(instance, { gap: 0.01, seed: 2 });
      expect(rough.bound, `seed ${seed}`).toBeGreaterThanOrEqual(exact.profit - 1e-9);
      expect(rough.profit, `seed ${seed}`).toBeLessThanOrEqual(exact.profit + 1e-9);
    }
  });
});

it('proves the same from an earlier run’s plan and prices, even senseless ones', async () => {
  const instance = generateInstance({ family: 'uniform', clients: 3000, products: 10 });
  const first = await decompose(instance);
  const moved = { ...instance, budget: instance.budget.map((budget) => Math.round(0.98 * budget)) };
  const cold = await decompose(moved);
  const nonsense = { budget: first.sensitivities.budget.map(() => 1e4), minimum: [], hurdle: NaN };
  for (const startingPrices of [first.sensitivities, nonsense]) {
    const warm = await decompose(moved, { startingPlan: first.plan, startingPrices });
    expect(warm.status).toBe('optimal');
    expect(warm.bound).toBeGreaterThanOrEqual(cold.profit);
    expect(warm.profit).toBeLessThanOrEqual(cold.bound);
  }
});
