import { describe, expect, test } from 'vitest';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { peekInstance } from '../../solver-worker/formats/scan';
import { CancelledError } from '../../solver-worker/model/errors';
import { fileWith, opened, refusal, SAVINGS } from './support';

const CLEAN = '2 2 0.10\n1 2.5 1200.75 -4 2\n0 3 7 8 1\n1 2\n3000 40\n5 6\n0 1\n';
const MEANING = {
  hurdle: 0.1,
  clients: ['1', '2'],
  products: ['Product 1', 'Product 2'],
  cost: [1, 2.5, 0, 3],
  returns: [1200.75, -4, 7, 8],
  contactLimit: [2, 1],
  minOffers: [1, 2],
  budget: [3000, 40],
  fixedCost: [5, 6],
  pairs: [[0, 1]],
};

const commas = (text) => text.replaceAll('.', ',');
const separated = (text, separator) => text.replaceAll(' ', separator);
const quoted = (text) => text.replace(/\S+/g, '"$&"');

describe('an instance text file means the same with', () => {
  test.each(
    Object.entries({
      ...SAVINGS,
      'padded columns': (text) => text.replace(/ ?(\S+)/g, (_, value) => value.padStart(8)),
      tabs: (text) => separated(text, '\t'),
      'tabs and spaces mixed': (text) => text.replace(/ (\S+) /g, '\t\t$1 '),
      commas: (text) => separated(text, ','),
      'commas and spaces': (text) => separated(text, ', '),
      'decimal commas': commas,
      'semicolons and decimal commas': (text) => separated(commas(text), ';'),
      'quoted decimal commas between commas': (text) => separated(quoted(commas(text)), ','),
      'trailing empty cells': (text) => separated(text, ';').replaceAll('\n', ';;\n;;;\n'),
      'each line as one cell': (text) => text.replace(/.+/g, '"$&",,'),
      'thousands commas': (text) => text.replace('1200', '1,200').replace('3000', '3,000'),
      'thousands points': (text) => commas(text).replace('1200', '1.200').replace('3000', '3.000'),
      'thousands spaces': (text) => separated(text, '\t').replace('1200', '1 200'),
      'currency signs': (text) => text.replace('3000 40', '$3000 40 €'),
      'a percentage': (text) => text.replace('0.10', '10 %'),
      exponents: (text) => text.replace('1200.75', '1.20075E+3'),
      'a title': (text) => `Spring campaign 2026\nclients products hurdle\n${text}`,
    }),
  )('%s', async (_, save) => {
    const path = fileWith(save(CLEAN));
    expect(await opened(path)).toEqual(MEANING);
    expect(await peekInstance(path)).toEqual({ clients: 2, products: 2, hurdle: 0.1, pairs: 1 });
  });
});

test.each([
  [
    'a short row',
    ['7 8 1', '7 8'],
    /line 3: expected 5 values for client 2 of 2 .* found 4 values/,
  ],
  ['a word', ['7 8', '7 x'], /line 3, value 4: expected a number .*return of product 2.* "x"/],
  ['a negative cost', ['0 3', '0 -3'], /line 3, value 2: expected a number of 0 or more .* "-3"/],
  ['half a contact', ['8 1', '8 1.5'], /line 3, value 5: expected a whole number/],
  ['a formula error', ['40', '#REF!'], /line 5, value 2: .*budget of product 2.* formula error/],
  ['a pair out of range', ['0 1\n', '0 2\n'], /line 7: .* from 0 to 1, but found 2/],
  ['half a pair', ['0 1\n', '0 1 1\n'], /line 7: expected two products per cannibal pair/],
  ['a cut', ['5 6\n0 1\n', ''], /line 6: .*fixed cost.* found the end of the file/],
  ['too few clients', ['2 2 0', '3 2 0'], /line 4: .* the 3 clients that it announces/],
  ['a short header', [' 0.10', ''], /line 1: expected the numbers of clients and products/],
  [
    'two decimal marks',
    ['2.5', '2,5'],
    /line 2, value 2: expected a decimal point \(as in "0.10"\)/,
  ],
  ['two billion clients', ['2 2 0', '2000000000 2 0'], /line 1: .*the limit is 10,000,000/],
  ['more than fits the file', ['2 2 0', '9000000 20 0'], /line 1: .* a file of only/],
  ['nothing', [CLEAN, ''], /line 1: .* found an empty file/],
])('%s is refused with its place and cause', async (_, [from, to], message) => {
  const path = fileWith(CLEAN.replace(from, to));
  const said = await refusal(openInstance(path));
  expect(said).toContain(path);
  expect(said).toMatch(message);
});

test('a hurdle of 10 is ambiguous until an option settles it', async () => {
  const path = fileWith(CLEAN.replace('0.10', '10'));
  expect(await refusal(openInstance(path))).toMatch(/line 1: .*10% or 1000%.*--hurdle/);
  expect(await opened(path, { hurdle: 0.1 })).toEqual(MEANING);
});

test('3.000 is ambiguous until an option or a later number settles it', async () => {
  const text = '1 1 10%\n1 9 1\n1\n3.000\n5\n';
  const path = fileWith(text);
  expect(await refusal(openInstance(path))).toMatch(
    /line 4, value 1: "3.000" is ambiguous.*--decimal/,
  );
  expect((await opened(path, { decimal: 'comma' })).budget).toEqual([3000]);
  expect((await opened(path, { decimal: 'point' })).budget).toEqual([3]);
  expect((await opened(fileWith(text.replace('5', '5.5')))).budget).toEqual([3]);
  expect((await opened(fileWith(text.replace('5', '5,5')))).budget).toEqual([3000]);
});

describe('a file of many blocks', () => {
  const returns = Array.from({ length: 30_000 }, (_, client) => client / 7);
  const lines = returns.map((gain) => `1 ${gain} 1\n`).join('');
  const text = `${returns.length} 1 0.10\n${lines}1\n2\n3\n`;

  test.each(['Windows line ends', 'old Mac line ends', 'UTF-16'])(
    'is exact with %s',
    async (way) => {
      expect((await opened(fileWith(SAVINGS[way](text)))).returns).toEqual(returns);
      const damaged = fileWith(SAVINGS[way](text.replace(/3\n$/, 'x\n')));
      expect(await refusal(peekInstance(damaged))).toContain('line 30004');
    },
  );

  test('reports progress and can be stopped', async () => {
    const fractions = [];
    const watch = {
      onProgress: (fraction) => fractions.push(fraction),
      stopRequested: () => fractions.length === 3,
    };
    await expect(openInstance(fileWith(text), watch)).rejects.toThrow(CancelledError);
    expect(fractions[2]).toBeGreaterThan(fractions[1]);
  });
});
