import { beforeEach, describe, expect, it } from 'vitest';
import { setLocale } from '../../renderer/shared/format';
import { parametersOf, scenarioAt, valuesIn } from '../../renderer/sweep/sweep';
import { rulesOf } from '../../solver-worker/model/rule-records';
import { applyScenario } from '../../solver-worker/model/scenario';
import { limitScope } from '../../solver-worker/model/scope';
import { bank, by, limit } from '../analysis/bank';

beforeEach(() => setLocale('en-US'));

const campaign = bank({
  card: { budget: 10 },
  limit: 2,
  rules: [
    limit('Total budget', 'spend', { max: 5000 }),
    limit('Mail', 'offers', { form: 'share', where: by('mail'), min: 0.1, max: 0.9 }),
    limit('Exactly', 'offers', { min: 2, max: 2 }),
    limit('Own caps', 'offers', { per: ['client'], max: 'Cap' }),
    limit('Reported', 'spend'),
    { kind: 'conflict', name: 'Rest', first: by('call'), then: by('mail') },
  ],
});
const parameter = (label, base = null) =>
  parametersOf(rulesOf(base ? applyScenario(campaign, base) : campaign), base).find(
    (each) => each.label === label,
  );
const at = (label, value, base = null) =>
  applyScenario(campaign, scenarioAt(base, parameter(label, base), value));

describe('a sweep of a rule', () => {
  it('can vary every limit', () => {
    expect(parametersOf(rulesOf(campaign), null).map(({ label }) => label)).toEqual([
      ...['Total budget', 'Mail, minimum', 'Mail, maximum', 'Exactly', 'Own caps'],
      ...['All budgets', 'Contact limits', 'Hurdle rate'],
    ]);
  });

  it.each([
    ['Total budget', [3000, 3500, 4000, 4500, 5000, 5500, 6000, 6500, 7000]],
    ['Mail, maximum', [0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1]],
    ['Exactly', [0, 1, 2, 3, 4, 5, 6]],
    ['Contact limits', [-1, 0, 1, 2]],
  ])('starts with points around today’s %s', (label, values) => {
    const { range, isPercent } = parameter(label);
    expect(valuesIn(range, isPercent).values).toEqual(values);
  });

  it('moves that limit and no other', () => {
    expect(at('Mail, minimum', 0.3).rules[1]).toMatchObject({ min: 0.3, max: 0.9 });
    expect(at('Exactly', 4).rules[2]).toMatchObject({ min: 4, max: 4 });
    expect([...at('Contact limits', -1).contactLimit]).toEqual([1, 1, 1, 1]);
    const doubled = at('Own caps', 2);
    expect([...limitScope(doubled, doubled.rules[3]).max]).toEqual([2, 2, 2, 2]);
  });

  it('overrides a move in the scenario that it starts from', () => {
    const base = { name: 'Set', hurdle: 0.5, limits: [{ rule: 'Hurdle rate', to: 0.2 }] };
    expect(at('Hurdle rate', 0.75, base).hurdle).toBe(0.75);
  });
});
