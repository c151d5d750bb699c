import { dayOfDate, numberAttribute, textAttribute } from '../../solver-worker/model/attribute';
import { checkPlan } from '../../solver-worker/model/checker';
import { allocateSparseInstance } from '../../solver-worker/model/instance';
import { emptyPlan } from '../../solver-worker/model/plan';
import { packTexts } from '../../solver-worker/model/text-column';
import { runOf } from './runs';

/** From rows in order of client and product: `[client, product, channel, date, cost, return]`. */
export function sparseInstance(clientIds, productNames, rows, { attributes = [], ...rest } = {}) {
  const instance = allocateSparseInstance(clientIds.length, productNames.length, rows.length);
  const column = (at) => rows.map((row) => row[at]);
  for (const client of column(0)) instance.index.starts[client + 1]++;
  clientIds.forEach((_, at) => (instance.index.starts[at + 1] += instance.index.starts[at]));
  instance.index.product.set(column(1));
  instance.cost.set(column(4));
  instance.returns.set(column(5));
  const channel = textAttribute('Channel', 'offer', column(2));
  const date = numberAttribute('Date', 'offer', column(3).map(dayOfDate), 'date');
  const names = { clientIds: packTexts(clientIds), productNames };
  return { ...instance, ...names, attributes: [channel, date, ...attributes], ...rest };
}

export function planWith(instance, offers) {
  const plan = emptyPlan(instance);
  for (const offer of offers) plan.offers[offer] = 1;
  return plan;
}

const only = (attribute, criterion) => [{ attribute, criterion }];

export const BANK_RULES = [
  { kind: 'limit', name: 'Total budget', measure: 'spend', max: 10 },
  { kind: 'limit', name: 'Branch load', measure: 'offers', per: ['Branch'], max: 3 },
  {
    kind: 'limit',
    name: 'Cards',
    measure: 'offers',
    min: 3,
    penalty: 2,
    where: only('Product', 'Card'),
  },
  {
    kind: 'limit',
    name: 'Little mail',
    measure: 'offers',
    form: 'share',
    max: 0.5,
    where: only('Channel', 'mail'),
  },
  { kind: 'limit', name: 'Resting', measure: 'offers', max: 0, off: true },
  {
    kind: 'conflict',
    name: 'Rest after a call',
    first: only('Channel', 'call'),
    then: only('Channel', 'mail'),
    daysApart: 3,
  },
];

/** A profit of 31, and a penalty of 2 for a card too few. It has no budgets and no hurdle. */
export function bankRun(result = {}) {
  const instance = sparseInstance(
    ['007', 'B', 'C', 'D'],
    ['Loan', 'Card'],
    [
      [0, 0, 'call', '2027-03-01', 4, 20],
      [0, 0, 'mail', '2027-03-01', 1, 9],
      [0, 1, 'mail', '2027-03-08', 1, 7],
      [1, 1, 'Mail', '2027-03-08', 1, 6],
      [3, 0, 'email', '2027-03-01', 0.5, 4.5],
    ],
    {
      attributes: [
        textAttribute('Name', 'client', ['Zoë', '=Bo', 'Cy', '']),
        textAttribute('Branch', 'client', ['North', 'North', 'South', 'South']),
        numberAttribute('Phone', 'client', [447700900123, 12, 13, NaN]),
      ],
      rules: BANK_RULES,
      notes: ['The row "Total" was left out.'],
    },
  );
  const plan = planWith(instance, [0, 2, 3, 4]);
  const { objective } = checkPlan(instance, plan);
  const rules = [{ rule: 'Total budget', group: null, price: 1.25 }];
  const sensitivities = { budget: [0, 0], minimum: [0, 0], hurdle: 0, rules };
  return runOf(instance, plan, {
    result: { objective, bound: objective, sensitivities, ...result },
  });
}
