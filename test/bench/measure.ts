// Measures how often the interval covers the truth, and how long ten million sales take to read
// beside as many offers. Run `npm run build` first, then `npx tsx test/bench/measure.ts [speed]`.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeLines } from '../../solver-worker/files/write-lines';
import { Random } from '../../solver-worker/model/random';
import { covers, realisedIn, simulateMonth, WORLDS } from '../measuring/simulated-month';

const MONTHS = 2000;
const [CLIENTS, PRODUCTS, MAILED] = [1_000_000, 10, 300_000];
const CLI = join(import.meta.dirname, '../../dist/cli.cjs');

function coverage() {
  for (const [name, world] of Object.entries(WORLDS)) {
    let [own, mean] = [0, 0];
    for (let seed = 10_001; seed <= 10_000 + MONTHS; seed++) {
      const month = simulateMonth(seed, world);
      const [{ profit, meanProfit }, realised] = [month, realisedIn(month)];
      own += Number(covers(realised, profit));
      mean += Number(covers(realised, meanProfit));
    }
    const [first, second] = [own, mean].map((count) => ((100 * count) / MONTHS).toFixed(1));
    console.log(`${name}: the month's own profit ${first}%, the mean month's ${second}%`);
  }
}

async function speed() {
  const folder = mkdtempSync(join(tmpdir(), 'measure-'));
  const random = new Random(1);
  const idOf = (client) => `C${1_000_000 + client}`;
  const write = (name, header, rows, rowOf) =>
    writeLines(join(folder, name), (writeLine) => {
      writeLine(header);
      for (let row = 0; row < rows; row++) writeLine(rowOf(row));
    });
  const amount = () => random.between(1, 200).toFixed(2);
  const listHeader = 'Client,Product,Cost,Expected return,Expected profit,Date';
  const listed = (client) => `${idOf(client)},P${client % PRODUCTS},1,9,8,2027-03-01`;
  await write('sent.csv', listHeader, 0.9 * MAILED, (row) => listed(3 * row));
  await write('control.csv', listHeader, 0.1 * MAILED, (row) => listed(3 * row + 1));
  await write('sales.csv', 'Client,Product,Date,Amount', CLIENTS * PRODUCTS, () => {
    const [client, product] = [CLIENTS, PRODUCTS].map((count) => random.integer(0, count - 1));
    return `${idOf(client)},P${product},2027-03-${random.integer(10, 28)},${amount()}`;
  });
  // A step that shares no factor with the rows visits each once, in no useful order.
  for (const [name, step] of Object.entries({ sorted: 1, shuffled: 6_180_341 })) {
    mkdirSync(join(folder, name));
    await write(`${name}/offers.csv`, 'Client,Product,Cost,Return', CLIENTS * PRODUCTS, (row) => {
      const offer = (row * step) % (CLIENTS * PRODUCTS);
      return `${idOf(Math.floor(offer / PRODUCTS))},P${offer % PRODUCTS},${amount()},${amount()}`;
    });
  }
  await write('plan.csv', 'client,product', 1, () => '1,1');
  for (const call of [
    'check sorted plan.csv --json',
    'check shuffled plan.csv --json',
    'measure --sent sent.csv --control control.csv --sales sales.csv --json',
  ]) {
    const start = performance.now();
    execFileSync(process.execPath, [CLI, ...call.split(' ')], { cwd: folder, stdio: 'ignore' });
    console.log(`${((performance.now() - start) / 1000).toFixed(1)} s: offerplan ${call}`);
  }
  rmSync(folder, { recursive: true });
}

if (process.argv[2] === 'speed') await speed();
else coverage();
