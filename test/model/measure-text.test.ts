import { expect, it } from 'vitest';
import { numberAttribute } from '../../solver-worker/model/attribute';
import { goalText, parseGoal } from '../../solver-worker/model/goal';
import { allocateInstance } from '../../solver-worker/model/instance';
import { measureNamed } from '../../solver-worker/model/lookup';
import { measureText, parseMeasure } from '../../solver-worker/model/measure-text';

const withColumns = (...names) => ({
  ...allocateInstance(1, 1, 0),
  attributes: names.map((name) => numberAttribute(name, 'offer', [1])),
});
const instance = withColumns('Minutes', 'Calls / day', 'Average balance', 'Minimum balance');
const ratio = (measure, over) => ({ measure, form: 'ratio', over });

it.each([
  ['spend / responses', ratio('spend', 'responses')],
  ['Cost/Sales', ratio('spend', 'responses')],
  ['cost per sale', ratio('spend', 'responses')],
  ['total spend / number of clients', ratio('spend', 'clients')],
  ['Calls / day / Minutes', ratio('Calls / day', 'Minutes')],
  ['Average balance / offers', ratio('Average balance', 'offers')],
  ['spend / Minuets', ratio('spend', 'Minuets')],
  ['Calls / day', { measure: 'Calls / day' }],
  ['Average balance', { measure: 'Average balance' }],
  ['average Calls / day', { measure: 'Calls / day', form: 'average' }],
  ['Group share of contacts', { measure: 'offers', form: 'group-share' }],
  ['unique customers', { measure: 'clients' }],
  // That is a limit for each client, which the scope must refuse rather than average.
  ['offers per client', { measure: 'offers per client' }],
])('reads the measure "%s", and what it writes for it', (text, fields) => {
  expect(parseMeasure(text, instance)).toEqual(fields);
  expect(parseMeasure(measureText(fields), instance)).toEqual(fields);
});

it.each([
  ['Least cost', 'least spend'],
  ['minimise total Minutes', 'least Minutes'],
  ['most sales', 'responses'],
  ['Minimum balance', 'Minimum balance'],
])('reads the goal "%s"', (text, goal) => {
  expect(goalText(parseGoal(text, instance))).toBe(goal);
});

it('sums a column called Clients, as it did before clients could be counted', () => {
  const own = withColumns('Clients');
  expect(measureNamed(own, 'clients')).toEqual([{ attribute: own.attributes[0], factor: 1 }]);
});
