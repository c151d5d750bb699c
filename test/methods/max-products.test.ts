import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeRuleChoices } from '../../solver-worker/analysis/rule-choices';
import { exportRunWorkbook } from '../../solver-worker/exports/run-workbook';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { writeInstance } from '../../solver-worker/formats/write-instance';
import { solve } from '../../solver-worker/methods/solve';
import { checkPlan } from '../../solver-worker/model/checker';
import { ruleSentence } from '../../solver-worker/model/rule-sentence';
import { runOf } from '../exports/runs';
import { scratchFolder } from '../support/scratch-folder';
import { readSheets, recordsOf } from '../support/spreadsheet-readers';

const FILES = {
  'clients.csv': 'Client,Return Loan,Return Card,Return Fund\na,9,2,4\nb,2,8,5\nc,2,2,7\n',
  'products.csv': 'Product,Cost\nLoan,1\nCard,1\nFund,1\n',
};
const open = (label, most) =>
  openInstance(scratchFolder({ ...FILES, 'settings.csv': `Contact limit,1\n${label},${most}\n` }));

it.each(['decomposition', 'milp'])('%s opens at most that many products', async (method) => {
  const profits = [];
  for (const most of [0, 1, 2, 3])
    profits.push((await solve(await open('Max products', most), method)).profit);
  expect(profits).toEqual([0, 13, 18, 21]);
});

it('is checked, offered to the editor, refused by heuristics and written back', async () => {
  const instance = await open('Maximum number of open products', 2);
  const { violations } = checkPlan(instance, { offers: Uint8Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1) });
  expect(violations).toMatchObject([{ name: 'Max products', amount: 1 }]);
  expect(ruleSentence(instance.rules[0])).toMatch(/at most 2 open products/);
  const { measures, goals } = describeRuleChoices(instance);
  expect([measures, goals].map((names) => names.includes('open products'))).toEqual([true, false]);
  await expect(solve(instance, 'tabu')).rejects.toThrow('"Max products"');

  const copy = join(scratchFolder(), 'copy.xlsx');
  await writeInstance(copy, instance, 'xlsx');
  expect((await solve(await openInstance(copy), 'milp')).profit).toBe(18);
});

it('stands in the workbook with its use', async () => {
  const instance = await open('Max products', 2);
  const path = join(scratchFolder(), 'run.xlsx');
  await exportRunWorkbook(path, runOf(instance, (await solve(instance, 'milp')).plan));
  expect(recordsOf((await readSheets(path)).Rules)).toMatchObject([
    { Rule: 'Max products', Use: 2, Limit: 2 },
  ]);
});

it('leaves a limit for each client a contact limit', async () => {
  const folder = scratchFolder({ ...FILES, 'settings.csv': 'Max products per client,1\n' });
  expect((await solve(await openInstance(folder), 'milp')).profit).toBe(21);
});
