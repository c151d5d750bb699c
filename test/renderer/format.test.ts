import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  formatDuration,
  formatForEditing,
  formatGap,
  formatMoney,
  parseNumber,
  setLocale,
} from '../../renderer/shared/format';

test('figures follow the regional format', () => {
  setLocale('de-DE');
  expect(formatMoney(1234567.5)).toBe('1.234.567,50');
  setLocale('en-US');
  expect([1234, -0, 0.000123, NaN, null].map(formatMoney)).toEqual([
    '1,234',
    '0',
    '0.000123',
    '–',
    '–',
  ]);
  expect([0, 0.0000012].map(formatGap)).toEqual(['0%', '0.00012%']);
  expect([0.234, 59.7, 3725].map(formatDuration)).toEqual(['0.23 s', '1 min 0 s', '1 h 2 min']);
});

test.each([
  ['en-US', '1,234.5', 1234.5],
  ['en-US', '.5', 0.5],
  ['en-US', '0,5', null],
  ['en-US', '0,001', null],
  ['en-US', '12abc', null],
  ['en-US', '', null],
  ['de-DE', '1.234,5', 1234.5],
  ['de-DE', '0.01', null],
  ['fr-FR', '1 234,5', 1234.5],
  ['en-IN', '12,34,567', 1234567],
])('in %s, typing "%s" means %s', (locale, text, value) => {
  setLocale(locale);
  expect(parseNumber(text)).toBe(value);
});

test.each(['en-US', 'de-CH', 'sv-SE', 'ar-EG', 'C'])(
  'in %s, a field reads back what it shows',
  (locale) => {
    setLocale(locale);
    const amount = fc.nat().map((thousandths) => thousandths / 1000);
    fc.assert(
      fc.property(amount, (value) => parseNumber(formatForEditing(value)) === value),
      { seed: 1 },
    );
  },
);
