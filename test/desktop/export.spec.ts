import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { DATED_CAMPAIGN } from '../support/dated-campaign';
import { expect, test } from './support/fixtures';
import { readWorkbook, showTab, solveSpring } from './support/results';

async function exportRun(app, choice, file) {
  await app.answerDialogs(file);
  await app.button('Export').click();
  await app.page.getByRole('menuitem', { name: choice }).click();
}

const saved = (app, file) => app.page.getByText(`Saved ${basename(file)}`).waitFor();

test('open, solve, matrix, export: another reader finds the same profit', async ({
  app,
  scratch,
}) => {
  const folder = await solveSpring(app, scratch);
  await showTab(app, 'Offer matrix');
  await expect(app.row('00700')).toContainText('1 of 1');

  const workbook = join(scratch, 'plan.xlsx');
  await exportRun(app, 'Excel workbook', workbook);
  await saved(app, workbook);
  const sheets = await readWorkbook(workbook);
  expect(Object.keys(sheets)).toEqual(['Summary', 'Products', 'Matrix', 'Offers']);
  expect(sheets.Summary.find(([figure]) => figure === 'Profit')[1]).toBe(27);
  expect(sheets.Offers.slice(1).map(([id]) => id)).toEqual(['00700', '=SUM(A1)', '<b>', 'C-4']);

  const list = join(scratch, 'list.csv');
  await exportRun(app, 'Mailing list for other systems', join(scratch, 'list'));
  await saved(app, list);
  expect(readFileSync(list, 'utf8')).toContain('\r\n00700,Card,1,10,9\r\n');

  await exportRun(app, 'Excel workbook', join(scratch, 'no such folder', 'plan.xlsx'));
  await expect(app.page.getByRole('alert')).toContainText('no such folder');
  await exportRun(app, 'Mailing list for Excel', join(folder, 'clients.csv'));
  await expect(app.page.getByRole('alert')).toContainText('own data');
});

test('lists carry client columns, are split, and leave out a control group', async ({
  app,
  scratch,
}) => {
  const campaign = join(scratch, 'campaigns', 'march');
  mkdirSync(campaign, { recursive: true });
  for (const [name, text] of Object.entries(DATED_CAMPAIGN))
    writeFileSync(join(campaign, name), text);
  await app.openFolder(join(scratch, 'campaigns'));
  await app.solve('march');
  await exportRun(app, 'Lists to send', scratch);

  const dialog = app.page.getByRole('dialog');
  await expect(dialog.getByText('4 offers to 3 clients, in 1 file.')).toBeVisible();
  await dialog.getByRole('combobox', { name: 'Client columns' }).pressSequentially('ema');
  await app.page.keyboard.press('Enter');
  await app.page.keyboard.press('Tab');
  await dialog.getByRole('checkbox', { name: 'Channel' }).check();
  await dialog.getByRole('option', { name: 'list-call.csv' }).press('ArrowDown');
  await expect(dialog.getByRole('cell', { name: 'di@example.org' })).toBeVisible();
  await dialog.getByRole('checkbox', { name: 'Hold out' }).check();
  await dialog.getByLabel('Share of clients').fill('100');
  await expect(dialog.getByRole('button', { name: 'Export…' })).toBeDisabled();
  await dialog.getByLabel('Share of clients').fill('30');
  await expect(dialog.getByText(/to 2 clients.* 1 client held out/)).toBeVisible();
  await app.expectAccessible();
  await dialog.getByRole('button', { name: 'Export…' }).click();

  const listsIn = async (folder) => {
    await saved(app, folder);
    const names = readdirSync(join(scratch, folder)).filter((name) => name.endsWith('.csv'));
    return Object.fromEntries(
      names.map((name) => [name, readFileSync(join(scratch, folder, name), 'utf8')]),
    );
  };
  const { 'march control group.csv': control, ...sent } = await listsIn('march mailing lists');
  const [heldOut] = /\w+@example.org/.exec(control);
  expect(Object.values(sent).join()).toContain('@example.org');
  expect(Object.values(sent).join()).not.toContain(heldOut);

  // The run remembers its control group, and the earlier lists stay.
  await exportRun(app, 'Mailing list for other systems', scratch);
  const again = await listsIn('march mailing lists 2');
  expect(Object.keys(again).sort()).toEqual(['march control group.csv', 'march mailing list.csv']);
});

test('a German mailing list has the separators that German Excel expects', async ({
  launch,
  scratch,
}) => {
  const app = await launch({ locale: 'de_DE' });
  await solveSpring(app, scratch);
  await expect(app.page.getByText(/385,7\s%/)).toBeVisible();
  const list = join(scratch, 'list.csv');
  await exportRun(app, 'Mailing list for Excel', list);
  await saved(app, list);
  expect(readFileSync(list, 'utf8')).toContain('"=""00700""";Card;1;10;9');
});

test('a batch is exported beside reference results', async ({ app, scratch }) => {
  await solveSpring(app, scratch);
  await app.solve('spring', { methods: ['MILP'] });
  await app.page.getByText('Clients reached').waitFor();
  await app.show('Runs');
  await expect(app.row('Proven best')).toHaveCount(2);
  await app.button('Export…').click();

  const reference = join(scratch, 'reference.csv');
  writeFileSync(reference, 'instance,exact,exact_seconds\nspring,30,12\n');
  await app.answerDialogs(reference);
  await app.button('Load…').click();
  await expect(app.page.getByText('reference.csv covers 1 of 1 campaign.')).toBeVisible();
  await app.expectAccessible();

  const workbook = join(scratch, 'batch.xlsx');
  await app.answerDialogs(workbook);
  await app.page.getByRole('dialog').getByRole('button', { name: 'Export…' }).click();
  await saved(app, workbook);
  const {
    Comparison: [headings, row],
    Offers,
  } = await readWorkbook(workbook);
  expect(
    Object.fromEntries(headings.map((heading, column) => [heading, row[column]])),
  ).toMatchObject({
    'decomposition profit': 27,
    'milp profit': 27,
    'reference exact profit': 30,
    'milp gap to best': expect.closeTo(0.1),
  });
  expect(Offers).toHaveLength(1 + 2 * 4);
});
