import { expect, it, vi } from 'vitest';
import { calibrate } from '../../solver-worker/methods/column-generation/sample';
import { solve } from '../../solver-worker/methods/solve';
import { limit, plainCampaign } from '../support/plain-campaigns';

vi.mock('../../solver-worker/methods/column-generation/sample', { spy: true });

it('a sample that underrates every client steers the search, but never bounds it', async () => {
  const instance = plainCampaign(4500, 4, {
    returnOf: (client, product) => 2 + ((client * (7 + 4 * product) + 13 * product) % 101) / 10,
    rules: [limit({ per: ['client'], max: 1 })],
  });
  instance.fixedCost.set([2600, 2700, 2800, 2900]);
  const profitOfSet = (set) => {
    const open = [0, 1, 2, 3].filter((product) => (set >> product) & 1);
    let profit = -open.reduce((total, product) => total + instance.fixedCost[product], 0);
    for (let first = 0; first < instance.cost.length; first += 4) {
      profit += Math.max(0, ...open.map((product) => instance.returns[first + product] - 1));
    }
    return profit;
  };
  const best = Math.max(...[...Array(16).keys()].map(profitOfSet));

  vi.mocked(calibrate).mockImplementation((strata) => {
    for (const weights of strata) weights.set(weights.map((weight) => weight / 3));
  });
  const result = await solve(instance, 'decomposition', { threads: 1 });
  expect(calibrate).toHaveBeenCalled();
  expect(result).toMatchObject({ status: 'optimal', objective: expect.closeTo(best, 6) });
  expect(result.bound).toBeGreaterThanOrEqual(best - 1e-6);
});
