import { describe, expect, it } from 'vitest';
import { findClient } from '../../solver-worker/analysis/find-client';
import { clipboardTable } from '../../solver-worker/analysis/matrix-clipboard';
import { fullShadeMargin, orderClients } from '../../solver-worker/analysis/matrix-order';
import { matrixRow } from '../../solver-worker/analysis/matrix-rows';
import { allocateInstance } from '../../solver-worker/model/instance';
import { emptyPlan } from '../../solver-worker/model/plan';
import { packTexts } from '../../solver-worker/model/text-column';
import { instanceOf, planOf } from '../support/instances';

const instance = instanceOf({
  cost: [
    [1, 1],
    [1, 1],
    [2, 1],
    [1, 1],
  ],
  returns: [
    [3.5, null],
    [9, 9],
    [1, 9],
    [3.5, 2],
  ],
  clientIds: packTexts(['00700', '=SUM(A1)', '<b>', '2']),
});
const plan = planOf([
  [1, 0],
  [0, 0],
  [1, 1],
  [1, 0],
]);

describe('the matrix', () => {
  it.each([
    [{}, [0, 1, 2, 3]],
    [{ contacted: 'contacted' }, [0, 2, 3]],
    [{ contacted: 'not-contacted' }, [1]],
    [{ product: 1 }, [2]],
    [{ sort: 'most-profit' }, [2, 0, 3, 1]],
    [{ sort: 'least-profit', product: 0 }, [0, 3, 2]],
  ])('lists %j as %j', (change, clients) => {
    const view = { contacted: 'all', product: null, sort: 'client', ...change };
    expect([...orderClients(instance, plan, view)]).toEqual(clients);
  });

  it('gives a row its offers, its limit and the offers it may not get', () => {
    expect(matrixRow(instance, plan, 0)).toEqual({
      client: 0,
      label: '00700',
      offers: 1,
      contactLimit: 2,
      profit: 2.5,
      cells: [{ offered: true, cost: 1, expectedReturn: 3.5 }, null],
    });
  });

  it('shades by the usual margin, not by an outlier', () => {
    const wide = allocateInstance(100, 1, 0);
    wide.returns.fill(4)[0] = 1e6;
    expect(fullShadeMargin(wide, { offers: new Uint8Array(100).fill(1) })).toBe(4);
    expect(fullShadeMargin(wide, emptyPlan(wide))).toBe(1);
  });
});

describe('going to a client', () => {
  it.each([
    ['00700', 0],
    [' =sum(a1) ', 1],
    ['2', 3],
    ['3', 2],
    ['700', null],
    ['', null],
  ])('finds %j at %j, by ID before number', (query, client) => {
    expect(findClient(instance, query)).toBe(client);
  });

  it('reads a number as it is shown, with separators', () => {
    const numbered = allocateInstance(2000, 1, 0);
    const queries = ['1,500', '1.500', '1 500', '1.5', '0', '2001'];
    const found = queries.map((query) => findClient(numbered, query));
    expect(found).toEqual([1499, 1499, 1499, null, null, null]);
  });
});

describe('copied rows', () => {
  const rows = { clients: Int32Array.of(0, 1, 2), products: [0, 1], decimalMark: ',' };
  const { html, text } = clipboardTable(instance, plan, rows);

  it('keep IDs as text for a spreadsheet', () => {
    expect(html).toMatch(/<td style="mso-number-format:'\\@'"[^>]*>00700<\/td><td>1<\/td>/);
    expect(html).toContain('>&#60;b&#62;</td>');
  });

  it('carry the locale’s decimal sign, and no live formula', () => {
    expect(text.split('\r\n')).toEqual([
      'Client\tOffers\tContact limit\tProfit\tProduct 1\tProduct 2',
      '00700\t1\t2\t2,5\t2,5\t',
      "'=SUM(A1)\t0\t2\t0\t\t",
      '<b>\t2\t2\t7\t-1\t8',
    ]);
  });
});
