import { expect, it } from 'vitest';
import { explainPlan } from '../../solver-worker/analysis/explain-plan';
import { solve } from '../../solver-worker/methods/solve';
import { textAttribute } from '../../solver-worker/model/attribute';
import { Random } from '../../solver-worker/model/random';
import { applyScenario } from '../../solver-worker/model/scenario';
import { plainCampaign } from '../support/plain-campaigns';

const CLIENTS = 300;
const limit = (name, fields) => ({ kind: 'limit', name, measure: 'offers', ...fields });
const ofProduct = (product) => [{ attribute: 'Product', criterion: `Product ${product}` }];

/** Households of two, but for one so large that it ties blocks together. */
function campaignUnder(...rules) {
  const random = new Random(7);
  const homes = Array.from({ length: CLIENTS }, (_, at) => `H${at < 12 ? 0 : at >> 1}`);
  const instance = plainCampaign(CLIENTS, 3, { rules });
  instance.cost.forEach((_, offer) => {
    instance.cost[offer] = random.integer(1, 3);
    instance.returns[offer] = random.between(3, 20);
  });
  return { ...instance, attributes: [textAttribute('Household', 'client', homes)] };
}

const solved = (instance) => solve(instance, 'decomposition', { threads: 1, gap: 1e-6 });

async function gainOf(instance, { objective }, move) {
  return (
    (await solved(applyScenario(instance, { name: 'Eased', limits: [move] }))).objective - objective
  );
}

it('prices a household rule for all households, and ranks limits by a like step', async () => {
  const instance = campaignUnder(
    limit('Homes', { per: ['Household'], max: 2 }),
    limit('First product', { max: 80, where: ofProduct(1) }),
  );
  const result = await solved(instance);
  const { standings, costliest } = explainPlan(instance, result.plan, result.sensitivities);
  const gain = await gainOf(instance, result, { rule: 'Homes', plus: 1 });
  expect(standings[0].worth / gain).toBeGreaterThan(0.95);
  expect(standings[0].worth / gain).toBeLessThan(1.2);
  expect(standings[0].worthPerPercent).toBeCloseTo(standings[0].worth / 50);
  expect(costliest.map(({ name }) => name)).toEqual(['Homes', 'First product']);
});

it('says that a limit has room, whatever price a method left on it', async () => {
  const instance = campaignUnder(limit('Budget', { measure: 'spend', max: 2500 }));
  const { plan, sensitivities } = await solved(instance);
  const rules = [{ rule: 'Budget', group: null, side: 'max', price: 0.0029 }];
  const { standings, costliest } = explainPlan(instance, plan, { ...sensitivities, rules });
  expect(standings).toMatchObject([{ state: 'slack', worth: 0 }]);
  expect(costliest).toEqual([]);
});

it('values the highest minimum that can be met by what lowering it gains', async () => {
  const instance = campaignUnder(
    limit('Quota', { min: CLIENTS, where: ofProduct(1) }),
    limit('One each', { per: ['Client'], max: 1 }),
  );
  const result = await solved(instance);
  const rules = [{ rule: 'Quota', group: null, side: 'min', price: 510 }];
  const { standings } = explainPlan(instance, result.plan, { ...result.sensitivities, rules });
  expect(standings[0].worth).toBeCloseTo(
    await gainOf(instance, result, { rule: 'Quota', plus: -1 }),
    5,
  );
});
