import { expect, test } from 'vitest';
import { changesBetween, nameAfter } from '../../renderer/scenarios/changes';
import { draftOf, scenarioOf, withoutFaults } from '../../renderer/scenarios/draft';
import { totalBudgetOf, withTotalBudget } from '../../renderer/scenarios/total-budget';
import { formatAmount, parseNumber, setCurrency, setLocale } from '../../renderer/shared/format';

setLocale('en-US');

const budget = { kind: 'limit', name: 'Budget', measure: 'spend', max: 12_000 };
const calls = { ...budget, name: 'Calls', where: [{ attribute: 'Channel', criterion: 'call' }] };
const base = { name: 'Rules', rules: [budget, calls], contactCap: 2 };

test.each([
  [{ rules: [{ ...budget, max: 14_000 }, calls] }, 'Budget 14,000'],
  [{ rules: [budget] }, 'Without Calls'],
  [{ rules: [budget, { ...calls, off: true }] }, 'Without Calls'],
  [{ rules: [budget, { ...calls, withinDays: 7 }] }, 'Calls changed'],
  [{ contactCap: undefined }, 'Offers per client as in the file'],
  [{ channels: [{ channel: 'call', cost: 5 }] }, 'call: cost per offer 5'],
  [{ rules: [], hurdle: 0.1 }, 'Hurdle rate 10%, Without Budget and 1 more change'],
  [{}, ''],
])('a what-if with %j is named “%s”', (change, name) => {
  const retyped = scenarioOf(draftOf({ ...base, ...change }));
  expect(nameAfter(changesBetween(base, retyped))).toBe(name);
});

test('a field that is wrong keeps its last sound value, and the other edits count', () => {
  const sound = draftOf(base);
  const typed = {
    ...sound,
    contactCap: '2x',
    hurdle: '5',
    products: { '"Card"': { budget: '-' } },
  };
  expect(scenarioOf(withoutFaults(typed, sound))).toEqual({ ...base, hurdle: 0.05 });
});

test('the total budget’s field edits the one rule that says it, whatever its name', () => {
  const own = { rules: [calls, budget], builtIn: [] };
  const moved = { limits: [{ rule: 'Budget', scale: 0.5 }] };
  expect(totalBudgetOf(moved, own)).toEqual({ inForce: 6000, inFile: 12_000 });
  const raised = withTotalBudget(moved, own, 14_000);
  expect(raised).toMatchObject({ rules: [{ ...budget, max: 14_000 }], limits: [] });
  expect(totalBudgetOf(withTotalBudget(raised, own, null), own).inForce).toBe(12_000);
  expect(totalBudgetOf({}, { rules: [calls], builtIn: [] }).inForce).toBeNull();
});

test('amounts are written and read with a currency', () => {
  setCurrency('€');
  expect([formatAmount(-1200), formatAmount(null)]).toEqual(['-€1,200', '–']);
  expect(['$12,000', '12 €', '1$2'].map(parseNumber)).toEqual([12_000, 12, null]);
});
