import { expect, it } from 'vitest';
import { Knapsack } from '../../../solver-worker/methods/grid/knapsacks/knapsack';
import { Random } from '../../../solver-worker/model/random';

/** Returns proportional to cost make the long lists of states that meet in the middle. */
function drawKnapsack(seed) {
  const random = new Random(seed);
  const size = random.integer(0, 15);
  const knapsack = new Knapsack(size);
  const [dearest, noise] = [[3, 900][seed % 2], [0, 0.5, 500][seed % 3]];
  for (let item = 0; item < size; item++) {
    knapsack.costs[item] = random.integer(0, dearest);
    knapsack.values[item] = 1.5 * knapsack.costs[item] + random.between(-noise, noise);
  }
  const budget = random.integer(0, Math.floor((size * dearest) / 3));
  const least = random.fraction() < 0.5 ? 0 : random.integer(0, Math.ceil(0.7 * size));
  return { knapsack, goal: { size, budget, least, floor: -Infinity, tolerance: 0 } };
}

function bestOfAll({ values, costs }, { size, budget, least }, item = 0) {
  if (budget < 0) return -Infinity;
  if (item === size) return least <= 0 ? 0 : -Infinity;
  const rest = { size, budget: budget - costs[item], least: least - 1 };
  const without = bestOfAll({ values, costs }, { size, budget, least }, item + 1);
  return Math.max(without, values[item] + bestOfAll({ values, costs }, rest, item + 1));
}

const total = (amounts, taken) => amounts.reduce((sum, each, item) => sum + each * taken[item], 0);

it('finds the best choice within a budget and a minimum', () => {
  for (let seed = 0; seed < 900; seed++) {
    const { knapsack, goal } = drawKnapsack(seed);
    const best = bestOfAll(knapsack, goal);
    knapsack.solve(goal);
    expect(knapsack.bound, `seed ${seed}`).toBeCloseTo(best, 6);
    if (best === -Infinity) continue;
    const { values, costs, taken } = knapsack;
    expect(total(values, taken), `seed ${seed}`).toBeCloseTo(best, 6);
    expect(total(costs, taken)).toBeLessThanOrEqual(goal.budget);
    expect(total(taken, taken)).toBeGreaterThanOrEqual(goal.least);
  }
});

it('keeps its bound valid when it may stop early', () => {
  for (let seed = 0; seed < 300; seed++) {
    const { knapsack, goal } = drawKnapsack(seed);
    const best = bestOfAll(knapsack, goal);
    knapsack.solve({ ...goal, tolerance: 20, floor: best - 10 });
    expect(knapsack.bound, `seed ${seed}`).toBeGreaterThanOrEqual(best - 1e-6);
    expect(knapsack.bound).toBeLessThanOrEqual(best + 20 + 1e-6);
  }
});
