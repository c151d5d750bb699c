import { beforeEach, describe, expect, it } from 'vitest';
import { draftOf, scenarioOf } from '../../renderer/scenarios/draft';
import { setLocale } from '../../renderer/shared/format';
import { scenarioAt, valuesIn } from '../../renderer/sweep/sweep';

beforeEach(() => setLocale('en-US'));

describe('a scenario being typed', () => {
  const scenario = {
    name: 'All of it',
    hurdle: 0.07,
    budgetScale: 1.155,
    contactCap: 0,
    products: [{ product: 2, budget: 1234.5, minOffers: 0, fixedCost: 9, force: 'open' }],
    pairs: [],
  };

  it.each(['en-US', 'de-DE', 'fr-FR'])('is saved as it was opened, in %s', (locale) => {
    setLocale(locale);
    expect(scenarioOf(draftOf(scenario))).toEqual(scenario);
  });

  it('leaves out what is blank', () => {
    const draft = { name: ' Plain ', hurdle: ' ', products: { 3: { budget: '' } } };
    expect(scenarioOf(draft)).toEqual({ name: 'Plain' });
  });

  it.each([
    { name: ' ' },
    { hurdle: '-1' },
    { contactCap: '1.5' },
    { products: { 1: { budget: '1,5' } } },
  ])('is not saved with %j', (fault) =>
    expect(scenarioOf({ ...draftOf(scenario), ...fault })).toBeNull(),
  );
});

describe('a sweep', () => {
  it('has exact points, the last included', () => {
    expect(valuesIn({ from: '10', to: '70', step: '20' }).values).toEqual([0.1, 0.3, 0.5, 0.7]);
  });

  it.each([
    [{ from: 'x' }, /must be numbers/],
    [{ to: '0' }, /above From/],
    [{ step: '0' }, /above 0/],
    [{ step: '0.1' }, /at most 41/],
  ])('refuses %j', (change, fault) => {
    expect(valuesIn({ from: '0', to: '100', step: '10', ...change }).fault).toMatch(fault);
  });

  it('scales the budgets of the scenario that it starts from', () => {
    const base = { name: 'Lean', budgetScale: 0.5, contactCap: 1 };
    expect(scenarioAt(base, 'budgets', 1.5)).toEqual({
      name: 'Lean, budgets at 150%',
      budgetScale: 0.75,
      contactCap: 1,
    });
  });
});
