import { expect, test } from 'vitest';
import { studentQuantile } from '../../solver-worker/measuring/experiment';
import { forecast } from '../../solver-worker/measuring/forecast';
import { HELD_OUT } from '../../solver-worker/measuring/mailing';
import { measure } from '../../solver-worker/measuring/measure';
import { covers, realisedIn, simulateMonth, WORLDS } from './simulated-month';

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed + 1);
const shareOf = (flags) => flags.filter(Boolean).length / flags.length;

test.each(Object.entries(WORLDS))('the interval holds in 93 months of 100: %s', (_, world) => {
  const months = seeds(1000).map((seed) => {
    const month = simulateMonth(seed, { clients: 3000, ...world });
    const realised = realisedIn(month);
    return [month.profit, month.meanProfit].map((truth) => covers(realised, truth));
  });
  expect(shareOf(months.map(([own]) => own))).toBeGreaterThanOrEqual(0.93);
  expect(shareOf(months.map(([, mean]) => mean))).toBeGreaterThanOrEqual(0.93);
});

test('that interval is the one that is reported', () => {
  const month = simulateMonth(1, WORLDS.households);
  const { realised } = measure(month.mailing, month.sales);
  for (const [key, value] of Object.entries(realisedIn(month))) {
    expect(realised[key]).toBeCloseTo(value, 5);
  }
});

test('without the households, it would not hold', () => {
  const held = seeds(300).map((seed) => {
    const month = simulateMonth(seed, WORLDS['households and no effect']);
    const mailing = { ...month.mailing, household: null };
    return covers(realisedIn({ ...month, mailing }), month.profit);
  });
  expect(shareOf(held)).toBeLessThan(0.9);
});

test("Student's quantiles are those of the tables", () => {
  const tabled = { 1: 12.706, 3: 3.182, 5: 2.571, 30: 2.042, 1000: 1.962 };
  for (const [degrees, quantile] of Object.entries(tabled)) {
    expect(studentQuantile(Number(degrees))).toBeCloseTo(quantile, 2);
  }
});

test('a fair draw is seldom called unlike, and one that favours good scores is', () => {
  const alarms = seeds(200).map((seed) => {
    const { mailing, sales } = simulateMonth(seed, { clients: 2000 });
    return measure(mailing, sales).balance.unlike.length > 0;
  });
  expect(shareOf(alarms)).toBeLessThan(0.03);

  const { mailing, sales } = simulateMonth(1);
  mailing.group.forEach((group, client) => {
    if (group === HELD_OUT && client % 4 < 2) mailing.offers.returns[client] *= 1.6;
  });
  expect(measure(mailing, sales)).toMatchObject({
    verdict: 'doubtful',
    balance: { unlike: ['Expected return'] },
    warnings: [expect.stringContaining('not alike before')],
    evidence: [],
  });
});

test("next month's range holds its profit, where the scores promise three times too much", () => {
  const world = { clients: 10_000, share: 0.2, added: 0.04, overpromise: 3 };
  const months = seeds(60).map((seed) => {
    const [last, next] = [seed, 1000 + seed].map((own) => simulateMonth(own, world));
    const { promised, spend } = measure(next.mailing, next.sales);
    const promises = ['Loan', 'Card'].map((product) => ({
      product,
      expectedReturn: (promised + spend) / 2,
    }));
    const { profit } = forecast(promises, spend, [measure(last.mailing, last.sales)]);
    return { holds: covers(profit, next.profit), share: profit.value / promised };
  });
  expect(shareOf(months.map(({ holds }) => holds))).toBeGreaterThanOrEqual(0.93);
  expect(Math.max(...months.map(({ share }) => share))).toBeLessThan(0.7);
});

test('a factor follows the evidence as far as it is precise', () => {
  const promises = ['Loan', 'New'].map((product) => ({ product, expectedReturn: 100 }));
  const factorsAt = (variance) =>
    forecast(promises, 0, [{ evidence: [{ product: 'loan', ratio: 0.2, variance }] }]).factors.map(
      (it) => it.factor,
    );
  expect(factorsAt(1e6).map((factor) => factor.toFixed(2))).toEqual(['1.00', '1.00']);
  // The common factor is (4 + 0.2 / 0.09) / (4 + 1 / 0.09).
  expect(factorsAt(0).map((factor) => factor.toFixed(2))).toEqual(['0.20', '0.41']);
  expect(forecast(promises, 0, [{ evidence: [] }])).toBeNull();
});
