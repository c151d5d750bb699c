import { expect, test } from 'vitest';
import { summariseBench } from '../../solver-worker/benchmark/summary';

const run = (name, method, result, peakMegabytes = 100) => ({
  instanceName: name,
  instancePath: `${name}.txt`,
  method,
  scenarioName: null,
  result: { status: 'feasible', bound: null, gap: null, seconds: 1, stoppedBy: null, ...result },
  peakMegabytes,
});

const published = (instance, profits) => ({
  instance,
  methods: Object.fromEntries(Object.entries(profits).map(([name, profit]) => [name, { profit }])),
});

test('it counts proofs, matches and bounds that are too low', () => {
  const proven = { status: 'optimal', gap: 0 };
  const runs = [
    run('L-1', 'decomposition', { ...proven, profit: 100_001, bound: 100_001, seconds: 9 }),
    run('L-2', 'decomposition', { ...proven, profit: 99_995, bound: 99_995, seconds: 2 }, 300),
    run('L-3', 'decomposition', { profit: 90_000, bound: 120_000, gap: 0.25, seconds: 4 }),
    run('L-4', 'decomposition', { profit: 1, seconds: 3 }),
  ];
  const reference = ['L-1', 'L-2', 'L-3'].map((name) => published(name, { exact: 100_000 }));
  expect(summariseBench(runs, reference, null)).toMatchObject([
    {
      ...{ family: 'L', variant: 'OP', runs: 4, proven: 2, worstGap: 0.25 },
      ...{ medianSeconds: 3.5, worstSeconds: 9, peakMegabytes: 300, speedUp: null },
      ...{ compared: 3, atOrAbove: 1, within: 2, boundsBelow: 1, worstShortfall: 0.1 },
    },
  ]);
});

test('a heuristic is compared with its published self on the same files only', () => {
  const runs = [90, 80, 10].map((profit, index) => run(`S1-${index}`, 'hr1', { profit }));
  const reference = [{ hr1: 90 }, { hr1: 60 }, {}].map((profits, index) =>
    published(`S1-${index}`, { exact: 100, ...profits }),
  );
  expect(summariseBench(runs, reference, null)[0]).toMatchObject({
    published: 2,
    ourMeanShortfall: expect.closeTo(0.15, 9),
    publishedMeanShortfall: 0.25,
    sameAsPublished: 1,
    boundsBelow: null,
  });
});

test('against milp, a time-out counts at its limit', () => {
  const runs = [
    run('M2-1', 'decomposition', { profit: 1, seconds: 0.5 }),
    run('M2-1', 'milp', { profit: 1, seconds: 63, stoppedBy: 'time-limit' }),
  ];
  expect(summariseBench(runs, [], 60).map(({ speedUp }) => speedUp)).toEqual([120, null]);
});
