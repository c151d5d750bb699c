// Solving time in a new process for each file, by family, as a user who opens one file sees it.
//   npx tsx test/bench/cold-start.ts DATA [files per family] [path of another cli.cjs]
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buildCore } from '../../build/core';
import { distFile } from '../../solver-worker/parallel/dist-file';

const FAMILIES = ['S', 'M', 'L', 'XL', 'EST'];

const [folder, perFamily = '12', cli = distFile('cli.cjs')] = process.argv.slice(2);
const familyOf = (path) => /^[A-Z]+/.exec(basename(path))?.[0];
const spread = (values) => {
  const sorted = values.toSorted((a, b) => a - b);
  return `median ${sorted[sorted.length >> 1].toFixed(2)} s, worst ${sorted.at(-1).toFixed(2)} s`;
};

function solveAlone(path) {
  const startedAt = performance.now();
  const output = execFileSync(process.execPath, [cli, 'solve', join(folder, path), '--json'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return { ...JSON.parse(output.toString()), whole: (performance.now() - startedAt) / 1000 };
}

await buildCore();
const paths = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith('.txt'));
for (const family of FAMILIES) {
  const own = paths.filter((path) => familyOf(path) === family).sort();
  const count = Math.min(Number(perFamily), own.length);
  if (count === 0) continue;
  const runs = Array.from({ length: count }, (_, at) =>
    solveAlone(own[Math.floor(((at + 0.5) * own.length) / count)]),
  );
  const proven = runs.filter(({ status }) => status === 'optimal').length;
  console.log(
    `${family}: ${proven} of ${count} proven.`,
    `Solving: ${spread(runs.map(({ seconds }) => seconds))}.`,
    `Whole command: ${spread(runs.map(({ whole }) => whole))}.`,
  );
}
