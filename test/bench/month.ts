// npx tsx test/bench/month.ts [clients]
// Times two months through the window's operations, with three offers for each client. It also gives
// the longest that the host's thread was held up, during which a window would get no answer.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as delay } from 'node:timers/promises';
import { Random } from '../../solver-worker/model/random';

// Without it, importing electron-store under plain Node would download Electron's runtime.
process.env.ELECTRON_OVERRIDE_DIST_PATH = 'unused';
const { startServices } = await import('../electron/support');
const { campaigns } = await import('../../electron/api/sections/campaigns');
const { imports } = await import('../../electron/api/sections/imports');
const { optOuts } = await import('../../electron/api/sections/opt-outs');
const { sending } = await import('../../electron/api/sections/sending');

const clients = Number(process.argv[2] ?? 1_000_000);
const root = mkdtempSync(join(tmpdir(), 'offerplan-'));
const OFFERS = ['Card,email', 'Loan,call', 'Fund,sms'];
const PRODUCTS = [
  ['Product', 'Cost', 'Value'],
  ['Card', '0.5', '60'],
  ['Loan', '4.5', '200'],
  ['Fund', '1', '90'],
];
const RULES = [
  { kind: 'limit', name: 'Budget', measure: 'spend', max: clients * 0.4 },
  { kind: 'limit', name: 'Rest', measure: 'offers', per: ['Client'], max: 2, withinDays: 45 },
];

function writeMonth(name, seed) {
  const random = new Random(seed);
  const lines = ['Client ID,Product,Channel,Probability,Opt out'];
  for (let client = 0; client < clients; client++) {
    const said = random.integer(1, 50) === 1 ? 'yes' : 'no';
    for (const offer of OFFERS) {
      lines.push(`C${1e7 + client},${offer},${random.integer(1, 900) / 10_000},${said}`);
    }
  }
  mkdirSync(join(root, name));
  writeFileSync(join(root, name, `${name}.csv`), lines.join('\n'));
  return join(root, name, `${name}.csv`);
}

const [, february] = [writeMonth('january', 1), writeMonth('february', 2)];
const services = startServices(join(root, 'data'));
const dialogs = { chooseFolder: async () => mkdtempSync(join(root, 'lists-')) };
const { id: projectId } = await services.projects.create('Bench', join(root, 'january'));
const path = 'january.csv';
const call = ({ schema, run }, input) =>
  run(schema.parse({ projectId, ...input }), { ...services, dialogs });

async function timed(label, work) {
  const [lag, startedAt] = [monitorEventLoopDelay(), performance.now()];
  lag.enable();
  const result = await work();
  const seconds = ((performance.now() - startedAt) / 1000).toFixed(1);
  console.log(`${label}: ${seconds} s, held up for at most ${(lag.max / 1e6).toFixed(0)} ms`);
  return result;
}

async function takeFirstPlan(runId) {
  const { queue } = services;
  const hasPlan = () => queue.progress().running.some(({ best }) => best.profit > 0);
  while (queue.progress().left > 0 && !hasPlan()) await delay(20);
  await queue.stop([runId]);
  await services.runs.open({ projectId, runId });
}

try {
  const readOptions = { typed: { Products: PRODUCTS } };
  await services.projects.changeSettings(projectId, { rules: { name: 'Rules', rules: RULES } });
  await timed('Set-up, before any values', () => call(imports.preview, { path, readOptions: {} }));
  await timed('Set-up, with values', () => call(imports.preview, { path, readOptions }));
  await services.projects.setReadOptions({ projectId, path }, readOptions);
  const runId = await call(campaigns.solve, { path });
  await timed('Solve, to a first plan that is stored and open', () => takeFirstPlan(runId));
  const lists = { splitBy: ['Channel'], control: { kind: 'fresh', share: 0.1 } };
  await timed('Count the opt-outs', () => call(optOuts.summary, { path }));
  await timed('Check', () => call(sending.check, { runId, lists, date: '2027-01-11' }));
  await timed('Send', () => call(sending.send, { runId, lists, date: '2027-01-11' }));
  const next = { file: february, date: '2027-02-08' };
  await timed('Preview next month', () => call(campaigns.previewNext, next));
  await timed('Plan it, to a first plan', async () =>
    takeFirstPlan((await call(campaigns.planNext, next)).runId),
  );
} finally {
  await services.pool.close();
  rmSync(root, { recursive: true, force: true });
}
