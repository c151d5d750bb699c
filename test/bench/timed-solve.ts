import { WorkerPool } from '../../solver-worker/threads/pool';
import { solveInWorker } from '../../solver-worker/threads/solve-in-worker';

/** Runs a method on a fresh thread, and notes when its plan came within 1% of the best. */
export async function timedSolve(
  instance,
  { method = 'decomposition', stopAfter, ...options } = {},
) {
  const pool = new WorkerPool();
  const updates = [];
  const request = { instance, method, options: { timeLimit: 60, ...options } };
  const stop = new AbortController();
  let stoppedAt;
  const stopNow = () => stop.abort((stoppedAt = performance.now()));
  const onUpdate = (update) => {
    if (updates.push(update) === 1 && stopAfter) setTimeout(stopNow, 1000 * stopAfter).unref();
  };
  const result = await solveInWorker(pool, request, { onUpdate, signal: stop.signal }).catch(
    async (error) => {
      await pool.close();
      throw error;
    },
  );
  const secondsToStop = (performance.now() - stoppedAt) / 1000;
  await pool.close();
  const good = updates.find(({ objective }) => objective >= 0.99 * (result.bound ?? Infinity));
  return { ...result, updates, secondsToStop, secondsToGoodPlan: good?.seconds ?? Infinity };
}
