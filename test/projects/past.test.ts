import { expect, test } from 'vitest';
import {
  cellText,
  dateText,
  dayOfDate,
  numberAttribute,
  textAttribute,
} from '../../solver-worker/model/attribute';
import { checkPlan } from '../../solver-worker/model/checker';
import { packTexts } from '../../solver-worker/model/text-column';
import { needsOf, pastOf, withPast } from '../../solver-worker/projects/past';
import { contactsOf } from '../../solver-worker/projects/sent-contacts';
import { instanceOf, planOf } from '../support/instances';

const ONE_A_MONTH = {
  ...{ kind: 'limit', name: 'Rest', measure: 'offers', per: ['Client'] },
  ...{ max: 1, withinDays: 30 },
};

function campaign(ids, productNames, more = {}) {
  const rows = ids.map(() => productNames.map(() => 1));
  return instanceOf({
    cost: rows,
    returns: rows,
    clientIds: packTexts(ids),
    productNames,
    ...more,
  });
}

const channels = (...names) => textAttribute('Channel', 'product', names);
const days = (...numbers) => numberAttribute('Date', 'product', numbers);

/** On 1 March, A got Card by mail and B got Loan by phone. */
const MARCH = contactsOf(
  campaign(['A', 'B', 'C'], ['Card', 'Loan'], { attributes: [channels('mail', 'call')] }),
  planOf([
    [1, 0],
    [0, 1],
    [0, 0],
  ]),
  dayOfDate('2027-03-01'),
);

function later(instance, startDate, sent = [MARCH]) {
  const needs = needsOf(instance.rules);
  return withPast(instance, pastOf({ instance, sent, startDay: dayOfDate(startDate), needs }));
}

/** The clients who may not get the first product. */
function barred(instance) {
  const only = (client) =>
    planOf(
      Array.from({ length: instance.clients }, (_, i) =>
        instance.forced.map((_, j) => +(i === client && j === 0)),
      ),
    );
  return [...Array(instance.clients).keys()].filter((i) => !checkPlan(instance, only(i)).feasible);
}

test('undated offers go out on the start date, and a window holds to its last day', () => {
  const april = campaign(['D', 'B', 'C', 'A'], ['Loan', 'card'], { rules: [ONE_A_MONTH] });
  expect(barred(later(april, '2027-03-30'))).toEqual([1, 3]);
  expect(barred(later(april, '2027-03-31'))).toEqual([]);
  expect([...later(april, '2027-03-30').history.product]).toEqual([1, 0]);
  expect(later(april, '2027-03-30').notes).toEqual([
    'The offers have no dates, so all count as going out on 2027-03-30.',
    'The rules count 2 past contacts from 1 plan marked as sent.',
  ]);
});

test('day numbers count from the start date, both when sent and when planned', () => {
  const numbered = campaign(['A'], ['Card', 'Loan'], {
    attributes: [days(12, 3)],
    rules: [ONE_A_MONTH],
  });
  const sent = contactsOf(numbered, planOf([[1, 0]]), dayOfDate('2027-03-01'));
  expect(dateText(sent.day[0])).toBe('2027-03-10');
  expect(barred(later(numbered, '2027-03-30', [sent]))).toEqual([0]);
  expect(barred(later(numbered, '2027-03-31', [sent]))).toEqual([]);
});

test('offers with dates of their own pay no heed to the start date', () => {
  const dates = numberAttribute('Date', 'product', [dayOfDate('2027-03-20')], 'date');
  const april = campaign(['A', 'C'], ['Fund'], { attributes: [dates], rules: [ONE_A_MONTH] });
  expect(barred(later(april, '2031-01-01'))).toEqual([0]);
});

test('dates that do not come after what was sent are pointed out', () => {
  const notesFor = (date) => {
    const attributes = [numberAttribute('Date', 'product', [dayOfDate(date)], 'date')];
    const april = campaign(['A'], ['Fund'], { attributes, rules: [ONE_A_MONTH] });
    return later(april, '2027-04-01').notes.join(' ');
  };
  expect(notesFor('2027-03-01')).toMatch(/start on 2027-03-01, .* until 2027-03-01/);
  expect(notesFor('2027-03-02')).not.toMatch(/check its dates/);
});

test('a contact keeps the channel that it had, and the name of a product that is gone', () => {
  const after = (attribute, criterion) => {
    const rule = { kind: 'conflict', name: 'Ban', first: [{ attribute, criterion }], then: [] };
    const terms = { attributes: [channels('sms', 'call')], rules: [rule] };
    return barred(later(campaign(['A', 'B'], ['Fund', 'Card'], terms), '2030-01-01'));
  };
  expect([after('Channel', 'mail'), after('Channel', 'call')]).toEqual([[0], [1]]);
  expect([after('Product', 'Card'), after('Product', 'Loan')]).toEqual([[0], [1]]);
});

test('a contact that the History table lists too counts once, and the table stays whole', () => {
  const history = {
    client: Int32Array.of(0, 1),
    product: Int32Array.of(-1, 0),
    day: Float64Array.of(dayOfDate('2027-03-01'), dayOfDate('2027-02-27')),
    attributes: [
      textAttribute('Channel', 'offer', ['mail', 'sms']),
      numberAttribute('Minutes', 'offer', [0, 4]),
    ],
  };
  const april = campaign(['A', 'B'], ['Card', 'Loan'], { history, rules: [ONE_A_MONTH] });
  const merged = later(april, '2027-03-10').history;
  expect([...merged.client]).toEqual([0, 1, 1]);
  expect(merged.attributes.map((column) => [0, 1, 2].map((row) => cellText(column, row)))).toEqual([
    ['mail', 'sms', 'call'],
    ['0', '4', ''],
  ]);
});

test('a campaign that shares no client ID with the history says so', () => {
  const { notes } = later(campaign(['0A'], ['Card'], { rules: [ONE_A_MONTH] }), '2027-03-02');
  expect(notes.at(-1)).toMatch(/No client ID of this campaign occurs/);
});
