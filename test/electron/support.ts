import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { Events } from '../../electron/events';
import { createServices } from '../../electron/services';

/** The main process without its window. Each call on one folder is a new launch. */
export function startServices(dataFolder) {
  return createServices(dataFolder, new Events(() => {}));
}

export function orderOf(projectId, path, changes = {}) {
  const options = { timeLimit: null, gap: 0, seed: 1 };
  const order = { id: randomUUID(), projectId, path, method: 'milp', options };
  return { ...order, scenario: null, problem: null, ...changes };
}

export async function until(condition) {
  while (!condition()) await delay(10);
}

/** Queues the paths and waits for the queue to end. Gives a reference to each run. */
export async function solveAll({ queue }, projectId, paths, changes) {
  const orders = paths.map((path) => orderOf(projectId, path, changes));
  await queue.add(orders);
  await until(() => queue.progress().left === 0);
  await queue.save();
  return orders.map(({ id }) => ({ projectId, runId: id }));
}
