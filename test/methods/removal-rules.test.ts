import { describe, expect, it } from 'vitest';
import { generateInstance } from '../../solver-worker/generators/generate';
import { LinearModel } from '../../solver-worker/methods/highs/linear-model';
import { highsRuntime } from '../../solver-worker/methods/highs/runtime';
import { ClientPass } from '../../solver-worker/methods/grid/pricing/client-pass';
import { PriceSearch } from '../../solver-worker/methods/grid/pricing/price-search';
import { relaxedOpenings } from '../../solver-worker/methods/removal-rules/relaxed-openings';
import { shrinkingSets } from '../../solver-worker/methods/removal-rules/removal';
import { solve } from '../../solver-worker/methods/solve';
import { checkPlan } from '../../solver-worker/model/checker';
import { bruteForceProfit } from '../support/brute-force';
import { instanceOf, tinyInstance } from '../support/instances';
import { problemOf } from '../support/problems';

const FOUR = { cost: [[1, 1, 1, 1]], returns: [[5, 5, 5, 5]], minOffers: [1, 1, 1, 1] };
const setsOf = (rules, scores) =>
  [...shrinkingSets(instanceOf({ ...FOUR, ...rules }), scores)].map((set) => [...set].join(''));

describe('removal', () => {
  it('removes nothing until it must, then by falling score and rising number', () => {
    expect(setsOf({}, [0, 2, 0, 1])).toEqual(['0123', '023', '02', '2', '']);
  });

  it('counts every removal from overlapping pairs towards the capacity', () => {
    const rules = {
      pairs: [
        [0, 1],
        [1, 2],
        [3, 2],
      ],
      contactLimit: [2],
    };
    expect(setsOf(rules, [0, 1, 0, 0])[0]).toBe('02');
  });

  it('honours forced products', () => {
    const rules = { pairs: [[0, 1]], forced: ['open', 'free', 'closed', 'free'] };
    expect(setsOf(rules, [9, 0, 0, 0])).toEqual(['03', '0']);
  });
});

it('lets H-R2 keep the product with less fixed cost per budget, even if it earns less', async () => {
  const rules = { fixedCost: [1, 2], budget: [5, 5], pairs: [[0, 1]] };
  const instance = instanceOf({ cost: [[1, 1]], returns: [[5, 50]], ...rules });
  expect(await solve(instance, 'hr2')).toMatchObject({
    profit: 3,
    bound: null,
    status: 'feasible',
  });
  expect((await solve(instance, 'hr1')).profit).toBe(47);
});

/** H-R1's relaxation in HiGHS, with each opening kept between `lower` and `upper`. */
async function relaxationValue(instance, lower, upper) {
  const { clients, products, cost, returns, hurdle } = instance;
  const model = new LinearModel();
  cost.forEach((amount, cell) => model.addColumn(returns[cell] - amount, 0, 1, 'continuous'));
  const surplus = Array.from(cost, (amount, cell) => [cell, returns[cell] - (1 + hurdle) * amount]);
  for (let j = 0; j < products; j++) {
    const open = model.addColumn(-instance.fixedCost[j], lower(j), upper(j), 'continuous');
    const cells = Array.from({ length: clients }, (_, i) => i * products + j);
    model.addRow(-Infinity, 0, [...cells.map((at) => [at, cost[at]]), [open, -instance.budget[j]]]);
    model.addRow(0, Infinity, [...cells.map((at) => [at, 1]), [open, -instance.minOffers[j]]]);
    surplus.push([open, -(1 + hurdle) * instance.fixedCost[j]]);
  }
  instance.contactLimit.forEach((limit, i) =>
    model.addRow(
      0,
      limit,
      instance.forced.map((_, j) => [i * products + j, 1]),
    ),
  );
  model.addRow(0, Infinity, surplus);
  return (await highsRuntime()).withModel(model.toData(), (lp) => {
    lp.options.set({ output_flag: false });
    lp.run();
    return lp.getObjectiveValue();
  });
}

it.each([1, 2, 3])('finds openings that are optimal in the relaxation, seed %d', async (seed) => {
  const instance = generateInstance({ family: 'uniform', clients: 150, products: 10, seed });
  const pricer = new PriceSearch(new ClientPass(problemOf(instance)), () => false);
  const openings = relaxedOpenings(instance, pricer);
  const best = await relaxationValue(
    instance,
    () => 0,
    () => 1,
  );
  const near = await relaxationValue(
    instance,
    (j) => Math.max(0, openings[j] - 0.005),
    (j) => Math.min(1, openings[j] + 0.005),
  );
  expect(near / best).toBeCloseTo(1, 4);
});

it('never opens a product whose budget falls just short of its minimum', () => {
  const drawn = generateInstance({ family: 'uniform', clients: 2000, products: 30, seed: 4 });
  const isShort = (product) => product % 3 === 0;
  const budget = drawn.budget.map((all, j) => (isShort(j) ? 0.95 * drawn.minOffers[j] : all));
  const instance = { ...drawn, budget: budget.map(Math.floor) };
  const pricer = new PriceSearch(new ClientPass(problemOf(instance)), () => false);
  const openings = relaxedOpenings(instance, pricer);
  expect(Math.max(...openings.filter((_, product) => isShort(product)))).toBeLessThan(0.01);
});

it.each(['hr1', 'hr2'])('%s gives the best plan for the products it keeps', async (method) => {
  let compared = 0;
  for (let seed = 0; seed < 150; seed++) {
    const instance = tinyInstance(seed);
    if (instance.forced.includes('open')) continue;
    const { plan, profit } = await solve(instance, method, { gap: 0, threads: 1 });
    const { products } = checkPlan(instance, plan);
    if (profit === 0) continue;
    const forced = products.map(({ open }) => (open ? 'open' : 'closed'));
    expect(profit, `seed ${seed}`).toBeCloseTo(bruteForceProfit({ ...instance, forced }), 7);
    compared++;
  }
  expect(compared).toBeGreaterThan(40);
});
