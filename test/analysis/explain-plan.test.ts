import { describe, expect, it } from 'vitest';
import { explainPlan } from '../../solver-worker/analysis/explain-plan';
import { contributionCeiling } from '../../solver-worker/analysis/product-ceiling';
import { solve } from '../../solver-worker/methods/solve';
import { emptyPlan } from '../../solver-worker/model/plan';
import { instanceOf, planOf, tinyInstance } from '../support/instances';

const twoProducts = (rules = {}) =>
  instanceOf({
    cost: [
      [2, 2],
      [2, 2],
      [2, 2],
    ],
    returns: [
      [10, 5],
      [8, 5],
      [1, 5],
    ],
    contactLimit: [1, 1, 2],
    ...rules,
  });
const firstToTwo = planOf([
  [1, 0],
  [1, 0],
  [0, 0],
]);

describe('a plan’s figures', () => {
  it('are recounted from the data', () => {
    const instance = twoProducts({ fixedCost: [3, 9], productNames: ['Card', 'Loan'] });
    expect(explainPlan(instance, firstToTwo, null)).toMatchObject({
      profit: 11,
      revenue: 18,
      cost: 7,
      rateOfReturn: 11 / 7,
      clientsReached: 2,
      clientsAtLimit: 2,
      products: [
        { name: 'Card', open: true, offers: 2, spend: 4, contribution: 11 },
        { name: 'Loan', open: false, contribution: 0 },
      ],
    });
  });

  it('have no rate of return when nothing is spent', () => {
    const instance = twoProducts();
    expect(explainPlan(instance, emptyPlan(instance), null)).toMatchObject({
      rateOfReturn: null,
      binding: [],
    });
  });

  it('are refused for a plan that breaks a rule', () => {
    expect(() => explainPlan(twoProducts({ budget: [3, 3] }), firstToTwo, null)).toThrow(
      /does not fit its data.*over its budget/,
    );
  });
});

describe('what binds', () => {
  const prices = { budget: [1.5, 0], minimum: [0.25, 0], hurdle: 2 };
  const binding = (rules, given = prices) =>
    explainPlan(twoProducts(rules), firstToTwo, given).binding;

  it('is a budget that cannot pay for another offer', () => {
    expect(binding({ budget: [5, 5] })).toEqual([{ kind: 'budget', product: 0, worth: 1.5 }]);
  });

  it('is a minimum that is only just met', () => {
    expect(binding({ minOffers: [2, 0] })).toEqual([{ kind: 'minimum', product: 0, worth: 0.25 }]);
  });

  it('is a hurdle that is only just met, priced per percentage point', () => {
    expect(binding({ hurdle: 3.5 })).toEqual([{ kind: 'hurdle', worth: 0.08 }]);
  });

  it('is never a limit with room to spare, whatever its price', () => {
    expect(binding({})).toEqual([]);
  });

  it('is known without prices, though its worth is not', () => {
    expect(binding({ budget: [4, 4] }, null)).toEqual([
      { kind: 'budget', product: 0, worth: null },
    ]);
  });
});

describe('a closed product', () => {
  it.each([
    [{ forced: ['free', 'closed'] }, { kind: 'forced-out' }],
    [{ minOffers: [0, 4] }, { kind: 'too-few-clients' }],
    [
      { minOffers: [0, 3], budget: [9, 5] },
      { kind: 'unaffordable', cheapestCost: 6 },
    ],
    [
      {
        pairs: [
          [0, 1],
          [1, 0],
        ],
      },
      { kind: 'cannibal', rivals: [0] },
    ],
    [{ fixedCost: [0, 11] }, { kind: 'loses-money', leastLoss: 2 }],
    [{ fixedCost: [0, 5], hurdle: 1 }, { kind: 'below-hurdle' }],
    [{ fixedCost: [0, 5] }, { kind: 'less-profitable' }],
  ])('under %j is explained as %j', (rules, reason) => {
    expect(explainPlan(twoProducts(rules), firstToTwo, null).closed).toEqual([
      { product: 1, reason },
    ]);
  });

  it('has a ceiling that knows its budget and its minimum', () => {
    expect(contributionCeiling(twoProducts({ budget: [2, 2] }), 0, 0)).toBeCloseTo(8);
    expect(contributionCeiling(twoProducts({ minOffers: [3, 0] }), 0, 0)).toBeCloseTo(13);
  });

  it('never contributes more than its ceiling when it opens', async () => {
    let opened = 0;
    for (let seed = 1; seed <= 150; seed++) {
      const instance = tinyInstance(seed);
      const { plan } = await solve(instance, 'milp');
      if (!plan) continue;
      explainPlan(instance, plan, null).products.forEach(({ open, contribution }, product) => {
        if (!open) return;
        opened++;
        expect(contribution).toBeLessThanOrEqual(contributionCeiling(instance, product, 0) + 1e-9);
      });
    }
    expect(opened).toBeGreaterThan(50);
  });
});
