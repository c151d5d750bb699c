import { describe, expect, it } from 'vitest';
import { breakDown, calendarOf } from '../../solver-worker/analysis/breakdown';
import { offerChanges } from '../../solver-worker/analysis/compare-plans';
import { explainPlan } from '../../solver-worker/analysis/explain-plan';
import { clipboardTable } from '../../solver-worker/analysis/matrix-clipboard';
import { orderClients } from '../../solver-worker/analysis/matrix-order';
import { matrixRow } from '../../solver-worker/analysis/matrix-rows';
import { groupFigures } from '../../solver-worker/analysis/group-figures';
import { numberAttribute } from '../../solver-worker/model/attribute';
import { allocateInstance } from '../../solver-worker/model/instance';
import { bank, by, limit, making } from './bank';

const plan = making(1, 2, 4, 5, 7);

describe('each rule’s standing', () => {
  const instance = bank({
    card: { budget: 5 },
    rules: [
      limit('Per channel', 'spend', { per: ['Channel'], max: 8 }),
      limit('Reach', 'offers', { min: 7, penalty: 2 }),
      limit('Mail', 'offers', { form: 'share', where: by('mail'), max: 0.6 }),
      limit('Young', 'Age', { form: 'average', max: 60 }),
      limit('Unused', 'offers', { max: 0, off: true }),
      limit('Minutes', 'Minutes'),
    ],
  });
  const price = (rule, group, side, amount) => ({ rule, group, side, price: amount });
  const prices = {
    budget: [1.5, 0],
    minimum: [0, 0],
    hurdle: 0,
    rules: [
      price('Per channel', 'call', 'max', 0.75),
      price('Reach', null, 'min', 2),
      price('Mail', null, 'max', 4),
    ],
  };

  it('joins its use with its price, own and built-in alike', () => {
    const { standings, objective, penalties, binding } = explainPlan(instance, plan, prices);
    expect({ objective, penalties }).toEqual({ objective: 20, penalties: 4 });
    expect(standings).toMatchObject([
      {
        name: 'Per channel',
        state: 'binding',
        use: 8,
        group: 'call',
        worth: 0.75,
        priceGroup: 'call',
      },
      { name: 'Reach', state: 'missed', shortfall: 2, worth: 2, priceSide: 'min' },
      // A point of five offers is a twentieth of one.
      { name: 'Mail', state: 'binding', use: 0.6, step: 0.01, worth: 0.2, priceSide: 'max' },
      { name: 'Young', state: 'slack', worth: 0 },
      { name: 'Minutes', state: 'reported', use: 5, worth: null },
      { name: 'Product budgets', state: 'binding', price: 1.5, priceGroup: 'Card' },
    ]);
    expect(binding).toEqual([{ kind: 'budget', product: 0, worth: 1.5 }]);
  });

  it('claims no worth without prices', () => {
    expect(new Set(explainPlan(instance, plan, null).standings.map(({ worth }) => worth))).toEqual(
      new Set([null]),
    );
  });

  it('lists its groups, the tightest first', () => {
    expect(
      groupFigures(instance, plan, prices, { rule: instance.rules[0], step: 1 }),
    ).toMatchObject({
      count: 2,
      groups: [
        { group: 'call', use: 8, worth: 0.75 },
        { group: 'mail', use: 3, worth: 0 },
      ],
    });
  });
});

describe('a closed product with several ways to each client', () => {
  const reasonWith = (campaign) => explainPlan(bank(campaign), making(2), null).closed[0].reason;

  it('counts each client once, at its best', () => {
    expect(reasonWith({ card: { minOffers: 4 } })).toEqual({ kind: 'too-few-clients' });
    expect(reasonWith({ card: { minOffers: 3, budget: 5 } })).toEqual({
      kind: 'unaffordable',
      cheapestCost: 6,
    });
    expect(reasonWith({ card: { fixedCost: 30 } })).toEqual({ kind: 'loses-money', leastLoss: 6 });
  });

  it('is not blamed for a loss under another goal', () => {
    expect(reasonWith({ card: { fixedCost: 30 }, goal: 'responses' })).toEqual({
      kind: 'less-profitable',
    });
  });
});

describe('a breakdown', () => {
  const partsBy = (name, instance = bank(), made = plan) =>
    breakDown(instance, made, name).parts.map(({ label, offers, clients, spend, profit }) => [
      label,
      offers,
      clients,
      spend,
      profit,
    ]);

  it('sums offers, clients, spend and profit by any attribute', () => {
    expect(partsBy('Channel')).toEqual([
      ['mail', 3, 2, 3, 16],
      ['call', 2, 2, 8, 8],
    ]);
    expect(partsBy('Household').at(-1)).toEqual([null, 1, 1, 1, 2]);
    expect(partsBy('Age').map(([label]) => label)).toEqual(['20', '25', '66', '70']);
  });

  it('says when offers count under several values', () => {
    expect(breakDown(bank(), plan, 'Segment').overlaps).toBe(true);
    expect(partsBy('Segment').map(([label, offers]) => `${label} ${offers}`)).toEqual([
      'senior 3',
      'young 2',
      'student 1',
    ]);
  });

  it('puts a column of many numbers in bands', () => {
    const ages = numberAttribute('Age', 'client', [...Array(80).keys()]);
    const parts = partsBy(
      'Age',
      { ...allocateInstance(80, 1, 0), attributes: [ages] },
      { offers: new Uint8Array(80).fill(1) },
    );
    expect(parts.map(([, offers]) => offers)).toEqual(Array(8).fill(10));
    expect([0, 1, 7].map((band) => parts[band][0])).toEqual([
      'Under 10',
      '10 to under 20',
      '70 or more',
    ]);
  });

  it('goes by day on a calendar', () => {
    expect(
      calendarOf(bank(), plan).days.map(({ day, offers, profit }) => [day, offers, profit]),
    ).toEqual([
      [1, 2, 8],
      [3, 1, 8],
      [5, 2, 8],
    ]);
    expect(calendarOf(allocateInstance(1, 1, 0), { offers: Uint8Array.of(1) })).toBeNull();
  });
});

describe('the matrix of sparse offers', () => {
  it('shows the way that is made, and no limit where there is none', () => {
    expect(matrixRow(bank(), plan, 0)).toMatchObject({
      contactLimit: null,
      profit: 14,
      cells: [{ offered: true, expectedReturn: 9, way: 'mail · day 3' }, { way: 'mail · day 5' }],
    });
    expect(matrixRow(bank(), plan, 3).cells[0]).toBeNull();
  });

  it('filters, sorts and copies', () => {
    expect([
      ...orderClients(bank(), plan, { contacted: 'all', product: 1, sort: 'least-profit' }),
    ]).toEqual([1, 3, 0]);
    const { text } = clipboardTable(bank(), plan, {
      clients: Int32Array.of(0),
      products: [],
      decimalMark: '.',
    });
    expect(text.split('\r\n')[1]).toBe('1\t2\t\t14\tCard (mail · day 3); Loan (mail · day 5)');
  });

  it('sees a move to another channel as a change', () => {
    expect(
      offerChanges(bank(), [making(0), making(1)], { start: 0, count: 1 }).clients,
    ).toMatchObject([
      { added: [0], removed: [0], ways: { added: ['mail · day 3'], removed: ['call · day 1'] } },
    ]);
  });
});
