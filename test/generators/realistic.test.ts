import { expect, test } from 'vitest';
import { generateInstance } from '../../solver-worker/generators/generate';
import { solve } from '../../solver-worker/methods/solve';
import { columnsOf, mean, spanOf } from './columns';

const generate = (traits) =>
  generateInstance({ family: 'realistic', clients: 5000, products: 8, ...traits });

test('without traits it is as plain as the benchmark', () => {
  const { cost, returns, eligible, hurdle } = generate({});
  expect([cost, returns, eligible].map(spanOf).join(' ')).toBe('1,3 0,16 1,1');
  expect(hurdle).toBe(0.1);
});

test('heavy tails give each product decimal returns over six orders of magnitude', () => {
  for (const { returns } of columnsOf(generate({ clients: 20_000, heavyTails: true }))) {
    const [least, most] = spanOf(returns);
    expect(Math.log10(most / least)).toBeCloseTo(6.3, 0);
    expect(returns.filter(Number.isInteger).length).toBeLessThan(3);
  }
});

test.each([false, true])('a product can have one cost, with heavy tails %s', (heavyTails) => {
  const columns = columnsOf(generate({ costPerProduct: true, heavyTails }));
  expect(columns.map(({ cost }) => new Set(cost).size)).toEqual(new Array(8).fill(1));
});

test('the share of eligible offers is the one asked for', () => {
  expect(mean(generate({ eligibleShare: 0.1, products: 100 }).eligible)).toBeCloseTo(0.1, 2);
});

test.each([
  { clients: 80 },
  { clients: 80, costPerProduct: true },
  { clients: 150, heavyTails: true },
  { clients: 1000, heavyTails: true, costPerProduct: true, eligibleShare: 0.1 },
])('the binding hurdle costs profit but leaves some, in %j', async (traits) => {
  const instance = generate({ ...traits, products: 6, bindingHurdle: true });
  const bound = await solve(instance, 'decomposition', { gap: 0.005 });
  const free = await solve({ ...instance, hurdle: 0 }, 'decomposition', { gap: 0.005 });
  expect(bound.profit).toBeGreaterThan(0);
  expect(bound.bound).toBeLessThan(free.profit);
});
