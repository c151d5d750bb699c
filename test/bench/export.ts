// Time and peak memory of all that follows a solve:
// npx tsx test/bench/export.ts [clients, default 100000] [grid or campaign]
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { exportMailingList, previewMailingList } from '../../solver-worker/exports/mailing-list';
import { exportRunWorkbook } from '../../solver-worker/exports/run-workbook';
import { writePlanCsv } from '../../solver-worker/formats/plan-csv';
import { generateInstance } from '../../solver-worker/generators/generate';
import { checkPlan } from '../../solver-worker/model/checker';
import { allocateInstance } from '../../solver-worker/model/instance';
import { forEachOffer, offerCount } from '../../solver-worker/model/offers';
import { emptyPlan } from '../../solver-worker/model/plan';
import { Random } from '../../solver-worker/model/random';
import { runOf } from '../exports/runs';

const clients = Number(process.argv[2] ?? 100_000);
const random = new Random(1);

/** 15 products, and 3 offers per client in the plan. */
function grid() {
  const instance = allocateInstance(clients, 15, 0.1);
  const plan = emptyPlan(instance);
  instance.contactLimit.fill(15);
  instance.budget.fill(3 * clients);
  for (let cell = 0; cell < plan.offers.length; cell++) {
    instance.cost[cell] = random.integer(100, 300) / 100;
    instance.returns[cell] = random.integer(0, 1600) / 100;
    plan.offers[cell] = Number(random.fraction() < 3 / 15);
  }
  return { instance, plan };
}

/** 175 products, and up to 2 offers per client. Its limits are made soft, so that any plan passes. */
function campaign() {
  const drawn = generateInstance({ family: 'campaign', clients, products: 175 });
  const limits = drawn.rules.filter(({ kind }) => kind === 'limit');
  const instance = { ...drawn, rules: limits.map((rule) => ({ ...rule, penalty: 1 })) };
  const plan = emptyPlan(instance);
  const [given, last] = [new Uint8Array(clients), new Int32Array(clients).fill(-1)];
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    if (given[client] === 2 || last[client] === product || random.fraction() > 0.3) return;
    [plan.offers[offer], last[client]] = [1, product];
    given[client]++;
  });
  return { instance, plan };
}

const { instance, plan } = process.argv[3] === 'campaign' ? campaign() : grid();
const run = runOf(instance, plan);
const planned = { instance, plan, totals: checkPlan(instance, plan) };
const split = { splitBy: ['Product'], controlGroup: { share: 0.1, seed: 1 } };
const steps = {
  // A copy of the instance finds no rule resolved yet, as on the command line's own thread.
  recount: () => checkPlan({ ...instance }, plan),
  plan: (folder) => writePlanCsv(join(folder, 'plan.csv'), instance, plan),
  'mailing list': (folder) => exportMailingList(join(folder, 'list.csv'), planned),
  'preview of split lists': () => previewMailingList('list.csv', planned, split),
  'split lists': (folder) => exportMailingList(join(folder, 'list.csv'), planned, split),
  workbook: (folder) => exportRunWorkbook(join(folder, 'run.xlsx'), { ...run, ...planned }),
};
console.log(`${clients} clients, ${offerCount(instance)} offers, ${planned.totals.offers} made`);
for (const [name, step] of Object.entries(steps)) {
  const folder = mkdtempSync(join(tmpdir(), 'offerplan-'));
  const [startedAt, cpuBefore] = [performance.now(), process.cpuUsage()];
  await step(folder);
  const { user, system } = process.cpuUsage(cpuBefore);
  const bytes = readdirSync(folder).reduce(
    (sum, file) => sum + statSync(join(folder, file)).size,
    0,
  );
  console.log(
    `${name}: ${((performance.now() - startedAt) / 1000).toFixed(1)} s, ` +
      `${((user + system) / 1e6).toFixed(1)} s of CPU, ${(bytes / 1e6).toFixed(0)} MB on disk, ` +
      `process peak ${((process.resourceUsage().maxRSS * 1024) / 1e6).toFixed(0)} MB`,
  );
  rmSync(folder, { recursive: true });
}
