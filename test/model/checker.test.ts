import { expect, it } from 'vitest';
import { checkPlan } from '../../solver-worker/model/checker';
import { instanceOf, planOf } from '../support/instances';

const CELLS = {
  cost: [
    [2, 1],
    [3, 4],
  ],
  returns: [
    [10, 6],
    [5, 9],
  ],
};
const EVERYTHING = planOf([
  [1, 1],
  [1, 1],
]);

it('recounts a plan', () => {
  const report = checkPlan(
    instanceOf({ ...CELLS, fixedCost: [4, 7] }),
    planOf([
      [1, 0],
      [1, 0],
    ]),
  );
  expect(report).toMatchObject({ feasible: true, profit: 6, revenue: 15, clientsReached: 2 });
  expect(report.products).toEqual([
    { open: true, offers: 2, spend: 5, revenue: 15, contribution: 6 },
    { open: false, offers: 0, spend: 0, revenue: 0, contribution: 0 },
  ]);
});

it.each([
  [{ hurdle: 2.5 }, 'hurdle', 5, 'Revenue of 30 is 5 short'],
  [{ budget: [5, 3.5] }, 'budget', 1.5, 'Product 2 spends 1.5 over its budget of 3.5'],
  [{ contactLimit: [2, 0] }, 'contact-limit', 2, 'Client 2 is 2 over its contact limit of 0'],
  [{ minOffers: [5, 0] }, 'minimum', 3, 'Product 1 is 3 short of its minimum of 5'],
  [{ pairs: [[0, 1]] }, 'cannibal-pair', 1, 'Product 1 and Product 2 are a cannibal pair'],
  [
    {
      returns: [
        [10, null],
        [5, 9],
      ],
    },
    'ineligible',
    1,
    'Client 1 is not eligible for Product 2',
  ],
  [{ forced: ['closed', 'free'] }, 'closed', 2, 'Product 1 is forced closed'],
])('names the rule broken under %j, with the amount', (rules, rule, amount, words) => {
  const { feasible, violations } = checkPlan(instanceOf({ ...CELLS, ...rules }), EVERYTHING);
  expect(feasible).toBe(false);
  expect(violations).toEqual([{ rule, amount, message: expect.stringContaining(words) }]);
});

it('charges a product that is forced open, even without offers', () => {
  const instance = instanceOf({ ...CELLS, fixedCost: [0, 3], forced: ['free', 'open'] });
  expect(
    checkPlan(
      instance,
      planOf([
        [1, 0],
        [0, 0],
      ]),
    ).profit,
  ).toBe(5);
});

it('forgives binary rounding, but not a cent', () => {
  const cost = Array.from({ length: 100_000 }, () => [0.1]);
  const instance = instanceOf({
    cost,
    returns: cost.map(() => [0.11]),
    hurdle: 0.1,
    budget: [1e4],
  });
  const plan = planOf(cost.map(() => [1]));
  expect(checkPlan(instance, plan).feasible).toBe(true);
  expect(checkPlan({ ...instance, budget: [9999.99] }, plan).feasible).toBe(false);
});
