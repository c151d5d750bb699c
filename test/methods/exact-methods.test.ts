import { describe, expect, it } from 'vitest';
import { generateInstance } from '../../solver-worker/generators/generate';
import { solve } from '../../solver-worker/methods/solve';
import { checkPlan } from '../../solver-worker/model/checker';
import { bruteForceProfit } from '../support/brute-force';
import { instanceOf, tinyInstance } from '../support/instances';

const CASES = Array.from({ length: 400 }, (_, seed) => {
  const instance = tinyInstance(seed);
  return { seed, instance, best: bruteForceProfit(instance) };
});

it('draws tiny instances that cover every edge case', () => {
  const overlap = ({ pairs }) => new Set(pairs.flat()).size < 2 * pairs.length;
  const features = {
    decimals: ({ instance }) => !instance.cost.every(Number.isInteger),
    zeroCost: ({ instance }) => instance.cost.includes(0),
    zeroLimit: ({ instance }) => instance.contactLimit.includes(0),
    zeroMinimum: ({ instance }) => instance.minOffers.includes(0),
    bindingHurdle: ({ instance, best }) =>
      best > 0 && bruteForceProfit({ ...instance, hurdle: 0 }) > best,
    overlappingPairs: ({ instance }) => overlap(instance),
    ineligible: ({ instance }) => instance.eligible.includes(0),
    forcedOpen: ({ instance, best }) => instance.forced.includes('open') && best !== null,
    forcedClosed: ({ instance }) => instance.forced.includes('closed'),
    emptyOptimum: ({ best }) => best === 0,
    infeasible: ({ best }) => best === null,
  };
  for (const [name, has] of Object.entries(features)) {
    expect(CASES.filter(has).length, name).toBeGreaterThanOrEqual(5);
  }
});

describe.each(['decomposition', 'milp'])('%s', (method) => {
  it('equals brute force, and never reports a bound below it', async () => {
    for (const { seed, instance, best } of CASES) {
      const label = `seed ${seed}`;
      const bounds = [];
      const listener = { onImprovement: ({ bound }) => bounds.push(bound) };
      const result = await solve(instance, method, { gap: 0, threads: 1 }, listener);
      expect(result.status, label).toBe(best === null ? 'infeasible' : 'optimal');
      if (best === null) continue;
      expect(result.profit, label).toBeCloseTo(best, 7);
      expect(Math.min(result.bound, ...bounds), label).toBeGreaterThanOrEqual(best - 1e-7);
      expect(checkPlan(instance, result.plan).feasible, label).toBe(true);
    }
  });

  it('accepts a hurdle that is met exactly', async () => {
    const instance = instanceOf({ cost: [[60]], returns: [[110]], fixedCost: [40], hurdle: 0.1 });
    expect(await solve(instance, method)).toMatchObject({ status: 'optimal', profit: 10 });
  });
});

it.each(['decomposition', 'milp'])('%s claims no proof when it has no time', async (method) => {
  const instance = generateInstance({ family: 'uniform', clients: 300, products: 10 });
  const { profit } = await solve(instance, 'decomposition');
  for (const timeLimit of [0, 0.001, 0.02]) {
    const { bound, status } = await solve(instance, method, { timeLimit });
    if (timeLimit === 0) expect(status).toBe('feasible');
    expect(bound ?? Infinity).toBeGreaterThanOrEqual(profit);
  }
});
