// How fast each input format opens, and in how much memory. Each reading has a process of its own.
//   npx tsx test/bench/reading.ts [part of a case's name]
//   npx tsx test/bench/reading.ts --folder=<folder of instance text>
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openInstance, sourceFiles } from '../../solver-worker/formats/open-instance';
import { findInstances } from '../../solver-worker/formats/scan';
import { writeInstance } from '../../solver-worker/formats/write-instance';
import { allocateInstance } from '../../solver-worker/model/instance';
import { Random } from '../../solver-worker/model/random';
import { sharedUint8 } from '../../solver-worker/model/shared-array';
import { packTexts } from '../../solver-worker/model/text-column';

const CASES = [
  { name: 'text, whole numbers', format: 'text', clients: 1_000_000, products: 15, decimals: 0 },
  { name: 'text, two decimals', format: 'text', clients: 200_000, products: 15, decimals: 2 },
  { name: 'text, full precision', format: 'text', clients: 100_000, products: 15, decimals: null },
  { name: 'workbook, wide', format: 'xlsx', clients: 100_000, products: 15, decimals: 2 },
  { name: 'CSV, long', format: 'csv', layout: 'long', clients: 100_000, products: 10, decimals: 2 },
  { name: 'CSV, wide', format: 'csv', clients: 1_000_000, products: 15, decimals: 2 },
];
const MB = 1e6;

function draw({ clients, products, decimals }) {
  const random = new Random(1);
  const instance = allocateInstance(clients, products, 0.1);
  const round = (value) =>
    decimals === null ? value : Math.round(value * 10 ** decimals) / 10 ** decimals;
  for (let cell = 0; cell < clients * products; cell++) {
    instance.cost[cell] = round(random.between(1, 3));
    instance.returns[cell] = round(random.between(0, 16));
  }
  instance.contactLimit.fill(2);
  instance.budget.fill(clients);
  const ids = Array.from({ length: clients }, (_, client) => `C${String(client).padStart(8, '0')}`);
  return { ...instance, clientIds: packTexts(ids) };
}

async function write(index, path) {
  const { format, layout } = CASES[index];
  await writeInstance(path, draw(CASES[index]), format, { layout });
}

async function read(index, path) {
  const [startedAt, cpuBefore] = [performance.now(), process.cpuUsage()];
  const { clients, products } = await openInstance(path);
  const seconds = (performance.now() - startedAt) / 1000;
  const { user, system } = process.cpuUsage(cpuBefore);
  const peak = (process.resourceUsage().maxRSS * 1024) / MB;
  const size = (await sourceFiles(path)).reduce((sum, file) => sum + statSync(file).size, 0) / MB;
  console.log(
    `${CASES[index].name}: ${clients} × ${products}, ${size.toFixed(0)} MB in ${seconds.toFixed(2)} s ` +
      `(${((user + system) / 1e6).toFixed(2)} s of CPU), ${(size / seconds).toFixed(0)} MB/s, ` +
      `peak ${peak.toFixed(0)} MB for an instance of ${((17 * clients * products) / MB).toFixed(0)} MB, ` +
      `which takes ${secondsToFill(17 * clients * products).toFixed(2)} s merely to fill`,
  );
}

/** No reader can beat this: the system hands out fresh memory a page at a time. */
function secondsToFill(bytes) {
  const startedAt = performance.now();
  sharedUint8(bytes).fill(1);
  return (performance.now() - startedAt) / 1000;
}

function runAll(filter = '') {
  const folder = mkdtempSync(join(tmpdir(), 'offerplan-bench-'));
  try {
    CASES.forEach(({ name }, index) => {
      for (const step of name.includes(filter) ? ['write', 'read'] : []) {
        const args = [process.argv[1], step, String(index), join(folder, name)];
        execFileSync(process.execPath, [...process.execArgv, ...args], { stdio: 'inherit' });
      }
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function readFolder(folder) {
  const { instances } = await findInstances([folder]);
  const size = instances.reduce((sum, file) => sum + statSync(file).size, 0) / MB;
  const startedAt = performance.now();
  for (const file of instances) await openInstance(file);
  const seconds = (performance.now() - startedAt) / 1000;
  console.log(
    `${size.toFixed(0)} MB in ${seconds.toFixed(2)} s, ${(size / seconds).toFixed(0)} MB/s`,
  );
}

const [step, index, path] = process.argv.slice(2);
if (path) await (step === 'write' ? write : read)(Number(index), path);
else if (step?.startsWith('--folder=')) await readFolder(step.slice('--folder='.length));
else runAll(step);
