// Time of the work behind the result pages: npx tsx test/bench/result-views.ts [clients, default 1000000]
import { offerChanges } from '../../solver-worker/analysis/compare-plans';
import { explainPlan } from '../../solver-worker/analysis/explain-plan';
import { findClient } from '../../solver-worker/analysis/find-client';
import { orderClients } from '../../solver-worker/analysis/matrix-order';
import { matrixRow } from '../../solver-worker/analysis/matrix-rows';
import { generateInstance } from '../../solver-worker/generators/generate';
import { emptyPlan } from '../../solver-worker/model/plan';
import { packTexts } from '../../solver-worker/model/text-column';

const PRODUCTS = 15;
const OPEN_PRODUCTS = 10;
const clients = Number(process.argv[2] ?? 1_000_000);

const instance = {
  ...generateInstance({ family: 'uniform', clients, products: PRODUCTS }),
  clientIds: packTexts(Array.from({ length: clients }, (_, client) => `C${client}`)),
};
instance.minOffers.fill(0);
instance.fixedCost.fill(0);
instance.budget.fill(clients);
const plan = emptyPlan(instance);
for (let client = 0; client < clients; client++) {
  plan.offers[client * PRODUCTS + (client % OPEN_PRODUCTS)] = 1;
}

const view = { contacted: 'all', product: null, sort: 'client' };
const steps = {
  'explain the plan': () => explainPlan(instance, plan, null),
  'filter by product': () => orderClients(instance, plan, { ...view, product: 3 }),
  'sort by profit': () => orderClients(instance, plan, { ...view, sort: 'most-profit' }),
  'find the last ID': () => findClient(instance, `C${clients - 1}`),
  'fetch 32 rows': () => Array.from({ length: 32 }, (_, row) => matrixRow(instance, plan, row)),
  'compare two plans': () =>
    offerChanges(instance, [plan, emptyPlan(instance)], { start: 0, count: 10 }),
};
console.log(`${clients} clients × ${PRODUCTS} products`);
for (const [name, step] of Object.entries(steps)) {
  const before = process.cpuUsage();
  step();
  const { user, system } = process.cpuUsage(before);
  console.log(`${name}: ${((user + system) / 1000).toFixed(0)} ms of CPU`);
}
