// How fast each input format opens, and in how much memory. Each reading has a process of its own.
//   npx tsx test/bench/reading.ts [part of a case's name]
//   npx tsx test/bench/reading.ts --folder=<folder of instance text>
import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileWriter, ParquetWriter, schemaFromColumnData } from 'hyparquet-writer';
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
/** A row per offer, with a product's name, a channel, a cost, a return and a probability. */
const OFFER_ROWS = [
  { size: 'one million', clients: 100_000, products: 125, offers: 10 },
  { size: 'ten million', clients: 1_000_000, products: 175, offers: 10 },
].flatMap(({ size, ...shape }) => [
  { name: `${size} rows, CSV`, file: 'offers.csv', ...shape },
  { name: `${size} rows, CSV by product`, file: 'offers.csv', byProduct: true, ...shape },
  { name: `${size} rows, Parquet`, file: 'offers.parquet', ...shape },
]);
const SPARSE = {
  name: '3% of 2,000,000 × 400, CSV',
  file: 'offers.csv',
  clients: 2_000_000,
  products: 400,
  offers: 12,
};
CASES.push(...OFFER_ROWS, SPARSE);
const CHANNELS = ['email', 'sms', 'mail', 'call'];
const ROWS_PER_BATCH = 500_000;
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

/** Columns of rows. `byProduct` scatters each client's rows, as a scoring job per product does. */
function* offerBatches({ clients, products, offers, byProduct }) {
  const random = new Random(1);
  const stride = Math.floor(products / offers);
  for (let from = 0; from < clients * offers; from += ROWS_PER_BATCH) {
    const batch = {
      customer_id: [],
      product: [],
      channel: [],
      cost: [],
      expected_return: [],
      probability: [],
    };
    for (let row = from; row < Math.min(from + ROWS_PER_BATCH, clients * offers); row++) {
      const [client, nth] = byProduct
        ? [row % clients, Math.floor(row / clients)]
        : [Math.floor(row / offers), row % offers];
      batch.customer_id.push(`C${String(client).padStart(8, '0')}`);
      batch.product.push(`Product ${nth * stride + Math.floor(random.between(1, stride + 1))}`);
      batch.channel.push(CHANNELS[Math.floor(random.between(0, CHANNELS.length))]);
      batch.cost.push(Math.round(random.between(5, 400)) / 100);
      batch.expected_return.push(Math.round(random.between(0, 4000)) / 100);
      batch.probability.push(Math.round(random.between(0, 3000)) / 10_000);
    }
    yield batch;
  }
}

function writeOfferRows(shape, folder) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'settings.csv'), 'Contact limit,2\nTotal budget,100000\n');
  const path = join(folder, shape.file);
  let parquet;
  for (const batch of offerBatches(shape)) {
    const columnData = Object.entries(batch).map(([name, data]) => ({
      name,
      data,
      type: typeof data[0] === 'string' ? 'STRING' : 'DOUBLE',
    }));
    if (path.endsWith('.parquet')) {
      parquet ??= new ParquetWriter({
        writer: fileWriter(path),
        schema: schemaFromColumnData({ columnData }),
      });
      parquet.write({ columnData, rowGroupSize: ROWS_PER_BATCH });
      continue;
    }
    if (!existsSync(path)) writeFileSync(path, `${Object.keys(batch).join()}\n`);
    const lines = batch.cost.map((_, row) => columnData.map(({ data }) => data[row]).join());
    appendFileSync(path, `${lines.join('\n')}\n`);
  }
  parquet?.finish();
}

async function write(index, path) {
  if (CASES[index].file) return writeOfferRows(CASES[index], path);
  const { format, layout } = CASES[index];
  await writeInstance(path, draw(CASES[index]), format, { layout });
}

async function read(index, path) {
  const [startedAt, cpuBefore] = [performance.now(), process.cpuUsage()];
  const { clients, products, cost } = await openInstance(path);
  const seconds = (performance.now() - startedAt) / 1000;
  const { user, system } = process.cpuUsage(cpuBefore);
  const peak = (process.resourceUsage().maxRSS * 1024) / MB;
  const size = (await sourceFiles(path)).reduce((sum, file) => sum + statSync(file).size, 0) / MB;
  console.log(
    `${CASES[index].name}: ${clients} × ${products}, ${cost.length} offers, ${size.toFixed(0)} MB in ${seconds.toFixed(2)} s ` +
      `(${((user + system) / 1e6).toFixed(2)} s of CPU), ${(size / seconds).toFixed(0)} MB/s, ` +
      `peak ${peak.toFixed(0)} MB for costs and returns of ${((17 * cost.length) / MB).toFixed(0)} MB, ` +
      `which take ${secondsToFill(17 * cost.length).toFixed(2)} s merely to fill`,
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
