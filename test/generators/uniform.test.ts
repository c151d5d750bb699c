import { describe, expect, test } from 'vitest';
import { generateInstance } from '../../solver-worker/generators/generate';
import { columnsOf, mean, spanOf, sum, within } from './columns';

const generate = (choices) =>
  generateInstance({ family: 'uniform', clients: 1000, products: 10, ...choices });
const offersPerProduct = (instance) => sum(instance.contactLimit) / instance.products;

describe('clients', () => {
  test('costs run from 1 to 3 and returns from 0 to 16', () => {
    const { cost, returns } = generate({});
    expect(spanOf(cost)).toEqual([1, 3]);
    expect(spanOf(returns)).toEqual([0, 16]);
    expect(mean(returns)).toBeCloseTo(8, 0);
  });

  test.each([
    ['s', 5, [1, 1]],
    ['s', 15, [1, 3]],
    ['l', 5, [2, 3]],
    ['l', 10, [4, 7]],
    ['l', 15, [6, 11]],
    ['s', 2, [1, 1]],
    ['l', 1, [1, 1]],
  ])('contact limits for %s with %i products span %j', (offers, products, span) => {
    expect(spanOf(generate({ offers, products }).contactLimit)).toEqual(span);
  });

  test('the s and l twins share their costs and returns, and other budgets do not', () => {
    const few = generate({ offers: 's' });
    expect(generate({ offers: 'l' })).toMatchObject({ cost: few.cost, returns: few.returns });
    expect(generate({ budget: 1 }).returns).not.toEqual(few.returns);
  });
});

describe.each(['s', 'l'])('products, with offers %s', (offers) => {
  test('minimums and fixed costs follow the formulas', () => {
    const instance = generate({ offers, hurdle: 0.15 });
    const a = offersPerProduct(instance);
    for (const { cost, returns, minOffers, fixedCost } of columnsOf(instance)) {
      const breakEven = minOffers * (mean(returns) / 1.15 - mean(cost));
      expect(minOffers).toSatisfy(within(Math.floor(a), Math.min(2 * a, 999)));
      expect(fixedCost).toSatisfy(within(Math.floor(breakEven / 2), breakEven));
    }
  });

  test.each([
    [1, false, ({ minOffers, c }) => [Math.floor(minOffers * c)]],
    [2, false, ({ minOffers, a, c }) => [Math.floor(minOffers * c), 2 * a * c]],
    [3, false, ({ a, c }) => [Math.ceil(2 * a * c)]],
    [3, true, ({ a, c }) => [Math.floor(2 * a) * Math.floor(c)]],
  ])('budget %i, as released %s, follows its formula', (budget, asReleased, formula) => {
    const instance = generate({ offers, budget, asReleased });
    for (const column of columnsOf(instance)) {
      const terms = { ...column, a: offersPerProduct(instance), c: mean(column.cost) };
      const [low, high = low] = formula(terms);
      expect(column.budget).toSatisfy(within(low, high));
    }
  });
});

test('an XL instance as released has lower returns and three kinds of budget', () => {
  const instance = generate({ clients: 15_000, products: 30, asReleased: true });
  const kinds = columnsOf(instance).map(({ cost, budget, minOffers }) => {
    const offers = budget / Math.floor(mean(cost));
    if (offers === minOffers) return 'minimum';
    if (offers === 2 * Math.floor(offersPerProduct(instance))) return 'double';
    expect(offers / minOffers).toSatisfy(within(0.49, 1.25));
    return 'drawn';
  });
  expect(new Set(kinds).size).toBe(3);
  expect(spanOf(instance.returns)).toEqual([0, 15]);
});
