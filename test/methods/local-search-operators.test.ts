import { expect, it } from 'vitest';
import { construct } from '../../solver-worker/methods/gates/constructives';
import { crossover } from '../../solver-worker/methods/gates/crossover';
import { individualOf } from '../../solver-worker/methods/gates/individual';
import { commonPoorOffers, drawBarred } from '../../solver-worker/methods/gates/mutation';
import { Population } from '../../solver-worker/methods/gates/population';
import { sweepSwitches } from '../../solver-worker/methods/gates/switch-sweep';
import { sweepExchanges } from '../../solver-worker/methods/local-search/exchange-sweep';
import { sweepReplacements } from '../../solver-worker/methods/local-search/replace-sweep';
import { rescue } from '../../solver-worker/methods/local-search/rescue';
import { NO_LIMITS } from '../../solver-worker/methods/local-search/sweep';
import { TabuWalk } from '../../solver-worker/methods/tabu/walk';
import { checkPlan } from '../../solver-worker/model/checker';
import { instanceOf } from '../support/instances';
import { drawnInstance, searchOf } from '../support/searches';

const rows = (text) => text.split('/').map((row) => [...row].map(Number));
const recount = ({ assignment }) => checkPlan(assignment.instance, assignment.offers.toPlan());
const crossed = instanceOf({ cost: rows('11/11'), returns: rows('29/92'), contactLimit: [1, 1] });

it('keeps totals that equal a full recount', () => {
  const search = searchOf(drawnInstance(4, 40));
  const { assignment, random } = search;
  for (let step = 0; step < 1000; step++) {
    const [client, product] = [random.integer(0, 3), random.integer(0, 39)];
    assignment[assignment.offers.has(client, product) ? 'remove' : 'add'](client, product);
    const { profit, offerCost, fixedCost, products } = recount(search);
    expect([assignment.profit, assignment.outlay]).toEqual([profit, offerCost + fixedCost]);
    expect([...assignment.spend]).toEqual(products.map(({ spend }) => spend));
    expect([...assignment.count]).toEqual(products.map(({ offers }) => offers));
  }
});

it.each([
  [sweepReplacements, '10/00', 8],
  [sweepExchanges, '10/01', 16],
  [sweepSwitches, '10/01', 16],
])('improves a plan with %o', (sweep, plan, profit) => {
  const search = searchOf(crossed, rows(plan));
  sweep(search, NO_LIMITS);
  expect(recount(search)).toMatchObject({ feasible: true, profit });
});

it('walks downhill, and back only to beat the best', () => {
  const search = searchOf(crossed, rows('01/10'));
  const walk = new TabuWalk(search);
  expect([walk.step(16), search.assignment.profit]).toEqual([true, 2]);
  expect([walk.step(16), walk.step(15)]).toEqual([false, true]);
});

it('rescues a product that cannot afford its best clients', () => {
  const rules = { minOffers: [2], budget: [3] };
  const search = searchOf(
    instanceOf({ cost: rows('3/1/1/2'), returns: rows('9/2/2/5'), ...rules }),
  );
  rescue(search, 0);
  expect(recount(search)).toMatchObject({ feasible: true, profit: 4 });
});

it.each([0, 1, 2, 3])('builds a profitable plan in start %i', (start) => {
  const search = searchOf(drawnInstance(60, 6));
  construct(search, start);
  expect(recount(search).feasible).toBe(true);
  expect(recount(search).profit).toBeGreaterThan(0);
});

it('crosses the better genes, but for cannibals and barred offers', () => {
  const parents = ['01/00', '00/10'].map((plan) =>
    individualOf(searchOf(crossed, rows(plan)).assignment),
  );
  const search = searchOf(crossed);
  expect(crossover(search, parents).profit).toBe(16);
  expect(crossover(searchOf({ ...crossed, pairs: [[0, 1]] }), parents).open).toEqual([1]);
  const barred = drawBarred(search, commonPoorOffers(search, [parents[0]]));
  expect(crossover({ ...search, barred }, parents).offers.has(0, 1)).toBe(false);
});

it('evolves without losing its best, and regresses to a worse plan', () => {
  const population = new Population(searchOf(drawnInstance(60, 6)), 20);
  const { profit } = population.members[0];
  expect(population.regress(0.03).profit).toBeLessThanOrEqual(0.97 * profit);
  population.evolve();
  expect(population.members[0].profit).toBeGreaterThanOrEqual(profit);
});
