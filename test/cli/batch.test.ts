import { expect, test } from 'vitest';
import { distinctNames } from '../../solver-worker/cli/batch/distinct-names';
import { solveBatch } from '../../solver-worker/cli/batch/solve-batch';
import { StatusLine } from '../../solver-worker/cli/terminal/status-line';

test('no two files share a name, and a unique stem is never changed', () => {
  const paths = ['n/x/a.txt', 'n/y/a.txt', 's/a.txt', 'a-s.txt', 'b.txt', 'b.xlsx', 'c.txt'];
  expect(distinctNames(paths)).toEqual(['a-n', 'a-n-2', 'a-s-2', 'a-s', 'b', 'b-2', 'c']);
});

/** Runs instances of the given client counts on a pool that only records what it is asked. */
async function schedule(sizes, threads) {
  const seen = { order: [], threads: [], mostBusy: 0, mostHeld: 0 };
  let [busy, held] = [0, 0];
  const run = async (_, { options }) => {
    const delay = seen.threads.push(options.threads) === 1 ? 50 : 1;
    seen.mostBusy = Math.max(seen.mostBusy, (busy += options.threads));
    await new Promise((resolve) => setTimeout(resolve, delay));
    busy -= options.threads;
    return { stoppedBy: null };
  };
  const open = async (path) => {
    seen.mostHeld = Math.max(seen.mostHeld, ++held);
    return { clients: sizes[path], products: 10 };
  };
  const status = new StatusLine(sizes.length);
  const sources = sizes.map((_, index) => ({ instanceName: `${index}`, instancePath: index }));
  const job = { sources, methods: ['milp'], options: { threads }, open, pool: { run }, status };
  for await (const outcome of solveBatch({ ...job, signal: new AbortController().signal })) {
    seen.order.push(outcome.error ?? outcome.instancePath);
    held--;
  }
  status.close();
  return seen;
}

test('small instances fill every thread, keep their order, and are not all read at once', async () => {
  const seen = await schedule(new Array(200).fill(100), 4);
  expect(seen).toMatchObject({ order: [...new Array(200).keys()], mostBusy: 4, mostHeld: 64 });
  expect(new Set(seen.threads)).toEqual(new Set([1]));
});

test('a large instance, or a lone one, gets all the threads', async () => {
  const mixed = await schedule([100, 50_000, 100, 100], 4);
  expect(mixed).toMatchObject({ threads: [1, 4, 1, 1], mostBusy: 4 });
  expect((await schedule([100], 4)).threads).toEqual([4]);
});

test('huge instances are held one at a time', async () => {
  expect((await schedule([300_000, 300_000, 300_000], 2)).mostHeld).toBe(1);
});
