import { expect, it } from 'vitest';
import { GridDraft } from '../../../solver-worker/methods/grid/plans/grid-draft';
import { buildCoreModel } from '../../../solver-worker/methods/grid/plans/core-model';
import { runMip } from '../../../solver-worker/methods/highs/run-mip';
import { highsRuntime } from '../../../solver-worker/methods/highs/runtime';
import { bruteForceProfit } from '../../support/brute-force';
import { problemOf } from '../../support/problems';
import { tailCampaign } from '../../support/tail-campaigns';

it('holds every rule of a set, whatever draft it starts from', async () => {
  let feasible = 0;
  for (let seed = 0; seed < 12; seed++) {
    const drawn = tailCampaign({ kind: 'tight', clients: 5, products: 2, seed });
    const instance = { ...drawn, pairs: [], forced: ['open', 'open'], hurdle: seed % 3 };
    const problem = problemOf(instance);
    const draft = new GridDraft(problem, [0, 1]);
    for (let client = 0; client < 5; client += 2) draft.set(client, seed % 2, true);
    const model = buildCoreModel(draft, [...draft.taken.keys()], -Infinity);
    const run = { options: { mip_rel_gap: 0 }, onSolution() {}, shouldStop: () => false };
    const best = runMip(await highsRuntime(), model, run) * problem.unit.size;
    expect(best, `seed ${seed}`).toBeCloseTo(bruteForceProfit(instance) ?? -Infinity, 5);
    feasible += +(best > -Infinity);
  }
  expect(feasible).toBeGreaterThan(1);
});
