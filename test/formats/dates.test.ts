import { expect, test } from 'vitest';
import { isDate, readDates } from '../../solver-worker/formats/input/dates';
import { dateText } from '../../solver-worker/model/attribute';

const read = (cells, options = {}) => readDates(cells, (index) => `row ${index + 1}`, options);
const dates = (cells, options = {}) => Array.from(read(cells, options).days, dateText);

test.each([
  ...['2027-03-04', '2027/3/4', '2027.03.04', '20270304', 20270304, '20270304.0', '2027年3月4日'],
  ...['2027-03-04 23:59', '2027-03-04T23:30:00-05:00', '2027-03-04T00:00:00.000Z'],
  ...['2027-03-04 00:00:00 UTC', '2027-03-04 00:00:00+01', '20270304T101500Z', '2027. 3. 4.'],
  ...[
    '4 March 2027',
    '4-Mar-27',
    '04MAR2027',
    '04MAR2027:10:00:00',
    '2027-Mar-04',
    '4th of March 2027',
  ],
  ...['March 4, 2027', 'Thursday, March 4th, 2027', 'Mar  4 2027 12:00AM', 'Thu 2027-03-04'],
  ...[
    'Thu, 04 Mar 2027 10:00:00 GMT',
    'Thu Mar 04 10:00:00 CET 2027',
    '4. März 2027',
    '4 mars 2027',
  ],
  ...['4 de marzo de 2027', '04.03.2027', '4.3.27', '04.03.2027 10:15 Uhr', ' ２０２７-03-04 '],
  ...[46450, '46450', 46450.75, '46450,75', 1804161600, 1804161600000],
  { kind: 'date', text: '2027-03-04T00:00:00' },
])('%j is 4 March 2027', (cell) => {
  expect(dates([cell])).toEqual(['2027-03-04']);
});

test('a later date tells the order of those before it', () => {
  expect(dates(['03/04/2027', '2027-01-02', '25/04/2027'])).toEqual([
    '2027-04-03',
    '2027-01-02',
    '2027-04-25',
  ]);
  expect(dates(['3/4/27 1:00 PM', '4/25/27', '3/4/27 1:00 PM'])).toEqual([
    '2027-03-04',
    '2027-04-25',
    '2027-03-04',
  ]);
  expect(dates(['03.04.2027', '04.25.2027'])[0]).toBe('2027-03-04');
});

test('a column that stays ambiguous says so, and the order can be given', () => {
  const cells = ['05/05/2027', '03/04/2027'];
  const fault = {
    place: 'row 2',
    cause: expect.stringMatching(/ambiguous.*2027-04-03.*2027-03-04/),
    remedies: [{ kind: 'date-order' }],
  };
  expect(() => read(cells)).toThrow(expect.objectContaining({ fault }));
  expect(dates(cells, { dateOrder: 'mdy' })).toEqual(['2027-05-05', '2027-03-04']);
  expect(dates(cells, { dateOrder: 'dmy' })).toEqual(['2027-05-05', '2027-04-03']);
  expect(dates(['05/05/2027'])).toEqual(['2027-05-05']);
});

test('day numbers stay numbers, and blanks are NaN', () => {
  const { kind, days } = read(['1', 45, '-7', 'Day 3', '12.0', '', 'NULL']);
  expect([kind, ...days]).toEqual(['number', 1, 45, -7, 3, 12, NaN, NaN]);
});

test('what was assumed is noted', () => {
  expect(read([44988], { from1904: true }).notes).toEqual([
    'Numbers were read as a spreadsheet\'s dates: "44988" is 2027-03-04.',
  ]);
  expect(read(['03.04.2027']).notes.join()).toMatch(/day first.*2027-04-03/);
  expect(read(['2027-03-04']).notes).toEqual([]);
});

test.each([
  [['2027-02-29'], /row 1: expected a date.*"2027-02-29"/],
  [['soon'], /row 1: expected a date/],
  [['March 2027'], /row 1: expected a date/],
  [['1.5'], /row 1: expected a date/],
  [['25/04/2027', '04/25/2027'], /row 2: .*day first \(as in "25\/04\/2027"\)/],
  [['2027-03-04', '12'], /row 2: expected a date like "2027-03-04"/],
])('%j is refused', (cells, message) => {
  expect(() => read(cells)).toThrow(message);
});

test('IDs and amounts are not taken for dates', () => {
  expect(['20270304', '1.234.567', 'C-1-2027', 'May', '10:30', 46450].filter(isDate)).toEqual([]);
});
