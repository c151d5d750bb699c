// The heuristics' mean gaps beside the published ones, on evenly spaced files of each family and
// variant. Both gaps are to the published exact profit.
//   npx tsx test/bench/heuristics.ts <folder> <published.csv> [--files 3] [--methods gates,tabu]
//                                    [--families S1,L] [--threads N] [--each]
import { parseArgs } from 'node:util';
import { buildCore } from '../../build/core';
import { describeName } from '../../solver-worker/formats/instance-name';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { readReferenceResults } from '../../solver-worker/formats/reference-csv';
import { findInstances } from '../../solver-worker/formats/scan';
import { DEFAULT_OPTIONS } from '../../solver-worker/methods/method';
import { WorkerPool } from '../../solver-worker/threads/pool';
import { solveInWorker } from '../../solver-worker/threads/solve-in-worker';

const VARIANTS = ['OP', 'ED', 'SIM', 'DISS'];
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    files: { type: 'string', default: '3' },
    methods: { type: 'string', default: 'gates,tabu' },
    families: { type: 'string', default: 'S1,S2,S3,M1,M2,L,XL,EST' },
    threads: { type: 'string', default: String(DEFAULT_OPTIONS.threads) },
    each: { type: 'boolean', default: false },
  },
});

const mean = (numbers) => numbers.reduce((total, value) => total + value, 0) / numbers.length;
const percent = (fraction) => `${(100 * fraction).toFixed(2)}%`;

/** Each variant takes its files at another offset, so that together they cover more instances. */
function sampleOf(files, variant) {
  const size = Math.min(Number(values.files), files.length);
  const offset = (VARIANTS.indexOf(variant) + 0.5) / VARIANTS.length;
  return Array.from(
    { length: size },
    (_, k) => files[Math.floor(((k + offset) * files.length) / size)],
  );
}

async function measure(pool, method, { path, stem, family, published }) {
  const options = { timeLimit: /^[SM]/.test(family) ? 10 : 60, threads: Number(values.threads) };
  const instance = await openInstance(path);
  const { profit, seconds } = await solveInWorker(pool, { instance, method, options });
  const [ours, theirs] = [profit, published[method].profit].map(
    (value) => 1 - value / published.exact.profit,
  );
  if (values.each) console.error(stem, percent(ours), percent(theirs), seconds.toFixed(1));
  return { ours, theirs, seconds };
}

async function main([folder, referenceFile]) {
  await buildCore();
  const references = await readReferenceResults(referenceFile);
  const byName = new Map(references.map((row) => [row.instance.toUpperCase(), row.methods]));
  const files = (await findInstances([folder])).instances.map((path) => {
    const name = describeName(path);
    return { path, ...name, published: byName.get(name.stem.toUpperCase()) };
  });
  const pool = new WorkerPool();
  console.log('| Method | Family | Variant | Files | Mean gap | Published | Worst time |');
  console.log('|---|---|---|---|---|---|---|');
  for (const method of values.methods.split(',')) {
    const comparable = files.filter(
      ({ published }) => published?.[method] && published.exact?.profit,
    );
    for (const family of values.families.split(',')) {
      for (const variant of VARIANTS) {
        const group = comparable.filter(
          (file) => file.family === family && file.variant === variant,
        );
        const runs = [];
        for (const file of sampleOf(group, variant)) runs.push(await measure(pool, method, file));
        const gaps = ['ours', 'theirs'].map((side) => percent(mean(runs.map((run) => run[side]))));
        const worst = `${Math.max(...runs.map(({ seconds }) => seconds)).toFixed(1)} s`;
        console.log(`| ${[method, family, variant, runs.length, ...gaps, worst].join(' | ')} |`);
      }
    }
  }
  await pool.close();
}

void main(positionals);
