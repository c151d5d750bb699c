import { describe, expect, it } from 'vitest';
import { dayOfDate, numberAttribute, textAttribute } from '../../solver-worker/model/attribute';
import { checkPlan } from '../../solver-worker/model/checker';
import { MOST_RULES, RuleError } from '../../solver-worker/model/rule';
import { requireValidRule, requireValidRules } from '../../solver-worker/model/scope';
import { everyOffer, limit, plainCampaign, where } from '../support/plain-campaigns';

const march = (day) => dayOfDate('2027-03-01') + day - 1;
const dates = (...days) => numberAttribute('Date', 'product', days.map(march), 'date');
const COLUMNS = [
  textAttribute('Branch', 'client', ['North', 'North', 'South']),
  numberAttribute('Capacity', 'client', [4, NaN, 2]),
  numberAttribute('Age', 'client', [30, 50, NaN]),
  numberAttribute('Minutes', 'product', [1, 10, 100]),
];
const CAMPAIGN = plainCampaign(3, 3, { attributes: [...COLUMNS, dates(1, 5, 9)] });

function useOf(fields, campaign = CAMPAIGN) {
  return checkPlan({ ...campaign, rules: [limit(fields)] }, everyOffer(campaign)).rules[0];
}

function refusalOf(rule, campaign = CAMPAIGN) {
  try {
    requireValidRule(campaign, rule);
  } catch (error) {
    return error;
  }
}

describe('what a rule covers', () => {
  it.each([
    [{ from: '2027-03-05' }, 330],
    [{ to: '2027-03-05' }, 33],
    [{ from: '2027-03-05', to: '2027-03-05' }, 30],
    [{ where: [...where('Branch', 'north'), ...where('Minutes', '< 100')] }, 22],
    [{ where: where('Branch', 'ALL') }, 333],
    [{ form: 'average', measure: 'Age' }, 40],
    [{ form: 'share', measure: 'Age', where: where('Age', '> 30') }, 50 / 80],
  ])('%j comes to %d', (fields, use) => {
    expect(useOf({ measure: 'Minutes', ...fields }).use).toBe(use);
  });

  it('gives each group the limit that a column has for it, and a blank none', () => {
    expect(useOf({ per: ['Branch'], max: 'Capacity' })).toMatchObject({
      group: 'North',
      max: 4,
      shortfall: 2 + 1,
    });
    expect(useOf({ per: ['Client'], max: 'Capacity' })).toMatchObject({
      group: '3',
      groupsMissed: 1,
    });
  });
});

describe('past contacts in a window', () => {
  const shortfallAfter = (minutes, fields) => {
    const history = {
      client: Int32Array.of(0),
      product: Int32Array.of(1),
      day: Float64Array.of(march(5)),
      attributes: [numberAttribute('Minutes', 'offer', [minutes])],
    };
    const rule = { measure: 'Minutes', withinDays: 30, max: 330, ...fields };
    return useOf(rule, { ...CAMPAIGN, history }).shortfall;
  };

  it('count by their own value, or else by their product’s', () => {
    expect(shortfallAfter(7)).toBe(3 + 7);
    expect(shortfallAfter(NaN)).toBe(3 + 10);
  });

  it('use a limit up, but neither overdraw it nor add room', () => {
    expect(shortfallAfter(5000)).toBe(333);
    expect(shortfallAfter(-50)).toBe(3);
    expect(shortfallAfter(-50, { min: 333, max: undefined })).toBe(0);
  });

  it('cost nothing', () => {
    expect(shortfallAfter(7, { measure: 'spend', max: 9 })).toBe(0);
  });
});

describe('a rule that does not fit', () => {
  it.each([
    [{ measure: 'Minuts' }, 'measure', 'no measure "Minuts". Did you mean "Minutes"?'],
    [{ measure: 'Branch' }, 'measure', '"Branch" cannot be summed'],
    [{ measure: 'responses' }, 'measure', 'the offers have none'],
    [{ per: ['Brunch'] }, 'per', 'no attribute "Brunch". Did you mean "Branch"?'],
    [{ max: 'Capacty' }, 'max', 'Did you mean "Capacity"?'],
    [{ min: 'Branch' }, 'min', '"Branch" is not a column of numbers'],
    [{ per: ['Branch'], max: 'Age' }, 'max', '"Age" gives North two limits, 30 and 50'],
    [{ min: 3, max: 2 }, 'min', 'its Min of 3 is above its Max of 2.'],
    [{ per: ['Branch'], min: 3, max: 'Capacity' }, 'min', 'above its Max of 2 for South'],
    [{ form: 'share', max: 30 }, 'max', 'Write 30% if that is meant'],
    [{ max: 1, penalty: -1 }, 'penalty', 'cannot be negative'],
    [{ per: ['Branch'], min: 1, ifOpen: true }, 'ifOpen', 'only a plain sum per product'],
    [{ withinDays: 0 }, 'withinDays', 'a whole number of days from 1, not 0'],
    [{ from: '2027-03-06', to: '2027-03-05' }, 'from', 'its From comes after its To'],
    [{ from: 3 }, 'from', 'expected a date, as the offers have, but found 3'],
    [{ to: '2027-02-30' }, 'to', 'but found "2027-02-30"'],
  ])('%j is refused at its %s', (fields, field, words) => {
    const error = refusalOf(limit(fields));
    expect(error).toBeInstanceOf(RuleError);
    expect(error).toMatchObject({ field, message: expect.stringContaining(words) });
  });

  it('points at the filter at fault', () => {
    const then = [...where('Branch', 'North'), ...where('Branch', 'Sooth')];
    expect(refusalOf({ kind: 'conflict', name: 'Ban', first: [], then }).field).toBe(then[1]);
  });

  it('needs dates to count days, but only of the offers that it covers', () => {
    const rest = { kind: 'conflict', name: 'Rest', first: [], then: [], daysApart: 3 };
    const undated = { ...CAMPAIGN, attributes: COLUMNS };
    for (const rule of [rest, limit({ withinDays: 3 }), limit({ to: 3 })]) {
      expect(refusalOf(rule, undated).message).toMatch(/it needs dates, but neither/);
    }
    const partly = { ...CAMPAIGN, attributes: [...COLUMNS, dates(1, NaN, 9)] };
    expect(refusalOf(rest, partly).message).toMatch(/Product 2 to client 1 has none/);
    const others = limit({ withinDays: 3, where: where('Product', 'not 2') });
    expect(refusalOf(others, partly)).toBeUndefined();
  });

  it.each([
    [{ rules: [limit({ min: 3, max: 2 })] }, 'Rule "Limit": its Min'],
    [{ rules: [limit({}), limit({ off: true })] }, 'Two rules are called "Limit"'],
    [{ goal: 'proft' }, 'The goal: there is no measure "proft". Did you mean "profit"?'],
    [{ rules: new Array(MOST_RULES + 1) }, 'There are 5,001 rules, and the limit is 5,000'],
  ])('is named when the whole campaign is refused (%#)', (fields, words) => {
    expect(() => requireValidRules({ ...CAMPAIGN, ...fields })).toThrow(words);
  });

  it('may stay if it is switched off', () => {
    const rules = [limit({ measure: 'Gone', off: true })];
    expect(() => requireValidRules({ ...CAMPAIGN, rules })).not.toThrow();
  });
});
