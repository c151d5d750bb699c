// The default method on realistic businesses, each on a fresh thread, against its targets.
//   npx tsx test/bench/businesses.ts [NAME...] [--sizes 2000,20000] [--seeds 1,2] [--milp]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildCore } from '../../build/core';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { UserError } from '../../solver-worker/model/errors';
import { FRESH, KNOWN, writeBusiness } from './businesses/index';
import { timedSolve } from './timed-solve';

/** Up to this many clients, a wider gap may be left at the time limit. */
const SMALL_CAMPAIGN = 500;

const { values: flags, positionals: names } = parseArgs({
  allowPositionals: true,
  options: {
    sizes: { type: 'string', default: '2000,20000' },
    seeds: { type: 'string', default: '1' },
    milp: { type: 'boolean', default: false },
  },
});

const outcomes = new Map<string, boolean[]>();
const record = (target: string, isMet: boolean) =>
  outcomes.set(target, [...(outcomes.get(target) ?? []), isMet]);

const isProven = ({ status }) => status === 'optimal' || status === 'infeasible';
const inSeconds = (seconds: number) => (seconds < Infinity ? `${seconds.toFixed(2)} s` : 'never');

async function openBusiness(name: string, clients: number, seed: number) {
  const folder = mkdtempSync(join(tmpdir(), 'offerplan-business-'));
  try {
    writeBusiness(folder, name, clients, seed);
    return await openInstance(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A run that ends without a plan is a miss to count, and no reason to stop measuring. */
async function attempt(instance, options) {
  const startedAt = performance.now();
  try {
    return await timedSolve(instance, options);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const [status, seconds] = [
      `no plan (${error.message})`,
      (performance.now() - startedAt) / 1000,
    ];
    return { status, seconds, objective: null, bound: null, gap: null, updates: [] };
  }
}

function judgeFirstPlan(result, target: number): string {
  const { bound, updates } = result;
  const isClose = ({ objective }) =>
    objective !== null && bound !== null && bound - objective <= 0.05 * Math.abs(bound);
  const seconds = [...updates, result].find(isClose)?.seconds ?? Infinity;
  record('A plan within 5% in time', seconds <= target);
  return `within 5%: ${inSeconds(seconds)} (target ${inSeconds(target)})`;
}

/** The default method may take twice milp's time plus 0.5 s, so a slower milp need not finish. */
async function raceMilp(instance, ourSeconds: number): Promise<string> {
  const timeLimit = (ourSeconds - 0.5) / 2;
  const milp = timeLimit > 0 ? await attempt(instance, { method: 'milp', timeLimit }) : null;
  const hasWon = milp !== null && isProven(milp) && milp.seconds < timeLimit;
  record('At most twice the time of milp, plus 0.5 s', !hasWon);
  if (!milp) return 'milp: not needed';
  return `milp: ${hasWon ? inSeconds(milp.seconds) : `over ${inSeconds(timeLimit)}`}`;
}

async function measure(name: string, clients: number, seed: number) {
  const instance = await openBusiness(name, clients, seed);
  const offers = instance.eligible.reduce((count, isEligible) => count + isEligible, 0);
  const millions = offers / 1e6;
  const result = await attempt(instance, { timeLimit: 10 + 10 * millions });
  const { status, gap, seconds } = result;
  const parts = [`${offers} offers`, status];
  parts.push(gap === null ? 'no gap' : `gap ${(100 * gap).toFixed(3)}%`, inSeconds(seconds));
  if (status !== 'infeasible') parts.push(judgeFirstPlan(result, 1 + 2 * millions));
  record('Proven in time', isProven(result));
  const percent = clients <= SMALL_CAMPAIGN ? 0.5 : 0.1;
  record(`At most ${percent}% left`, isProven(result) || 100 * (gap ?? Infinity) <= percent);
  if (flags.milp) parts.push(await raceMilp(instance, seconds));
  console.log(`${name}, ${clients} clients, seed ${seed}: ${parts.join(', ')}`);
}

await buildCore();
for (const clients of flags.sizes.split(',').map(Number))
  for (const name of names.length > 0 ? names : [...KNOWN, ...FRESH])
    for (const seed of flags.seeds.split(',').map(Number)) await measure(name, clients, seed);
for (const [target, cases] of outcomes)
  console.log(`${target}: ${cases.filter(Boolean).length} of ${cases.length}`);
