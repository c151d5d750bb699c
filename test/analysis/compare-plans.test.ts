import { describe, expect, it } from 'vitest';
import { offerChanges } from '../../solver-worker/analysis/compare-plans';
import { instanceOf, planOf } from '../support/instances';

const ones = [
  [1, 1],
  [1, 1],
  [1, 1],
  [1, 1],
];
const instance = instanceOf({ cost: ones, returns: ones });
const before = planOf([
  [1, 0],
  [1, 1],
  [0, 0],
  [1, 0],
]);
const after = planOf([
  [0, 1],
  [1, 1],
  [0, 1],
  [1, 1],
]);

describe('the offers that changed', () => {
  it('are counted per product and listed per client', () => {
    expect(offerChanges(instance, [before, after], { start: 0, count: 1 })).toEqual({
      products: [
        { added: 0, removed: 1 },
        { added: 3, removed: 0 },
      ],
      clientsChanged: 3,
      clients: [{ client: 0, label: '1', added: [1], removed: [0], kept: [] }],
    });
  });

  it('are listed from any place', () => {
    expect(offerChanges(instance, [before, after], { start: 2, count: 5 }).clients).toEqual([
      { client: 3, label: '4', added: [1], removed: [], kept: [0] },
    ]);
  });

  it('are none between equal plans', () => {
    expect(offerChanges(instance, [after, after], { start: 0, count: 5 }).clientsChanged).toBe(0);
  });
});
