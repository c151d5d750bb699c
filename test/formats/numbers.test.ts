import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseBare, percentText, spell } from '../../solver-worker/formats/input/number-text';

test.each([
  ['1,234.5', 1234.5, NaN],
  ['1.234,5', NaN, 1234.5],
  ['3.000', 3, 3000],
  ['0.125', 0.125, NaN],
  ['1\u202f234,5 €', NaN, 1234.5],
  ["CHF 1'234.50", 1234.5, NaN],
  ['₹12,34,567', 1234567, NaN],
  ['R$ 5', 5, 5],
  ['($5)', -5, -5],
  ['−5', -5, -5],
  ['5-', -5, -5],
  ['$ -', 0, 0],
  ['1.5E+03', 1500, NaN],
  ['7 %', 0.07, 0.07],
])('%s is %d with a decimal point and %d with a decimal comma', (text, point, comma) => {
  expect(spell(text)).toMatchObject({ point, comma });
});

test.each([
  '',
  '-',
  'NaN',
  'Infinity',
  '1e999',
  '0x10',
  '1.2.3',
  '1,2,3',
  '12 34',
  '5k',
  '--5',
  '(5',
  '1-2',
])('"%s" is no number', (text) => expect(spell(text)).toBeNull());

test('the fast way gives exactly what Number() gives', () => {
  const digits = fc.stringMatching(/^\d{1,10}\.\d{1,21}$/, { size: 'large' });
  const agrees = (text) => parseBare(text, '.'.charCodeAt(0)) === Number(text);
  fc.assert(fc.property(digits, agrees), { seed: 1, numRuns: 3000 });
});

test('a percentage reads back as the very fraction that it was written from', () => {
  const fractions = fc.double({ min: 0, max: 1000, noNaN: true });
  const agrees = (fraction) => spell(percentText(fraction)).point === fraction;
  fc.assert(fc.property(fractions, agrees), { seed: 2, numRuns: 1000 });
});
