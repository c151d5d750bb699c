// Whether one `offerplan solve` of many files grows in memory, and how busy it keeps the cores.
// npm run build && npx tsx test/bench/many-solves.ts [solves, default 5000] [more solve options]
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { writeInstanceText } from '../../solver-worker/formats/text/write';
import { allocateInstance } from '../../solver-worker/model/instance';
import { Random } from '../../solver-worker/model/random';
import { distFile } from '../../solver-worker/threads/dist-file';

const [CLIENTS, PRODUCTS] = [20, 3];
const READINGS = 10;
const [count = '5000', ...options] = process.argv.slice(2);
const solves = Number(count);

function smallInstance(seed) {
  const random = new Random(seed);
  const instance = allocateInstance(CLIENTS, PRODUCTS, 0.1);
  const draw = (values, low, high) => values.set(values.map(() => random.integer(low, high)));
  draw(instance.cost, 1, 3);
  draw(instance.returns, 0, 16);
  draw(instance.contactLimit, 1, 2);
  draw(instance.minOffers, 2, 6);
  draw(instance.budget, 10, 20);
  draw(instance.fixedCost, 10, 40);
  return instance;
}

const folder = mkdtempSync(join(tmpdir(), 'offerplan-'));
for (let seed = 0; seed < solves; seed++) {
  await writeInstanceText(join(folder, `${seed}.txt`), smallInstance(seed));
}

const command = [distFile('cli.cjs'), 'solve', folder, '--json', ...options];
const child = spawn(process.execPath, command, { stdio: ['ignore', 'pipe', 'ignore'] });
let optimal = 0;
let done = 0;
for await (const line of createInterface(child.stdout)) {
  if (JSON.parse(line).status === 'optimal') optimal++;
  // The last reading comes before the last solve, after which the process is gone.
  if (++done % Math.ceil(solves / READINGS) !== Math.ceil(solves / READINGS / 2)) continue;
  const usage = execFileSync('ps', ['-o', 'rss=,pcpu=', '-p', `${child.pid}`], {
    encoding: 'utf8',
  });
  const [kibibytes, cpu] = usage.trim().split(/\s+/).map(Number);
  console.log(`after ${done} solves: ${((kibibytes * 1024) / 1e6).toFixed(0)} MB, ${cpu}% CPU`);
}
console.log(`${optimal} of ${done} optimal`);
rmSync(folder, { recursive: true });
