// Added up plainly, a million times 0.1 is 100,000.0000013, and a million times 0.3 is 299,999.999994.
import { expect, it } from 'vitest';
import { numberAttribute } from '../../solver-worker/model/attribute';
import { checkPlan } from '../../solver-worker/model/checker';
import { everyOffer, limit, plainCampaign, where } from '../support/plain-campaigns';

const CAMPAIGN = plainCampaign(500_000, 2, {
  costOf: () => 0.1,
  returnOf: () => 0.3,
  attributes: [
    numberAttribute('Date', 'product', [1, 2]),
    numberAttribute('Risk', 'product', [0.01, 0.07]),
    numberAttribute('Balance', 'product', [0.7, -0.7]),
  ],
});
const PLAN = everyOffer(CAMPAIGN);

/** Each with the figure that the plan meets exactly, and a step of about a ten-billionth of its sum. */
const EXACT = [
  [{ measure: 'spend' }, 100_000, 1e-5],
  [{ measure: 'return' }, 300_000, 1e-5],
  [{ measure: 'profit', per: ['Product'] }, 100_000, 1e-5],
  [{ measure: 'Balance' }, 0, 1e-5],
  [{ measure: 'Risk', form: 'average' }, 0.04, 1e-11],
  [{ measure: 'Risk', form: 'share', where: where('Product', '1') }, 0.125, 1e-11],
  [{ measure: 'spend', withinDays: 2 }, 100_000, 1e-5],
];

function brokenBy(boundsOf) {
  const rules = EXACT.map(([fields, figure, step], at) =>
    limit({ name: String(at), ...fields, ...boundsOf(figure, step) }),
  );
  const { violations } = checkPlan({ ...CAMPAIGN, rules }, PLAN);
  return [...new Set(violations.map(({ name }) => Number(name)))];
}

it('passes a plan of a million offers that meets every limit exactly', () => {
  expect(brokenBy((figure) => ({ min: figure, max: figure }))).toEqual([]);
});

it('fails it on every limit that it misses by a hair', () => {
  expect(brokenBy((figure, step) => ({ max: figure - step }))).toEqual([...EXACT.keys()]);
  expect(brokenBy((figure, step) => ({ min: figure + step }))).toEqual([...EXACT.keys()]);
});

it('judges budgets and the hurdle as finely, and counts the goal exactly', () => {
  const check = (hurdle, budget) =>
    checkPlan({ ...CAMPAIGN, goal: 'return', hurdle, budget: Float64Array.of(5e4, budget) }, PLAN);
  expect(check(2, 5e4)).toMatchObject({ feasible: true, objective: expect.closeTo(300_000, 9) });
  const { violations } = check(2 + 1e-10, 5e4 - 1e-5);
  expect(violations.map(({ rule }) => rule)).toEqual(['budget', 'hurdle']);
});
