import { beforeEach, expect, it } from 'vitest';
import { setLocale } from '../../renderer/shared/format';
import {
  EVERY_PRODUCT,
  hasFaults,
  pasteInto,
  termsOf,
  typedOf,
  withCells,
  withoutBlankEdges,
} from '../../renderer/tools/import/typed-terms';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { fileWith } from '../formats/support';

const PRODUCTS = ['Card', 'Loan'];
const grid = { rows: [EVERY_PRODUCT, ...PRODUCTS], columns: ['value', 'cost', 'fixedCost'] };
const pasted = (text, row = 1, column = 0) => pasteInto(termsOf(), grid, row, column, text);

beforeEach(() => setLocale('en-US'));

it.each([
  ['bare cells', '20\t1\r\n100\t2\r\n', 1, []],
  ['bare cells, into the row of every product', '20\t1\n100\t2', 0, []],
  ['names', 'loan\t100\t2\nFund\t7\t7\nCard\t20\t1', 2, ['the row “Fund”']],
  ['headers', 'Unit cost\tOwner\tValue\n1\tAda\t20\n2\tBo\t100', 1, ['the column “Owner”']],
  ['both', 'Product\tCost\tValue\nLoan\t2\t100\nCard\t1\t20\n', 1, []],
])('takes a paste of %s', (_, text, row, leftOut) => {
  const result = pasted(text, row);
  expect(Object.fromEntries(result.terms.products)).toEqual({
    Card: { value: '20', cost: '1' },
    Loan: { value: '100', cost: '2' },
  });
  expect(result.leftOut).toEqual(leftOut);
});

it('finds a cell that is no number', () => {
  expect(hasFaults(pasted('-20\t€1,200.50').terms, PRODUCTS)).toBe(false);
  expect(hasFaults(pasted('20\t1,5').terms, PRODUCTS)).toBe(true);
});

it.each([
  ['en-US', '1.125', 'Client;Product;Score\nA;Card;0,5\nA;Loan;0,25\n'],
  ['de-DE', '1,125', 'Client,Product,Score\nA,Card,0.5\nA,Loan,0.25\n'],
])(
  'is read as typed in %s, beside a file of the other decimal mark',
  async (locale, cost, scores) => {
    setLocale(locale);
    const products = new Map([
      [EVERY_PRODUCT, { value: '20', cost }],
      ['Loan', { value: '100', budget: '7' }],
    ]);
    const typed = typedOf(
      { products, settings: { totalBudget: cost, contactLimit: '1' } },
      PRODUCTS,
    );
    const instance = await openInstance(fileWith(scores, 'scores.csv'), { typed });
    const { returns, budget, contactLimit, rules } = instance;
    expect([...instance.cost, ...returns, ...budget, ...contactLimit]).toEqual([
      1.125,
      1.125,
      10,
      25,
      Infinity,
      7,
      1,
    ]);
    expect(rules).toMatchObject([{ measure: 'spend', max: 1.125 }]);
    expect(typedOf(termsOf(typed), PRODUCTS)).toEqual(typed);
  },
);

it('a table that a refresh took along grows with a paste, and sheds its blank edges', () => {
  const table = [['Product', 'Cost'], [], ['Card', '1']];
  const grown = withCells(table, 2, 1, [['2', 'x'], ['3']]);
  expect(grown).toEqual([['Product', 'Cost'], [], ['Card', '2', 'x'], ['', '3']]);
  const cleared = withCells(grown, 2, 1, [['2', ' '], ['']]);
  expect(withoutBlankEdges(cleared)).toEqual([
    ['Product', 'Cost'],
    ['', ''],
    ['Card', '2'],
  ]);
});
