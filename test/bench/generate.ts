// Time and peak memory of streaming each family: npx tsx test/bench/generate.ts [clients]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { completeSpec } from '../../solver-worker/generators/spec';
import { writeInstances } from '../../solver-worker/generators/write-instances';

const size = { clients: Number(process.argv[2] ?? 1_000_000), products: 15 };
const folder = mkdtempSync(join(tmpdir(), 'offerplan-'));
for (const kind of [
  { family: 'uniform' },
  { family: 'stratified' },
  { family: 'realistic', heavyTails: true },
  { family: 'realistic', heavyTails: true, eligibleShare: 0.1 },
]) {
  const startedAt = performance.now();
  const { written } = await writeInstances({ folder, specs: [completeSpec({ ...kind, ...size })] });
  const seconds = ((performance.now() - startedAt) / 1000).toFixed(1);
  const peak = Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);
  console.log(`${basename(written[0])}: ${seconds} s, process peak ${peak} MB`);
}
rmSync(folder, { recursive: true });
