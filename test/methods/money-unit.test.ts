import { expect, it } from 'vitest';
import { moneyUnit } from '../../solver-worker/methods/money-unit';
import { instanceOf } from '../support/instances';

const unitOf = (cost, returns) => moneyUnit(instanceOf({ cost: [cost], returns: [returns] }));

it.each([
  [[1, 2], [16, 7], 1],
  [[2000, 4000], [-6000, 0], 2000],
  [[0.35, 1.2], [19.99, 7], 0.01],
  [[0.001, 0.003], [0.016, null], 0.001],
])('finds the common divisor of %j and %j', (cost, returns, size) => {
  const unit = unitOf(cost, returns);
  expect(unit.dividesOffers).toBe(true);
  expect(unit.size / size).toBeCloseTo(1, 12);
});

it('takes the mean size where the amounts have no useful divisor', () => {
  expect(unitOf([1, 1], [Math.PI, Math.E])).toEqual({
    size: (Math.PI + Math.E) / 2,
    dividesOffers: false,
  });
});
