import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportBatchWorkbook } from '../../solver-worker/exports/batch-workbook';
import { gapInMoney, recordOf } from '../../solver-worker/exports/run';
import { exportRunWorkbook } from '../../solver-worker/exports/run-workbook';
import { readRulesFile } from '../../solver-worker/formats/campaign/rules-file';
import { scratchFolder } from '../support/scratch-folder';
import { readSheets, recordsOf } from '../support/spreadsheet-readers';
import { BANK_RULES, bankRun, planWith, sparseInstance } from './bank-run';
import { runOf, springRun } from './runs';

async function sheetsOf(content, write = exportRunWorkbook) {
  const path = join(scratchFolder(), 'run.xlsx');
  await write(path, content);
  return readSheets(path);
}

test('each rule stands beside its sentence, use, limit, shortfall and price', async () => {
  const run = bankRun();
  run.instance.contactLimit.fill(2);
  const sheets = await sheetsOf(run);
  expect(recordsOf(sheets.Rules)).toMatchObject([
    {
      Rule: 'Total budget',
      'In words': expect.stringMatching(/at most 10/),
      Use: 6.5,
      Limit: 10,
      Price: 1.25,
    },
    { Rule: 'Branch load', 'Tightest group': 'North', Use: 3, Limit: 3, Shortfall: 0 },
    { Rule: 'Cards', Use: 2, Limit: 3, Shortfall: 1, 'Penalty paid': 2 },
    { Rule: 'Little mail', Use: 0.5, Limit: 0.5 },
    { Rule: 'Resting', 'In words': 'Switched off.', Use: null },
  ]);
  expect(recordsOf(sheets.Conflicts)).toMatchObject([{ Rule: 'Rest after a call', Shortfall: 0 }]);
  expect(recordsOf(sheets['Built-in limits'])).toMatchObject([{ Rule: 'Contact limits', Use: 2 }]);
});

test('the rules read back from the workbook as they were', async () => {
  const [path, run] = [join(scratchFolder(), 'run.xlsx'), bankRun()];
  run.instance.contactLimit.fill(2);
  await exportRunWorkbook(path, run);
  expect((await readRulesFile(path, run.instance)).rules).toEqual(BANK_RULES);
});

test('the summary has the objective, the gap in money and the notes', async () => {
  const { Summary } = await sheetsOf(bankRun({ status: 'feasible', bound: 41.4, gap: 0.3 }));
  const figures = Object.fromEntries(Summary);
  expect(figures).toMatchObject({
    Profit: 31,
    Penalties: 2,
    Objective: 29,
    'Best possible objective': 41.4,
  });
  expect(figures).not.toHaveProperty('Best possible profit');
  expect(Summary.flat().join()).toContain('at most 12.40 more is possible');
  expect(Summary).toContainEqual(['Note', null, 'The row "Total" was left out.']);
});

test.each([
  [100, 112.401, '12.41'],
  [1e9 + 0.1, 1e9 + 0.3, '0.20'],
  [-5000, -2000, '3,000.00'],
  [0, 0.001234, '0.0013'],
])('from %d to a bound of %d, at most %s more is possible', (objective, bound, amount) => {
  expect(gapInMoney({ objective, bound })).toBe(`at most ${amount} more is possible`);
});

test('offers carry channel and date, and absent limits are empty cells', async () => {
  const { Summary, Products, Matrix, Offers } = await sheetsOf(bankRun());
  expect(Offers[1]).toEqual(['007', 'Loan', 4, 20, 16, 'call', new Date('2027-03-01')]);
  expect(Object.fromEntries(Summary)).toMatchObject({ 'Hurdle rate': null });
  expect(recordsOf(Products)[0]).toMatchObject({ Spend: 4.5, Budget: null, 'Budget used': null });
  expect(Matrix.slice(1)).toEqual([
    ['007', 1, 1, 2, null, 22],
    ['B', null, 1, 1, null, 5],
    ['C', null, null, 0, null, 0],
    ['D', 1, null, 1, null, 4],
  ]);
});

test('a matrix that would be huge and nearly empty is left out, with the reason', async () => {
  const names = (length) => Array.from({ length }, (_, at) => `N${at}`);
  const instance = sparseInstance(names(20_000), names(400), [[19_999, 399, 'sms', '', 1, 3]]);
  const sheets = await sheetsOf(runOf(instance, planWith(instance, [0])));
  expect(Object.keys(sheets)).toEqual(['Summary', 'Products', 'Offers', 'Brief']);
  expect(sheets.Summary.flat().join()).toContain('would be too large');
  expect(sheets.Offers[1]).toEqual(['N19999', 'N399', 1, 3, 2, 'sms']);
});

test('a batch compares objectives, and lists the rules and notes of each run', async () => {
  const worse = { ...recordOf(bankRun({ profit: 40, objective: 14.5 })), method: 'milp' };
  const runs = [springRun({ instancePath: 'other.txt' }), bankRun(), worse];
  const { Comparison, Rules, Notes, Offers } = await sheetsOf({ runs }, exportBatchWorkbook);
  expect(recordsOf(Comparison)[1]).toMatchObject({ 'Best objective': 29, 'milp gap to best': 0.5 });
  expect(recordsOf(Rules)[0]).toMatchObject({
    Method: 'decomposition',
    Rule: 'Total budget',
    Use: 6.5,
  });
  expect(recordsOf(Notes).map((row) => row.Method)).toEqual(['decomposition', 'milp']);
  expect(recordsOf(Offers).map((row) => row.Channel)).toEqual([
    null,
    null,
    null,
    'call',
    'mail',
    'Mail',
    'email',
  ]);
});
