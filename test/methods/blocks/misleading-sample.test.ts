import { expect, it, vi } from 'vitest';
import { calibrate } from '../../../solver-worker/methods/blocks/cuts/sample';
import { Masters } from '../../../solver-worker/methods/blocks/cuts/masters';
import { solve } from '../../../solver-worker/methods/solve';
import { Random } from '../../../solver-worker/model/random';
import { limit, plainCampaign } from '../../support/plain-campaigns';

vi.mock('../../../solver-worker/methods/blocks/cuts/sample', { spy: true });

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

it('the proof finds the best of hundreds of sets, where the sample shows another', async () => {
  const [clients, products] = [4000, 9];
  const cutsChosen = vi.spyOn(Masters.prototype, 'bestEstimateAgainst');
  for (let seed = 0; seed < Number(process.env.OFFERPLAN_DRAWS ?? 1); seed++) {
    const random = new Random(seed);
    const instance = plainCampaign(clients, products, {
      returnOf: () => 1 + random.integer(0, 30) ** 2 / 100,
      rules: [limit({ per: ['client'], max: 1 })],
    });
    instance.fixedCost.set(instance.fixedCost.map(() => random.integer(1100, 2000)));
    let best = 0;
    const openFrom = (first, gains, fixedCost) => {
      best = Math.max(
        best,
        gains.reduce((total, gain) => total + gain, -fixedCost),
      );
      for (let j = first; j < products; j++) {
        const more = gains.map((gain, i) => Math.max(gain, instance.returns[i * products + j] - 1));
        openFrom(j + 1, more, fixedCost + instance.fixedCost[j]);
      }
    };
    openFrom(0, new Float64Array(clients), 0);

    vi.mocked(calibrate).mockImplementation((strata) => {
      for (const own of strata) own.set(own.map((weight) => weight * random.between(0, 1.6)));
    });
    const bounds = [];
    const listener = { onImprovement: ({ bound }) => bounds.push(bound) };
    const result = await solve(instance, 'decomposition', { threads: 1 }, listener);
    expect(result.status, `seed ${seed}`).toBe('optimal');
    expect(result.objective, `seed ${seed}`).toBeGreaterThanOrEqual(best * (1 - 1e-4));
    expect(Math.min(...bounds), `seed ${seed}`).toBeGreaterThanOrEqual(best - 1e-6);
  }
  expect(cutsChosen.mock.calls.some(([points]) => points.length > 10)).toBe(true);
});
