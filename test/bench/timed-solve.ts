import { WorkerPool } from '../../solver-worker/threads/pool';
import { solveInWorker } from '../../solver-worker/threads/solve-in-worker';

/** Runs the default method on a fresh thread, and notes when its plan came within 1% of the best. */
export async function timedSolve(instance, options = {}, signal = undefined) {
  const pool = new WorkerPool();
  const updates = [];
  const request = { instance, method: 'decomposition', options: { timeLimit: 60, ...options } };
  const onUpdate = (update) => updates.push(update);
  const result = await solveInWorker(pool, request, { onUpdate, signal });
  await pool.close();
  const good = updates.find(({ objective }) => objective >= 0.99 * (result.bound ?? Infinity));
  return { ...result, secondsToGoodPlan: good?.seconds ?? Infinity };
}
