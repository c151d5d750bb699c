import { describe, expect, test } from 'vitest';
import { generateInstance } from '../../solver-worker/generators/generate';
import { planRepair } from '../../solver-worker/generators/stratified/hurdle-repair';
import { solve } from '../../solver-worker/methods/solve';
import { columnsOf, mean, spanOf, sum, within } from './columns';

const CLIENTS = 5000;
const TYPE_OF_PRODUCT = [0, 1, 1, 2, 2, 2, 2, 3, 3, 3];

const generate = (choices) =>
  generateInstance({ family: 'stratified', clients: CLIENTS, products: 10, ...choices });
const typed = (instance) => columnsOf(instance).map((column, j) => [column, TYPE_OF_PRODUCT[j]]);
const split = (values, [first, second]) => [
  values.slice(0, first),
  values.slice(first, second),
  values.slice(second),
];

describe.each([1, 2, 3])('as described, seed %i', (seed) => {
  const instance = generate({ seed, returnSeed: 10, costSeed: 10 });
  // The first product costs a different amount in each stratum.
  const [{ cost: firstCosts }] = columnsOf(instance);
  const ends = [...new Set(firstCosts)].map((cost) => firstCosts.lastIndexOf(cost) + 1);

  test('the strata have their shares and contact limits', () => {
    expect(ends[0] / CLIENTS).toSatisfy(within(0.06, 0.15));
    expect((ends[1] - ends[0]) / CLIENTS).toSatisfy(within(0.15, 0.3));
    expect(split(instance.contactLimit, ends).map(spanOf).join(' ')).toBe('4,6 2,4 1,2');
  });

  test('a share of each stratum responds, within the highest return', () => {
    // prettier-ignore
    const percentages = [
      [[80, 100], [15, 25], [0, 0]], [[60, 95], [65, 95], [5, 10]],
      [[30, 40], [75, 95], [40, 60]], [[0, 0], [75, 90], [85, 100]],
    ];
    for (const [{ returns }, type] of typed(instance)) {
      split(returns, ends).forEach((values, stratum) => {
        const responding = Math.round(100 * mean(values.map(Math.sign)));
        expect(responding).toSatisfy(within(...percentages[type][stratum]));
      });
      expect(spanOf(returns)[1]).toBeLessThanOrEqual(10 * [24, 12, 6, 3][type]);
    }
  });

  test('each stratum has one cost, the third being the mean of the others', () => {
    for (const [{ cost }, type] of typed(instance)) {
      const [high, middle, low] = split(cost, ends).map(mean);
      expect(new Set(cost).size).toBe(3);
      expect(high).toBe([60, 40, 30, 30][type]);
      expect(middle).toSatisfy(within([20, 10, 15, 5][type], [40, 20, 20, 10][type]));
      expect(low - (high + middle) / 2).toSatisfy(within(-1, 1));
    }
  });

  test('minimums, budgets and fixed costs follow the formulas', () => {
    for (const [{ cost, returns, minOffers, budget, fixedCost }, type] of typed(instance)) {
      const shares = [[0.01, 0.05, 0.15, 0.15][type], [0.04, 0.15, 0.35, 0.55][type]];
      expect(minOffers / CLIENTS).toSatisfy(within(...shares));
      expect(budget).toBe(Math.round(0.4 * sum(cost.filter((_, client) => returns[client] > 0))));
      expect(fixedCost / budget).toSatisfy(within(1.6, 3));
    }
  });
});

describe('the hurdle repair', () => {
  function repair(returns, rules) {
    const groups = [...new Set(returns)].map((value) => ({
      cost: 2,
      returns: value,
      count: returns.filter((it) => it === value).length,
    }));
    const raise = planRepair(groups, { minOffers: 3, ...rules }, 0.5, 20)();
    return returns.map((value) => raise(2, value));
  }

  test('leaves offers that meet the hurdle alone', () => {
    expect(repair([5, 12, 10, 12], { fixedCost: 10 })).toEqual([5, 12, 10, 12]);
  });

  test('raises the best returns first, and just enough', () => {
    // The best three must return 1.5 × (6 + 24) = 45.
    expect(repair([5, 12, 10, 12], { fixedCost: 24 })).toEqual([5, 20, 10, 15]);
  });

  test('stops at the highest return, and at the minimum quantity', () => {
    expect(repair([10, 10, 10, 10], { fixedCost: 1000 })).toEqual([20, 20, 20, 10]);
  });

  test('leaves each product meeting the hurdle, or at its highest return', () => {
    const outcomes = columnsOf(generate({ costSeed: 4 })).map((column) => {
      const best = column.returns
        .map((returns, client) => ({ returns, surplus: returns - 1.1 * column.cost[client] }))
        .filter(({ returns }) => returns > 0)
        .sort((first, second) => second.surplus - first.surplus)
        .slice(0, column.minOffers);
      if (sum(best.map(({ surplus }) => surplus)) >= 1.1 * column.fixedCost - 1e-6) return 'met';
      return new Set(best.map(({ returns }) => returns)).size === 1 ? 'highest' : 'unrepaired';
    });
    expect(new Set(outcomes)).toEqual(new Set(['met', 'highest']));
  });
});

describe('as released', () => {
  const instance = generate({ asReleased: true, returnSeed: 10, costSeed: 7 });
  const ends = [0.06 * CLIENTS, 0.21 * CLIENTS];

  test('the strata hold exactly 6%, 15% and 79% of the clients', () => {
    expect(split(instance.contactLimit, ends).map(spanOf).join(' ')).toBe('4,5 2,3 1,1');
  });

  test('penetration scales the returns, and costs vary by client', () => {
    const columns = columnsOf(instance);
    const [high, middle, low] = split(columns[0].returns, ends).map(spanOf);
    expect(high).toSatisfy((span) => span.every(within(0.8 * 70, 240)));
    expect(middle).toSatisfy((span) => span.every(within(10, 60)));
    expect(low).toEqual([0, 0]);
    expect(spanOf(split(columns[9].returns, ends)[0])).toEqual([0, 0]);
    expect(spanOf(split(columns[0].cost, ends)[0])).toEqual([35, 40]);
  });

  test('minimums, budgets and fixed costs follow the formulas', () => {
    for (const [{ cost, returns, minOffers, budget, fixedCost }, type] of typed(instance)) {
      const shares = [[0.03, 0.1, 0.2, 0.4][type], [0.04, 0.15, 0.35, 0.55][type]];
      const paying = cost.filter((value, client) => returns[client] > value);
      expect(minOffers / CLIENTS).toSatisfy(within(...shares));
      expect(budget).toBe(Math.floor(0.4 * paying.length * Math.floor(mean(paying) || 0)));
      expect(fixedCost).toSatisfy(within(Math.floor(1.4 * budget), 3 * budget));
    }
  });
});

test.each([
  [40, [10, 15, 40, 35], [4, 6, 30]],
  [4, [0, 50, 0, 50], [0, 2, 2]],
])('%i products in the shares %j get their types', (products, typeShares, counts) => {
  const { cost } = generate({ clients: 100, products, typeShares, costSeed: 1 });
  const costing = (amount) => cost.slice(0, products).filter((value) => value === amount).length;
  expect([6, 4, 3].map(costing)).toEqual(counts);
});

test.each([false, true])('high costs still leave a profit, as released %s', async (asReleased) => {
  for (let seed = 1; seed <= 8; seed++) {
    const instance = generate({ clients: 1000, returnSeed: 10, costSeed: 12, asReleased, seed });
    const { profit } = await solve(instance, 'decomposition', { gap: 0.5 });
    expect(profit, `seed ${seed}`).toBeGreaterThan(0);
  }
});

test('costs that no return can cover still give an instance', () => {
  expect(generate({ clients: 50, returnSeed: 1, costSeed: 1000 }).clients).toBe(50);
});
