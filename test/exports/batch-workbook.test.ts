import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportBatchWorkbook } from '../../solver-worker/exports/batch-workbook';
import { CancelledError } from '../../solver-worker/model/errors';
import { scratchFolder } from '../support/scratch-folder';
import {
  readSheets,
  readWithLibreOffice,
  recordsOf,
  requireLibreOffice,
} from '../support/spreadsheet-readers';
import { springRun } from './runs';

const heading = (name, method, scenarioName = null) => ({
  instanceName: name,
  instancePath: `${name}.txt`,
  method,
  scenarioName,
});

const record = (name, method, profit, seconds = 1, scenarioName = null) => ({
  ...heading(name, method, scenarioName),
  result: { status: 'feasible', profit, bound: null, gap: null, seconds, stoppedBy: null },
});

async function exported(batch, watch?) {
  const path = join(scratchFolder(), 'batch.xlsx');
  await exportBatchWorkbook(path, batch, watch);
  return path;
}

test('each instance has a row of methods, and each family has means', async () => {
  const runs = [
    record('S1-1', 'milp', 100, 4),
    record('S1-1', 'tabu', 90, 1),
    record('S1-2', 'milp', 200, 2),
    record('S1-2', 'tabu', 140, 2),
    record('mine', 'tabu', 0),
  ];
  const sheets = await readSheets(await exported({ runs }));
  expect(Object.keys(sheets)).toEqual(['Summary', 'Comparison', 'Families']);
  expect(sheets.Comparison.slice(1)).toEqual([
    ['S1-1', 'S1', 100, 100, 4, 0, 90, 1, 0.1],
    ['S1-2', 'S1', 200, 200, 2, 0, 140, 2, 0.3],
    ['mine', 'Other', 0, null, null, null, 0, 1, 0],
  ]);
  expect(sheets.Families.slice(1, 3)).toEqual([
    ['S1', 'milp', 2, 150, 3, 0, 0],
    ['S1', 'tabu', 2, 115, 1.5, 0.2, 0.3],
  ]);
  expect(sheets.Families.at(-1).slice(0, 3)).toEqual(['All', 'tabu', 3]);
});

test('reference results match in any letter case, but never a scenario', async () => {
  const exact = { profit: 100, seconds: 60 };
  const reference = [{ instance: 'XL-15K', methods: { exact }, note: '' }];
  const runs = [record('xl-15k', 'tabu', 95), record('xl-15k', 'tabu', 50, 1, 'Half')];
  const { Comparison } = await readSheets(await exported({ runs, reference }));
  expect(recordsOf(Comparison)).toMatchObject([
    { Scenario: null, 'reference exact profit': 100, 'tabu gap to best': 0.05 },
    { Scenario: 'Half', 'reference exact profit': null, 'tabu gap to best': 0 },
  ]);
});

async function* arrivingRuns() {
  yield springRun();
  yield { ...heading('broken', 'milp'), error: 'Line 3 is short.' };
  yield springRun({ method: 'milp' });
}

function expectOffersOfBothRuns(sheets) {
  expect(Object.keys(sheets)).toEqual(['Summary', 'Comparison', 'Families', 'Products', 'Offers']);
  expect(recordsOf(sheets.Summary)).toMatchObject([
    { Instance: 'spring', Profit: expect.closeTo(10.1, 9), Offers: 3 },
    { Instance: 'broken', Status: 'failed', Profit: null, 'In words': 'Line 3 is short.' },
    { Method: 'milp' },
  ]);
  expect(sheets.Products).toHaveLength(1 + 6);
  expect(sheets.Offers).toHaveLength(1 + 6);
  expect(sheets.Offers[4]).toEqual(['spring', 'milp', '00700', '<b>', 5, 5.1, 0.1]);
}

test('runs that come with their plans add their products and offers', async () => {
  const path = await exported({ runs: arrivingRuns(), scenarios: false });
  expectOffersOfBothRuns(await readSheets(path));
});

test('LibreOffice finds the same', async (context) => {
  requireLibreOffice(context);
  const path = await exported({ runs: arrivingRuns(), scenarios: false });
  expectOffersOfBothRuns(await readWithLibreOffice(path));
});

test('it reports progress, and can be cancelled', async () => {
  const runs = [springRun(), springRun({ method: 'milp' })];
  const fractions = [];
  await exported({ runs }, { onProgress: (fraction) => fractions.push(fraction) });
  expect(fractions).toEqual([0, 0.5, 1]);
  await expect(exported({ runs }, { stopRequested: () => true })).rejects.toThrow(CancelledError);
});
