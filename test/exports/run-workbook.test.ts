import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportRunWorkbook } from '../../solver-worker/exports/run-workbook';
import { CancelledError } from '../../solver-worker/model/errors';
import { emptyPlan } from '../../solver-worker/model/plan';
import { scratchFolder } from '../support/scratch-folder';
import {
  openWorkbook,
  readSheets,
  readWithLibreOffice,
  recordsOf,
  requireLibreOffice,
} from '../support/spreadsheet-readers';
import { everyoneRun, runOf, springRun } from './runs';

async function exported(run, watch?) {
  const path = join(scratchFolder(), 'run.xlsx');
  await exportRunWorkbook(path, run, watch);
  return path;
}

function expectSpring(sheets) {
  expect(Object.keys(sheets)).toEqual(['Summary', 'Products', 'Matrix', 'Offers', 'Brief']);
  expect(Object.fromEntries(sheets.Summary)).toMatchObject({
    Instance: 'spring',
    Status: 'optimal',
    Profit: expect.closeTo(10.1, 9),
    Revenue: 21.1,
    'Offer costs': 8,
    'Fixed costs': 3,
    'Hurdle rate': 0.1,
    'Clients reached': 2,
  });
  expect(recordsOf(sheets.Products)).toMatchObject([
    { Product: '<b>', Status: 'Open', Offers: 1, 'Budget used': 0.5, Contribution: -0.9 },
    { Product: 'Loan, "gold"', Status: 'Open', Offers: 2, 'Budget used': 1, Contribution: 11 },
    { Status: 'Closed', 'Budget used': null, 'Why it is closed': expect.stringMatching(/budget/) },
  ]);
  expect(sheets.Matrix).toEqual([
    ['Client', '<b>', 'Loan, "gold"', 'Card', 'Offers', 'Contact limit', 'Expected profit'],
    ['00700', 1, 1, null, 2, 3, 14.1],
    ['=SUM(A1)', null, 1, null, 1, 3, -1],
    ['Zoë', null, null, null, 0, 3, 0],
  ]);
  expect(sheets.Offers.slice(1)).toEqual([
    ['00700', '<b>', 5, 5.1, 0.1],
    ['00700', 'Loan, "gold"', 1, 15, 14],
    ['=SUM(A1)', 'Loan, "gold"', 2, 1, -1],
  ]);
}

test('a library finds the figures as numbers, and the IDs and names unchanged', async () => {
  expectSpring(await readSheets(await exported(springRun())));
});

test('LibreOffice finds the same', async (context) => {
  requireLibreOffice(context);
  expectSpring(await readWithLibreOffice(await exported(springRun())));
});

test('headers are frozen, and numbers are formatted', async () => {
  const workbook = await openWorkbook(await exported(springRun()));
  for (const sheet of workbook.worksheets.slice(0, -1)) {
    expect(sheet.views[0]).toMatchObject({ state: 'frozen', ySplit: 1 });
  }
  expect(workbook.getWorksheet('Products').getCell('E2').numFmt).toBe('#,##0.00');
  expect(workbook.getWorksheet('Products').getCell('G2').numFmt).toBe('0.0%');
});

test('prices appear for open products, where the method has them', async () => {
  const sensitivities = { budget: [0, 1.5, 0], minimum: [0, 1, 0], hurdle: 0 };
  const { Products } = await readSheets(await exported(springRun({ result: { sensitivities } })));
  expect(recordsOf(Products).map((row) => row['Worth of 1 more in budget'])).toEqual([
    0,
    1.5,
    null,
  ]);
});

test('an empty plan has no return on cost, and says why it is empty', async () => {
  const { instance } = springRun();
  const { Summary, Offers } = await readSheets(
    await exported(runOf(instance, emptyPlan(instance))),
  );
  expect(Summary.flat().join()).toMatch(/no plan earns more than making no offers/);
  expect(Summary.flat().join()).not.toMatch(/NaN|Infinity/);
  expect(Offers).toHaveLength(1);
});

test('an impossible scenario has a summary and no offers', async () => {
  const result = { status: 'infeasible', plan: null, profit: null, bound: null, gap: null };
  const sheets = await readSheets(await exported(springRun({ result, scenarioName: 'All in' })));
  const summary = Object.fromEntries(sheets.Summary);
  expect(summary).toMatchObject({ Scenario: 'All in', Status: 'infeasible' });
  expect(summary).not.toHaveProperty('Profit');
  expect(sheets.Matrix).toHaveLength(1);
});

test('a plan that breaks a rule is refused', async () => {
  const run = springRun();
  run.instance.budget[0] = 4;
  await expect(exported(run)).rejects.toThrow('<b> spends 1 over its budget');
});

test('progress rises to 1', async () => {
  const fractions = [];
  await exported(everyoneRun(3000), { onProgress: (fraction) => fractions.push(fraction) });
  expect(fractions).toEqual([...fractions].sort((first, second) => first - second));
  expect(new Set(fractions).size).toBeGreaterThan(5);
  expect(fractions.at(-1)).toBe(1);
});

test('cancelling halfway leaves the old file and nothing else', async () => {
  const folder = scratchFolder({ 'run.xlsx': 'old' });
  let done = 0;
  const watch = { onProgress: (fraction) => (done = fraction), stopRequested: () => done > 0.5 };
  const writing = exportRunWorkbook(join(folder, 'run.xlsx'), everyoneRun(3000), watch);
  await expect(writing).rejects.toThrow(CancelledError);
  expect(readdirSync(folder)).toEqual(['run.xlsx']);
  expect(readFileSync(join(folder, 'run.xlsx'), 'utf8')).toBe('old');
});
