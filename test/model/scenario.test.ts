import { expect, it } from 'vitest';
import { applyScenario } from '../../solver-worker/model/scenario';
import { instanceOf } from '../support/instances';

const original = () =>
  instanceOf({ cost: [[1, 1]], returns: [[5, 5]], budget: [10, 20], pairs: [[0, 1]] });

it('changes what it names, and leaves the original alone', () => {
  const instance = original();
  const changed = applyScenario(instance, {
    name: 'All changes',
    hurdle: 0.3,
    budgetScale: 2,
    contactCap: 1,
    pairs: [],
    products: [{ product: 2, budget: 7, minOffers: 1, fixedCost: 3, force: 'open' }],
  });
  expect(changed).toMatchObject({ hurdle: 0.3, pairs: [], forced: ['free', 'open'] });
  const { budget, minOffers, fixedCost, contactLimit } = changed;
  expect([...budget, ...minOffers, ...fixedCost, ...contactLimit]).toEqual([20, 14, 0, 1, 0, 3, 1]);
  expect(instance).toEqual(original());
});

it.each([
  [{ products: [{ product: 3 }] }, 'names product 3, but the instance has 2 products'],
  [{ pairs: [[2, 2]] }, 'pairs product 2 with itself'],
])('refuses %j', (change, words) => {
  expect(() => applyScenario(original(), { name: 'Bad', ...change })).toThrow(words);
});
