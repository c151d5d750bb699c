// Opening a generated campaign from CSV and from Parquet, beside DuckDB loading its offers alone.
// DuckDB is no dependency: install @duckdb/node-api in any other folder, and name that folder.
//   npx tsx test/bench/loading.ts --duckdb <folder> [--campaign <folder>] [--repeats 3]
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { buildCore, NODE_BUNDLE } from '../../build/core';

const { values: flags } = parseArgs({
  options: {
    duckdb: { type: 'string', default: '.' },
    campaign: { type: 'string' },
    repeats: { type: 'string', default: '3' },
  },
});
const scratch = mkdtempSync(join(tmpdir(), 'offerplan-bench-'));
const node = (args, cwd = '.') => execFileSync(process.execPath, args, { cwd }).toString();

/** Neither side's time includes starting Node, or loading its own code. */
const timed = (setUp, work) => `(async () => {
  ${setUp};
  const startedAt = performance.now();
  await ${work};
  const seconds = (performance.now() - startedAt) / 1000;
  console.log(JSON.stringify({ seconds, peak: process.resourceUsage().maxRSS / 1000 }));
})()`;

function inDuckDb(query) {
  const setUp = `const db = await require('@duckdb/node-api').DuckDBConnection.create()`;
  return JSON.parse(node(['-e', timed(setUp, `db.run(${JSON.stringify(query)})`)], flags.duckdb));
}

/** Bundled as the product is, since its loops are slower module by module. */
async function bundleOpener() {
  const setUp = `const { openInstance } = require('./solver-worker/formats/open-instance')`;
  const stdin = { contents: timed(setUp, 'openInstance(process.argv[2])'), resolveDir: '.' };
  await build({ ...NODE_BUNDLE, stdin, outdir: scratch, plugins: [] });
  cpSync('dist/scanner.cjs', join(scratch, 'scanner.cjs'));
  return join(scratch, 'stdin.cjs');
}

const median = (runs) => runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];
const show = ({ seconds, peak }) => `${seconds.toFixed(2)} s and ${peak.toFixed(0)} MB`;

try {
  await buildCore();
  const opener = await bundleOpener();
  const generate = ['dist/cli.cjs', 'generate', '--preset', 'telecom-1m', '--out', scratch];
  const csv = resolve(flags.campaign ?? node(generate).split('\n')[0]);
  const parquet = join(scratch, 'parquet');
  cpSync(csv, parquet, { recursive: true, filter: (path) => !path.endsWith('offers.csv') });
  inDuckDb(`copy (from '${join(csv, 'offers.csv')}') to '${join(parquet, 'offers.parquet')}'`);
  for (const [format, folder] of Object.entries({ csv, parquet })) {
    const [ours, theirs] = [[], []];
    for (let run = 0; run < Number(flags.repeats); run++) {
      ours.push(JSON.parse(node([opener, folder])));
      theirs.push(inDuckDb(`create table offers as from '${join(folder, `offers.${format}`)}'`));
    }
    const ratio = (median(ours).seconds / median(theirs).seconds).toFixed(2);
    console.log(`${format}: ${show(median(ours))}; DuckDB ${show(median(theirs))}; ${ratio} times`);
  }
} finally {
  rmSync(scratch, { recursive: true });
}
