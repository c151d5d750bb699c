// Time and peak memory of the exports: npx tsx test/bench/export.ts [clients, default 100000]
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { exportMailingList } from '../../solver-worker/exports/mailing-list';
import { exportRunWorkbook } from '../../solver-worker/exports/run-workbook';
import { allocateInstance } from '../../solver-worker/model/instance';
import { emptyPlan } from '../../solver-worker/model/plan';
import { Random } from '../../solver-worker/model/random';
import { runOf } from '../exports/runs';

const PRODUCTS = 15;
const OFFERS_PER_CLIENT = 3;
const clients = Number(process.argv[2] ?? 100_000);

const instance = allocateInstance(clients, PRODUCTS, 0.1);
const plan = emptyPlan(instance);
const random = new Random(1);
instance.contactLimit.fill(PRODUCTS);
instance.budget.fill(3 * clients);
for (let cell = 0; cell < clients * PRODUCTS; cell++) {
  instance.cost[cell] = random.integer(100, 300) / 100;
  instance.returns[cell] = random.integer(0, 1600) / 100;
  plan.offers[cell] = Number(random.fraction() < OFFERS_PER_CLIENT / PRODUCTS);
}

const folder = mkdtempSync(join(tmpdir(), 'offerplan-'));
const writers = {
  'run.xlsx': (path) => exportRunWorkbook(path, runOf(instance, plan)),
  'mailing.csv': (path) => exportMailingList(path, { instance, plan }),
};
console.log(`${clients} clients × ${PRODUCTS} products, ${OFFERS_PER_CLIENT} offers per client`);
for (const [name, write] of Object.entries(writers)) {
  const [startedAt, cpuBefore] = [performance.now(), process.cpuUsage()];
  await write(join(folder, name));
  const { user, system } = process.cpuUsage(cpuBefore);
  console.log(
    `${name}: ${((performance.now() - startedAt) / 1000).toFixed(1)} s, ` +
      `${((user + system) / 1e6).toFixed(1)} s of CPU, ` +
      `${(statSync(join(folder, name)).size / 1e6).toFixed(0)} MB on disk, ` +
      `process peak ${((process.resourceUsage().maxRSS * 1024) / 1e6).toFixed(0)} MB`,
  );
}
rmSync(folder, { recursive: true });
