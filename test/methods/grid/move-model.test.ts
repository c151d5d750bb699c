import { expect, it } from 'vitest';
import { generateInstance } from '../../../solver-worker/generators/generate';
import { Assignment } from '../../../solver-worker/methods/grid/plans/grid-draft';
import { buildMoveModel } from '../../../solver-worker/methods/grid/plans/move-model';
import { groupMoves } from '../../../solver-worker/methods/grid/plans/moves';
import { runMip } from '../../../solver-worker/methods/highs/run-mip';
import { highsRuntime } from '../../../solver-worker/methods/highs/runtime';
import { solve } from '../../../solver-worker/methods/solve';
import { Random } from '../../../solver-worker/model/random';
import { instanceOf } from '../../support/instances';
import { problemOf } from '../../support/problems';

/** The move model's bound with every product open, from a random assignment. */
async function moveBound(instance, random) {
  const problem = problemOf(instance);
  const assignment = new Assignment(problem, [...problem.products.keys()]);
  const core = [...assignment.taken.keys()];
  for (const cell of core) {
    const client = Math.floor(cell / instance.products);
    const takes = assignment.roomOf(client) > 0 && random.fraction() < 0.3;
    assignment.set(client, cell % instance.products, takes);
  }
  const model = buildMoveModel(assignment, groupMoves(assignment, core), -Infinity);
  const run = { options: { mip_rel_gap: 0 }, onSolution() {}, shouldStop: () => false };
  return runMip(await highsRuntime(), model, run) * problem.unit.size;
}

it('never bounds a set below its best plan', async () => {
  let feasible = 0;
  for (let seed = 0; seed < 20; seed++) {
    const drawn = generateInstance({ family: 'uniform', clients: 20, products: 3, seed });
    const minOffers = drawn.minOffers.map((count) => count / 2);
    const instance = { ...drawn, minOffers, forced: drawn.forced.map(() => 'open') };
    const { profit } = await solve(instance, 'milp', { gap: 0 });
    const bound = await moveBound(instance, new Random(seed));
    expect(bound, `seed ${seed}`).toBeGreaterThanOrEqual((profit ?? -Infinity) - 1e-6);
    feasible += +(profit !== null);
  }
  expect(feasible).toBeGreaterThan(5);
});

it('sees that costs of 4 and 6 cannot spend an odd budget', async () => {
  const cost = Array.from({ length: 40 }, (_, client) => [client % 2 ? 4 : 6]);
  const returns = cost.map(([amount]) => [10 * amount + 1]);
  const instance = instanceOf({ cost, returns, budget: [41] });
  expect(await moveBound(instance, new Random(1))).toBeCloseTo(10 * 37);
});
