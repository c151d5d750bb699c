import { describe, expect, test } from 'vitest';
import { generateInstance } from '../../solver-worker/generators/generate';
import { conventionalName } from '../../solver-worker/generators/names';
import { presetSpecs } from '../../solver-worker/generators/presets';
import { completeSpec } from '../../solver-worker/generators/spec';
import { solve } from '../../solver-worker/methods/solve';
import { checkPlan } from '../../solver-worker/model/checker';
import { sum } from './columns';

const KINDS = [
  { family: 'uniform', budget: 1 },
  { family: 'uniform', budget: 3, offers: 'l' },
  { family: 'uniform', budget: 3, asReleased: true },
  { family: 'stratified' },
  { family: 'stratified', asReleased: true },
  { family: 'realistic' },
  { family: 'realistic', heavyTails: true, eligibleShare: 0.5, bindingHurdle: true },
];

describe.each(KINDS)('%j', (kind) => {
  const spec = { clients: 100, products: 8, ...kind };

  test('repeats with the same seed, and only then', () => {
    expect(generateInstance({ ...spec, seed: 7 })).toEqual(generateInstance({ ...spec, seed: 7 }));
    expect(generateInstance({ ...spec, seed: 8 }).returns).not.toEqual(
      generateInstance(spec).returns,
    );
  });

  test('has a best plan that earns something, and that the rules hold back', async () => {
    const instance = generateInstance(spec);
    const { plan, profit, bound } = await solve(instance, 'decomposition', { gap: 0.05 });
    const everyGain = instance.returns.map((value, cell) =>
      Math.max(0, value - instance.cost[cell]),
    );
    expect(profit).toBeGreaterThan(0);
    expect(bound).toBeLessThan(0.9 * sum(everyGain));
    expect(checkPlan(instance, plan).products.filter(({ open }) => open).length).toBeGreaterThan(1);
  });

  test.each([1, 2, 3])('stays valid with only %i clients and products', (size) => {
    const instance = generateInstance({ ...spec, clients: size, products: size, hurdle: 1 });
    const { cost, returns, minOffers, budget, fixedCost, contactLimit, hurdle } = instance;
    const numbers = [...cost, ...returns, ...minOffers, ...budget, ...fixedCost, ...contactLimit];
    expect([hurdle, ...numbers].filter((value) => !(value >= 0 && value < Infinity))).toEqual([]);
  });
});

test.each([
  ['S1-10-5-2-l', { family: 'uniform', clients: 100, products: 5, offers: 'l' }],
  ['L-7-15-3-s', { family: 'uniform', clients: 10_000, products: 15, hurdle: 0.07, budget: 3 }],
  ['N500-12.5-5-2-s', { family: 'uniform', clients: 500, products: 5, hurdle: 0.125 }],
  ['XL-15K-10-40-s', { family: 'uniform', clients: 15_000, products: 40 }],
  ['XL-1000K-10-15-1-s', { family: 'uniform', clients: 1_000_000, products: 15, budget: 1 }],
  ['EST-15K-10-10-8-3-10-15-40-35', { family: 'stratified', clients: 15_000, products: 10 }],
  ['REAL-2K-10-9-tails', { family: 'realistic', clients: 2000, products: 9, heavyTails: true }],
])('names %s', (name, spec) => {
  expect(conventionalName(completeSpec(spec))).toBe(name);
});

test.each([
  ['group1', 324, 'M2-15-10-3-l'],
  ['group2', 16, 'XL-100K-15-15-l'],
  ['group3', 18, 'EST-5K-15-40-8-3-10-15-40-35'],
  ['all', 1432 / 4, 'EST-15K-10-10-9-10-10-15-40-35'],
])('the preset %s has %i different instances, such as %s', (preset, count, example) => {
  const names = presetSpecs(preset, {}).map(conventionalName);
  expect([names.length, new Set(names).size]).toEqual([count, count]);
  expect(names).toContain(example);
});

test.each([
  [{ clients: 0 }, /number of clients must be a whole number from 1/],
  [{ products: 2.5 }, /number of products must be a whole number/],
  [{ hurdle: 10 }, /hurdle rate must be from 0% to 100%/],
  [{ typeShares: [10, 10, 10, 10] }, /must add up to 100/],
  [{ clients: 10_000_000, products: 2000 }, /Too large to read back/],
])('refuses %j', (fault, message) => {
  const spec = { family: 'stratified', clients: 10, products: 5, ...fault };
  expect(() => generateInstance(spec)).toThrow(message);
});
