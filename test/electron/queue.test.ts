import { setImmediate as tick } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { expect, test, vi } from 'vitest';
import { RunQueue } from '../../solver-worker/workspace/runs/run-queue';
import { easyInstance, hardInstance } from '../support/command-line';
import { newProject } from './new-project';
import { orderOf, solveAll, until } from './support';

/** A queue on four cores, whose runs end when the test says so. */
function queueOnFourCores() {
  const running = new Map();
  const runner = {
    needsAllCores: async ({ path }) => path === 'large',
    run: ({ path }, threads) =>
      new Promise((finish) => running.set(path, { threads, finish })).then(() =>
        running.delete(path),
      ),
  };
  const queue = new RunQueue(runner, { write: async () => {} }, { changed: () => {} }, 4);
  return {
    add: (...paths) => queue.add(paths.map((path) => orderOf('project', path))).then(tick),
    finish: (...paths) => tick(paths.forEach((path) => running.get(path).finish())),
    threads: () => Object.fromEntries([...running].map(([path, { threads }]) => [path, threads])),
  };
}

test('small runs fill every core, and a large one has them all', async () => {
  const { add, finish, threads } = queueOnFourCores();
  await add('a', 'b', 'c', 'd', 'e', 'large', 'f');
  expect(threads()).toEqual({ a: 1, b: 1, c: 1, d: 1 });
  await finish('b');
  expect(threads()).toEqual({ a: 1, c: 1, d: 1, e: 1 });
  await finish('a', 'c', 'd');
  expect(threads()).toEqual({ e: 1 });
  await finish('e');
  expect(threads()).toEqual({ large: 4 });
  await finish('large');
  expect(threads()).toEqual({ f: 4 });
});

test('stopping keeps the plan of a run under way, and drops those that wait', async () => {
  const {
    services: { queue, runs },
    projectId,
  } = await newProject({ 'hard.txt': hardInstance() });
  const orders = Array.from({ length: 300 }, () => orderOf(projectId, 'hard.txt'));
  await queue.add(orders);
  await until(() => queue.progress().running[0]?.history.length > 0);
  await queue.stopAll();

  const { run, report } = await runs.open({ projectId, runId: orders[0].id });
  expect(run).toMatchObject({ status: 'feasible', stoppedBy: 'user', profit: report.profit });
  expect(queue.list(projectId)).toEqual([]);
  expect((await runs.list(projectId)).length).toBeLessThan(orders.length);
});

test('quitting keeps the plans under way, and leaves every order to be resumed', async () => {
  const { services, projectId, restart } = await newProject({ 'hard.txt': hardInstance() });
  const orders = Array.from({ length: 300 }, () => orderOf(projectId, 'hard.txt'));
  await services.queue.add(orders);
  await until(() => services.queue.progress().running[0]?.history.length > 0);
  await services.queue.interrupt();
  expect(services.queue.progress().left).toBe(0);

  const { queue, runs } = restart();
  const { run, report } = await runs.open({ projectId, runId: orders[0].id });
  expect(run).toMatchObject({ stoppedBy: 'user', profit: report.profit });
  expect(queue.list(projectId).map(({ state }) => state)).toEqual(orders.map(() => 'interrupted'));
});

test('a crashed worker fails one run, the queue goes on, and the run can be tried again', async () => {
  const { services, projectId, restart } = await newProject();
  const { postMessage } = Worker.prototype;
  const spy = vi.spyOn(Worker.prototype, 'postMessage').mockImplementation(function (message) {
    if (message.name !== 'solve') return postMessage.call(this, message);
    spy.mockRestore();
    void this.terminate();
  });
  await solveAll(services, projectId, ['a.txt', 'b.txt', 'a.txt', 'b.txt']);
  expect(await services.runs.list(projectId)).toHaveLength(3);

  const { queue, runs } = restart();
  const failed = queue.list(projectId);
  expect(failed).toMatchObject([{ state: 'failed', problem: expect.stringContaining('crashed') }]);
  await queue.resume([failed[0].id]);
  await until(() => queue.progress().left === 0);
  expect(await runs.list(projectId)).toHaveLength(4);
});

test('a run too big for memory is refused before its file is loaded', async () => {
  const { services, projectId } = await newProject();
  vi.spyOn(services.catalogue, 'facts').mockResolvedValue({ clients: 1e9, products: 1000 });
  const load = vi.spyOn(services.instances, 'load');
  await solveAll(services, projectId, ['a.txt']);
  expect(services.queue.list(projectId)[0].problem).toMatch(/needs about .* of memory/);
  expect(load).not.toHaveBeenCalled();
});

test('a damaged file, a missing one and a scenario that does not fit each fail alone', async () => {
  const { services, projectId } = await newProject({
    'a.txt': easyInstance(),
    'cut.txt': easyInstance().slice(0, 24),
  });
  await solveAll(services, projectId, ['cut.txt', 'gone.txt', 'a.txt']);
  await solveAll(services, projectId, ['a.txt'], { scenario: { name: 'Wide', pairs: [[1, 9]] } });
  expect(services.queue.list(projectId).map(({ problem }) => problem)).toEqual(
    ['cut.txt', 'gone.txt', 'names product 9'].map((words) => expect.stringContaining(words)),
  );
  expect(await services.runs.list(projectId)).toMatchObject([{ path: 'a.txt', profit: 13 }]);
});
