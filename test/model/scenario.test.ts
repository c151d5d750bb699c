import { describe, expect, it } from 'vitest';
import { numberAttribute, textAttribute } from '../../solver-worker/model/attribute';
import { checkPlan } from '../../solver-worker/model/checker';
import { NO_CONTACT_LIMIT } from '../../solver-worker/model/instance';
import { rulesOf } from '../../solver-worker/model/rule-records';
import { applyScenario, countsOnPositions, nameProducts } from '../../solver-worker/model/scenario';
import { withLimit, withoutRule } from '../../solver-worker/model/scenario-edits';
import { instanceOf, planOf } from '../support/instances';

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

const named = (productNames = ['Card', 'Loan']) =>
  instanceOf({
    cost: [
      [1, 1],
      [1, 1],
    ],
    returns: [
      [5, 5],
      [5, 5],
    ],
    hurdle: null,
    budget: [100, Infinity],
    minOffers: [100, 0],
    contactLimit: [2, NO_CONTACT_LIMIT],
    productNames,
    attributes: [
      textAttribute('Branch', 'client', ['North', 'South']),
      numberAttribute('Capacity', 'client', [2, NaN]),
    ],
    rules: [
      { kind: 'limit', name: 'Total', measure: 'spend', min: 1, max: 10 },
      { kind: 'limit', name: 'Desks', measure: 'offers', per: ['Branch'], max: 'Capacity' },
    ],
  });
const under = (changes) => applyScenario(named(), { name: 'Try', ...changes });
const limit = (name, fields = {}) => ({ kind: 'limit', name, measure: 'offers', ...fields });

it('follows a product that the file has moved, once positions are turned into names', () => {
  const old = { name: 'Old', products: [{ product: 2, fixedCost: 7 }], pairs: [[1, 2]] };
  const migrated = nameProducts(old, named());
  expect([countsOnPositions(old), countsOnPositions(migrated)]).toEqual([true, false]);
  const reordered = applyScenario(named(['Loan', 'Card']), migrated);
  expect([[...reordered.fixedCost], reordered.pairs]).toEqual([[7, 0], [[1, 0]]]);
  expect(nameProducts(old, original())).toEqual(old);
});

it('never takes a name of digits for a position', () => {
  const scenario = { name: 'Try', products: [{ product: '1', fixedCost: 7 }] };
  expect([...applyScenario(named(['2', '1']), scenario).fixedCost]).toEqual([0, 7]);
  expect(() => applyScenario(named(), scenario)).toThrow('names the product "1"');
});

it('removes a budget or the hurdle, and scales no budget that is absent', () => {
  expect([...under({ budgetScale: 0 }).budget]).toEqual([0, Infinity]);
  expect(under({ products: [{ product: 'card', budget: 'none' }] }).budget[0]).toBe(Infinity);
  expect(applyScenario(original(), { name: 'Try', hurdle: 'none' }).hurdle).toBeNull();
});

it('adds rules, replaces them by name, and sets the goal', () => {
  const changed = under({ goal: 'return', rules: [limit('New'), limit('Total', { max: 1 })] });
  expect(changed.goal).toBe('return');
  expect(changed.rules).toEqual([limit('Total', { max: 1 }), named().rules[1], limit('New')]);
});

it('switches off any rule, own or built in', () => {
  const base = { name: 'Base', hurdle: 0.1, pairs: [['Card', 'Loan']] };
  const all = rulesOf(applyScenario(named(), base));
  expect(all).toHaveLength(7);
  for (const rule of all) {
    const left = rulesOf(applyScenario(named(), withoutRule(base, 'Try', rule)));
    expect(left).toEqual(all.filter((each) => each !== rule));
  }
});

describe('moving a limit', () => {
  const move = (name, change, base = null) => {
    const rule = rulesOf(base ? applyScenario(named(), base) : named()).find(
      (each) => each.name === name,
    );
    return applyScenario(named(), withLimit(base, 'Try', rule, change));
  };

  it('sets the top of a range, scales both ends, and builds on its base', () => {
    expect(move('Total', { to: 5 }).rules[0]).toMatchObject({ min: 1, max: 5 });
    expect(move('Total', { side: 'min', plus: 2 }).rules[0]).toMatchObject({ min: 3, max: 10 });
    const base = { name: 'Base', limits: [{ rule: 'Total', scale: 2 }] };
    expect(move('Total', { scale: 1.1 }, base).rules[0]).toMatchObject({ min: 2.2, max: 22 });
  });

  it('scales the limit that a column gives each group', () => {
    const plan = planOf([
      [1, 1],
      [1, 1],
    ]);
    const use = checkPlan(move('Desks', { scale: 0.5 }), plan).rules[1];
    expect(use).toMatchObject({ group: 'North', max: 1, shortfall: 1 });
  });

  it('keeps built-in counts whole, and absent limits absent', () => {
    expect([...move('Product budgets', { scale: 1.1 }).budget]).toEqual([110, Infinity]);
    expect([...move('Minimum quantities', { scale: 1.1 }).minOffers]).toEqual([110, 0]);
    const { contactLimit } = move('Contact limits', { scale: 0.75 });
    expect([...contactLimit]).toEqual([1, NO_CONTACT_LIMIT]);
    expect(move('Hurdle rate', { to: 0.3 }, { name: 'Base', hurdle: 0.1 }).hurdle).toBe(0.3);
  });
});

it.each([
  [{ products: [{ product: 'Cart' }] }, /product "Cart", which the campaign lacks.*"Card"/],
  [{ rules: [limit('A'), limit('a')] }, /two rules called "a"/],
  [{ rules: [limit('Contact limits')] }, /as a built-in rule is/],
  [{ rules: [limit('A', { per: ['Brunch'] })] }, /"Try", rule "A": .*Did you mean "Branch"/],
  [{ switchOff: ['Totl'] }, /no such rule. Did you mean "Total"/],
  [{ limits: [{ rule: 'Total', side: 'min', to: 11 }] }, /Min of 11 is above its Max/],
  [{ goal: 'fame' }, /"Try", goal: there is no measure "fame"/],
])('says why %j does not fit', (changes, words) => expect(() => under(changes)).toThrow(words));
