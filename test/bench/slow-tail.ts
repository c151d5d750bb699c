// The default method on 120 small campaigns with tight budgets, proportional returns or mixed scales.
//   npx tsx test/bench/slow-tail.ts [--series N] [--milp]
// --milp also runs the whole model on those of up to 300 clients, and compares the times.
import { parseArgs } from 'node:util';
import { buildCore } from '../../build/core';
import { WorkerPool } from '../../solver-worker/threads/pool';
import { solveInWorker } from '../../solver-worker/threads/solve-in-worker';
import { tailCampaign, tailSet } from '../support/tail-campaigns';

const TIME_LIMIT = 10;
const MOST_CLIENTS_FOR_MILP = 300;

const { values: flags } = parseArgs({
  options: { series: { type: 'string', default: '0' }, milp: { type: 'boolean' } },
});
const percent = (gap) => `${(100 * gap).toFixed(4)}%`;

await buildCore();
const pool = new WorkerPool();
const run = (instance, method) =>
  solveInWorker(pool, { instance, method, options: { timeLimit: TIME_LIMIT } });
const results = [];
for (const spec of tailSet(Number(flags.series))) {
  const instance = tailCampaign(spec);
  const { status, gap, seconds } = await run(instance, 'decomposition');
  const compares = flags.milp && spec.clients <= MOST_CLIENTS_FOR_MILP;
  const milp = compares ? await run(instance, 'milp') : null;
  const isSlow = milp?.status === 'optimal' && seconds > 2 * milp.seconds + 0.5;
  results.push({ status, gap: gap ?? Infinity, seconds, isSlow });
  console.log(
    `${spec.seed} ${spec.kind} ${spec.clients} x ${spec.products}:`,
    `${status}, gap ${percent(gap)}, ${seconds.toFixed(2)} s`,
    milp ? `(milp: ${milp.status}, ${milp.seconds.toFixed(2)} s)` : '',
  );
}
await pool.close();

const proven = results.filter(({ status }) => status === 'optimal').length;
const times = results.map(({ seconds }) => seconds).sort((a, b) => a - b);
console.log(`Proven in ${TIME_LIMIT} s: ${proven} of ${results.length}`);
console.log(`Widest gap: ${percent(Math.max(...results.map(({ gap }) => gap)))}`);
console.log(`Median: ${times[times.length >> 1].toFixed(2)} s`);
if (flags.milp) {
  console.log(`Slower than twice milp plus 0.5 s: ${results.filter((r) => r.isSlow).length}`);
}
