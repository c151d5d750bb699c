import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { generateInstance } from '../../solver-worker/generators/generate';
import { NoPlanError, NOTHING_YET } from '../../solver-worker/methods/findings';
import { checkPlan } from '../../solver-worker/model/checker';
import { CancelledError, UserError } from '../../solver-worker/model/errors';
import { allocateInstance } from '../../solver-worker/model/instance';
import { assertSolveFits } from '../../solver-worker/threads/memory';
import { WorkerPool } from '../../solver-worker/threads/pool';
import { solveInWorker } from '../../solver-worker/threads/solve-in-worker';

const pool = new WorkerPool();
const folder = mkdtempSync(join(tmpdir(), 'offerplan-'));
const small = generateInstance({ family: 'uniform', clients: 100, products: 5 });

afterAll(async () => {
  await pool.close();
  rmSync(folder, { recursive: true });
});

it('ends HiGHS at the time limit, and keeps the best plan', async () => {
  const instance = generateInstance({ family: 'uniform', clients: 15_000, products: 30 });
  const result = await solveInWorker(pool, { instance, method: 'milp', options: { timeLimit: 1 } });
  expect(result).toMatchObject({ status: 'feasible', stoppedBy: 'time-limit' });
  expect(checkPlan(instance, result.plan)).toMatchObject({ feasible: true, profit: result.profit });
});

it('keeps the best plan on a stop', async () => {
  const instance = generateInstance({ family: 'uniform', clients: 40_000, products: 40 });
  const stop = new AbortController();
  const result = await solveInWorker(
    pool,
    { instance, method: 'decomposition', options: { gap: 0 } },
    { signal: stop.signal, onUpdate: ({ profit }) => profit > 0 && stop.abort() },
  );
  expect(result).toMatchObject({ status: 'feasible', stoppedBy: 'user' });
  expect(result.profit).toBeGreaterThan(0);
  expect(checkPlan(instance, result.plan)).toMatchObject({ feasible: true, profit: result.profit });
});

it.each([new CancelledError(), new NoPlanError()])(
  'a stop before the first plan is no failure, however the worker ends: $name',
  async (ending) => {
    const stop = new AbortController();
    const stoppedEarly = {
      async run(_name, _request, { onUpdate }) {
        onUpdate(NOTHING_YET);
        stop.abort();
        throw ending;
      },
    };
    const request = { instance: small, method: 'milp' };
    const run = solveInWorker(stoppedEarly, request, { signal: stop.signal });
    await expect(run).rejects.toThrow(CancelledError);
  },
);

it('refuses a milp that cannot fit HiGHS, with advice', async () => {
  const run = solveInWorker(pool, { instance: allocateInstance(100_000, 15, 0), method: 'milp' });
  await expect(run).rejects.toThrow(UserError);
  await expect(run).rejects.toThrow(/2 GiB.*decomposition/);
});

it('refuses a run that is too big for the memory', () => {
  const size = { clients: 1_000_000, products: 15 };
  expect(() => assertSolveFits(size, 1e9)).toThrow(/needs about 1\.1 GB/);
  expect(() => assertSolveFits(size, 4e9)).not.toThrow();
});

it('fails only the run whose worker crashes', async () => {
  const workerFile = join(folder, 'worker.cjs');
  const fragile = new WorkerPool(workerFile);
  const request = { instance: small, method: 'decomposition' };
  writeFileSync(workerFile, 'process.exit(3);');
  await expect(solveInWorker(fragile, request)).rejects.toThrow(/crashed.*code 3/);
  writeFileSync(workerFile, `require(${JSON.stringify(join(process.cwd(), 'dist/worker.cjs'))});`);
  expect((await solveInWorker(fragile, request)).status).toBe('optimal');
  await fragile.close();
});
