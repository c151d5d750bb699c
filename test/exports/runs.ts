import { checkPlan } from '../../solver-worker/model/checker';
import { packTexts } from '../../solver-worker/model/text-column';
import { instanceOf, planOf } from '../support/instances';

export function runOf(instance, plan, { result = {}, ...heading } = {}) {
  const { profit } = checkPlan(instance, plan);
  return {
    instanceName: 'spring',
    instancePath: 'campaigns/spring.txt',
    method: 'decomposition',
    scenarioName: null,
    ...heading,
    instance,
    result: {
      ...{ status: 'optimal', plan, profit, bound: profit, gap: 0 },
      ...{ sensitivities: null, seconds: 0.25, stoppedBy: null, ...result },
    },
  };
}

/** A profit of 10.1, with an offer that loses money, a closed product and awkward names. */
export function springRun(overrides = {}) {
  const instance = instanceOf({
    hurdle: 0.1,
    cost: [
      [5, 1, 1],
      [1, 2, 1],
      [1, 1, 1],
    ],
    returns: [
      [5.1, 15, 3],
      [null, 1, 3],
      [2, 2, 3],
    ],
    minOffers: [1, 2, 1],
    budget: [10, 3, 0],
    fixedCost: [1, 2, 9],
    clientIds: packTexts(['00700', '=SUM(A1)', 'Zoë']),
    productNames: ['<b>', 'Loan, "gold"', 'Card'],
  });
  const offers = [
    [1, 1, 0],
    [0, 1, 0],
    [0, 0, 0],
  ];
  return runOf(instance, planOf(offers), overrides);
}

/** Every client gets the only product. */
export function everyoneRun(clients, rules = {}) {
  const column = (value) => new Array(clients).fill([value]);
  const instance = instanceOf({ cost: column(1), returns: column(2.5), budget: [1e9], ...rules });
  return runOf(instance, planOf(column(1)));
}
