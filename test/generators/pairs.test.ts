import { describe, expect, test } from 'vitest';
import { PairFinder } from '../../solver-worker/generators/find-pairs';
import {
  euclideanPairs,
  pairsFromPlan,
  usualPairCount,
} from '../../solver-worker/generators/pair-rules';
import { allocateSparseInstance } from '../../solver-worker/model/instance';
import { instanceOf, planOf } from '../support/instances';

const listed = (pairs) => pairs.map(({ pair, score }) => [...pair, score]).join(' ');
const free = (returns, rules) =>
  instanceOf({ cost: returns.map((row) => row.map(() => 0)), returns, ...rules });

test('there is one pair for every five products, and at least one', () => {
  expect([2, 5, 9, 10, 15, 50].map(usualPairCount)).toEqual([1, 1, 1, 2, 3, 10]);
});

describe('Euclidean pairs', () => {
  test('compare margins, not returns', () => {
    const instance = instanceOf({ cost: [[0, 9, 2]], returns: [[10, 10, 13]] });
    expect(listed(euclideanPairs(instance, 1))).toBe('0,2,1');
  });

  test('come closest first, share no product, and run short', () => {
    const instance = free([
      [0, 20, 1, 23, 2],
      [0, 20, 0, 24, 0],
    ]);
    expect(listed(euclideanPairs(instance, 3))).toBe('0,2,1 1,3,5');
  });

  test('count an ineligible offer as earning nothing', () => {
    const instance = instanceOf({ cost: [[50, 0, 50]], returns: [[null, 1, 0]] });
    expect(listed(euclideanPairs(instance, 1))).toBe('0,1,1');
  });
});

describe('pairs from a plan', () => {
  const rows = [
    [1, 0, 1, 1, 0],
    [0, 0, 1, 1, 1],
    [0, 0, 0, 1, 1],
    [0, 0, 1, 1, 0],
  ];
  const pairsBy = (rule) => listed(pairsFromPlan(free(rows), planOf(rows), rule, 3));

  test('by similarity share the most clients', () => {
    expect(pairsBy('similarity')).toBe('2,3,3 0,4,0');
  });

  test('by dissimilarity share the fewest, and leave closed products out', () => {
    expect(pairsBy('dissimilarity')).toBe('0,4,0 2,3,3');
  });
});

test('the plan is the best one without the pairs that the instance already has', async () => {
  const returns = [
    [9, 9, 1],
    [9, 9, 1],
    [1, 9, 9],
  ];
  const finder = new PairFinder(free(returns, { contactLimit: [2, 2, 2], pairs: [[0, 1]] }));
  expect(listed(await finder.find('similarity'))).toBe('0,1,2');
  expect(listed(await finder.find('dissimilarity'))).toBe('0,2,0');
  expect(finder.unproven).toBe(false);
});

test('sparse offers are paired by client, with the best of a product’s channels', () => {
  const instance = allocateSparseInstance(2, 3, 5);
  instance.index.starts.set([0, 3, 5]);
  instance.index.product.set([0, 0, 2, 1, 2]);
  instance.returns.set([9, 2, 6, 20, 4]);
  // The margins are (9, 0), (0, 20) and (6, 4).
  expect(euclideanPairs(instance, 1)).toEqual([{ pair: [0, 2], score: 5 }]);
  const plan = { offers: Uint8Array.of(0, 1, 0, 1, 1) };
  expect(pairsFromPlan(instance, plan, 'similarity', 1)).toEqual([{ pair: [1, 2], score: 1 }]);
});
