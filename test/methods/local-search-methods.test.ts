import { describe, expect, it } from 'vitest';
import { NoPlanError } from '../../solver-worker/methods/findings';
import { solve } from '../../solver-worker/methods/solve';
import { checkPlan } from '../../solver-worker/model/checker';
import { bruteForceProfit } from '../support/brute-force';
import { tinyInstance } from '../support/instances';
import { drawnInstance } from '../support/searches';

describe.each(['gates', 'tabu'])('%s', (method) => {
  it('gives feasible plans that never beat brute force, and mostly equal it', async () => {
    let equal = 0;
    for (let seed = 0; seed < 60; seed++) {
      const instance = tinyInstance(seed);
      const best = bruteForceProfit(instance);
      const result = await solve(instance, method, { threads: 1 }).catch((error) => error);
      if (result instanceof Error) expect(result).toBeInstanceOf(NoPlanError);
      else if (!result.plan) expect(best, `seed ${seed}`).toBeNull();
      else {
        expect(checkPlan(instance, result.plan).feasible, `seed ${seed}`).toBe(true);
        expect(result.profit, `seed ${seed}`).toBeLessThanOrEqual(best + 1e-9);
      }
      if (best === null || result.profit >= best - 1e-9) equal++;
    }
    expect(equal).toBeGreaterThanOrEqual(50);
  });

  it('gives the same plan at any thread count', async () => {
    const instance = drawnInstance(10, 3);
    const one = await solve(instance, method, { threads: 1 });
    const three = await solve(instance, method, { threads: 3 });
    expect(one.profit).toBeGreaterThan(0);
    expect([...three.plan.offers]).toEqual([...one.plan.offers]);
  });

  it('never returns less than its starting plan', async () => {
    const instance = drawnInstance(60, 5);
    const best = await solve(instance, 'decomposition', { gap: 0, threads: 1 });
    const result = await solve(instance, method, { threads: 1, startingPlan: best.plan });
    expect(result.profit).toBe(best.profit);
  });

  it('keeps its best plan when stopped', async () => {
    let profit = 0;
    const result = await solve(
      drawnInstance(200, 5),
      method,
      { threads: 2 },
      {
        onImprovement: (findings) => (profit = findings.profit),
        stopRequested: () => profit > 0,
      },
    );
    expect(profit).toBeGreaterThan(0);
    expect(result).toMatchObject({ profit, stoppedBy: 'user' });
  });
});
