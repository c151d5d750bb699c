import { expect, it } from 'vitest';
import { numberAttribute, textAttribute } from '../../solver-worker/model/attribute';
import { checkPlan } from '../../solver-worker/model/checker';
import { ruleNotes } from '../../solver-worker/model/rule-notes';
import { applyScenario } from '../../solver-worker/model/scenario';
import { requireValidRule } from '../../solver-worker/model/scope';
import { instanceOf } from '../support/instances';

const limit = (fields) => ({ kind: 'limit', name: 'R', measure: 'offers', max: 1, ...fields });
const conflict = (...per) => ({ kind: 'conflict', name: 'R', first: [], then: [], per });
const dates = (days, kind = 'date') => numberAttribute('Date', 'product', days, kind);
const MARCH = [20880, 20890];

const campaign = (attributes, fields = {}) => ({
  ...instanceOf({
    cost: [
      [1, 1],
      [1, 9],
    ],
    returns: [
      [5, 5],
      [5, 5],
    ],
    productNames: ['Card', 'Loan'],
    attributes,
  }),
  ...fields,
});
const history = {
  client: Int32Array.of(0),
  product: Int32Array.of(0),
  day: Float64Array.of(20879),
  attributes: [],
};

it.each([
  [limit({ per: ['month'] }), [], /needs dates.*Add one/],
  [limit({ per: ['week'] }), [dates([1, 2], 'number')], /week needs calendar dates/],
  [limit({ per: ['week'] }), [dates([20880, NaN])], /offer of Loan to client 1 has none/],
  [limit({ per: ['monht'] }), [dates(MARCH)], /Did you mean "month"/],
  [limit({ form: 'ratio', over: 'profit' }), [], /negative \(-4\).*Loan to client 2.*filter/],
  [limit({ form: 'ratio', over: 'responses' }), [], /needs a Probability column/],
  [limit({ form: 'ratio', over: 'open products' }), [], /cannot divide by open products/],
  [limit({ form: 'average', measure: 'clients' }), [], /offers \/ clients/],
  [limit({ form: 'group-share', max: 30 }), [], /Write 30%/],
  [conflict('Product'), [], /describes products/],
  [
    conflict('Dealer'),
    [textAttribute('Dealer', 'offer', [...'aaab'])],
    /both a and b for client 2/,
  ],
])('refuses %j with the cause', (rule, attributes, cause) => {
  expect(() => requireValidRule(campaign(attributes), rule)).toThrow(cause);
});

it('refuses a ratio as the goal', () => {
  const scenario = { name: 'A', goal: 'least spend / offers' };
  expect(() => applyScenario(campaign([]), scenario)).toThrow(/a goal is a total/);
});

it('takes a household that each offer repeats', () => {
  const rules = [conflict('Home')];
  const isKept = (homes) =>
    checkPlan(campaign([textAttribute('Home', 'offer', homes)], { rules }), {
      offers: Uint8Array.of(1, 0, 1, 0),
    }).feasible;
  expect([isKept(['a', 'a', '', 'a']), isKept(['a', 'a', 'b', 'b'])]).toEqual([false, true]);
});

it('lets a column called Month keep its meaning, and says how to count the history', () => {
  const under = (month) =>
    campaign([dates(MARCH), textAttribute('Month', 'product', ['a', 'b'])], {
      history,
      rules: [limit({ per: ['client', month] })],
    });
  const plan = { offers: Uint8Array.of(1, 0, 0, 0) };
  expect(['month', 'calendar month'].map((it) => checkPlan(under(it), plan).feasible)).toEqual([
    true,
    false,
  ]);
  expect(ruleNotes(under('month'))).toEqual([expect.stringContaining('"calendar month"')]);
});

it.each([
  [{ goal: 'cost' }, /being maximised.*"least spend"/],
  [{ goal: 'least spend' }, /no rule has a Min/],
  [{ rules: [limit({ form: 'share', per: ['Product'] })] }, /"group share of offers"/],
  [
    { rules: [limit({ from: '2027-03-01', to: '2027-03-31' })] },
    /does not count the past contacts/,
  ],
  [{ rules: [limit({ from: '2027-03-03', to: '2027-03-31' })] }, null],
  [{ rules: [limit({ from: '2027-03-01', per: ['month'] })] }, null],
  [
    {
      rules: [
        limit({
          form: 'share',
          per: ['Product'],
          where: [{ attribute: 'product', criterion: 'Card' }],
        }),
      ],
    },
    null,
  ],
])('notes what %j may not mean, until a scenario takes it back', (changes, note) => {
  const changed = applyScenario(campaign([dates(MARCH)], { history }), { name: 'A', ...changes });
  expect(changed.notes).toEqual(note ? [expect.stringMatching(note)] : []);
  const back = { name: 'B', goal: 'profit', switchOff: changes.rules?.map(({ name }) => name) };
  expect(applyScenario(changed, back).notes).toEqual([]);
});
