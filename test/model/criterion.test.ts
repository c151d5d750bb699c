import { describe, expect, it } from 'vitest';
import { dayOfDate, numberAttribute, textAttribute } from '../../solver-worker/model/attribute';
import { compileCriterion, matchesEverything } from '../../solver-worker/model/criterion';
import { RuleError } from '../../solver-worker/model/rule';

const compile = (criterion, ...columns) =>
  compileCriterion({ attribute: columns[0].name, criterion }, columns);

/** The cells that meet the criterion. */
function kept(cells, criterion, name = 'Segment') {
  const make = typeof cells[0] === 'string' ? textAttribute : numberAttribute;
  const [passes] = compile(criterion, make(name, 'client', cells));
  return cells.filter((_, row) => passes(row));
}

describe('on texts', () => {
  const CELLS = ['Gold', 'Gold plus', 'Basic', 'Gold; Basic', ''];

  it.each([
    ['Gold', ['Gold', 'Gold; Basic']],
    [' = GOLD ', ['Gold', 'Gold; Basic']],
    ['gold plus;basic;', ['Gold plus', 'Basic', 'Gold; Basic']],
    ['not Gold', ['Gold plus', 'Basic', '']],
    ['<>Gold', ['Gold plus', 'Basic', '']],
    ['≠ Gold', ['Gold plus', 'Basic', '']],
    ['not Gold; Basic', ['Gold plus', '']],
    ['Gold*; not Basic', ['Gold', 'Gold plus']],
    ['*plus', ['Gold plus']],
    ['g*d*s', ['Gold plus']],
    ['not *', ['']],
  ])('%j keeps %j', (criterion, expected) => expect(kept(CELLS, criterion)).toEqual(expected));

  it('does not let the two ends of a pattern share a letter', () => {
    expect(kept(['aba', 'abba'], 'ab*ba')).toEqual(['abba']);
  });

  it('takes a value that looks like a negation or a comparison as it stands', () => {
    const cells = ['not interested', 'interested', '<25', '20'];
    expect(kept(cells, 'Not interested')).toEqual(['not interested']);
    expect(kept(cells, '<25')).toEqual(['<25']);
    expect(kept(cells, '<26')).toEqual(['20']);
  });

  it('finds an unnamed product by its number', () => {
    expect(kept(['Product 1', 'Product 2'], 'not 2', 'Product')).toEqual(['Product 1']);
  });

  it('accepts a value that only the history has', () => {
    const [now, past] = ['mail', 'fax'].map((cell) => textAttribute('Channel', 'offer', [cell]));
    expect(compile('fax', now, past).map((passes) => passes(0))).toEqual([false, true]);
  });
});

describe('on numbers', () => {
  const AGES = [17, 18, 40, 65, 66, NaN];

  it.each([
    ['>= 65', [65, 66]],
    ['≥65', [65, 66]],
    ['> 65', [66]],
    ['<= 18', [17, 18]],
    ['< 18', [17]],
    ['>= 18; < 65', [18, 40]],
    ['< 18; >= 65', [17, 65, 66]],
    ['17; > 65', [17, 66]],
    ['> 17; not 40', [18, 65, 66]],
    ['not 17; 18', [40, 65, 66, NaN]],
    ['4e1', [40]],
  ])('%j keeps %j', (criterion, expected) => expect(kept(AGES, criterion)).toEqual(expected));

  it('reads a percentage as the decimal that it stands for', () => {
    expect(kept([0.006, 0.007, 0.008], '<= 0.7%')).toEqual([0.006, 0.007]);
  });

  it('compares dates', () => {
    const days = ['2027-03-03', '2027-03-04'].map(dayOfDate);
    const [passes] = compile('>= 2027-03-04', numberAttribute('Date', 'offer', days, 'date'));
    expect([0, 1, -1].map(passes)).toEqual([false, true, false]);
  });
});

it.each([
  [['Gold', 'Basic'], 'Basic; GoLt', 'no offer has the Segment "GoLt". Did you mean "Gold"?'],
  [['Gold', 'Basic'], 'not Basik', 'no offer has the Segment "Basik". Did you mean "Basic"?'],
  [['Gold'], 'Silver*', 'no offer has the Segment "Silver*"'],
  [['Gold'], '> 3', '"Segment" holds no numbers to compare.'],
  [[1, 2], '3', 'Write one of its numbers or a comparison'],
  [[1, NaN], 'old', 'no offer has the Segment "old"'],
  [[1, 2], '>= old', 'expected a number or a date after ">=", but found "old".'],
  [[1, 2], '< 2027-02-30', 'expected a number or a date after "<"'],
])('refuses on %j the criterion %j', (cells, criterion, words) => {
  expect(() => kept(cells, criterion)).toThrow(RuleError);
  expect(() => kept(cells, criterion)).toThrow(words);
});

it('knows the criteria that match everything', () => {
  const criteria = ['', ' ', 'ALL', 'all', '*', 'allowed', 'call', 'not *'];
  expect(criteria.filter(matchesEverything)).toEqual(['', ' ', 'ALL', 'all', '*']);
});
