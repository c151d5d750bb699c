import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { DATED_CAMPAIGN } from '../support/dated-campaign';
import { expect, test } from './support/fixtures';
import { readWorkbook, sendLists, showTab, solveSpring } from './support/results';
import { choose } from './support/selects';

async function exportRun(app, choice, file) {
  await app.answerDialogs(file);
  await app.pick('Export', choice);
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
  expect(Object.keys(sheets)).toEqual(
    expect.arrayContaining(['Summary', 'Products', 'Matrix', 'Offers', 'Brief']),
  );
  expect(sheets.Summary.find(([figure]) => figure === 'Profit')[1]).toBe(27);
  expect(sheets.Offers.slice(1).map(([id]) => id)).toEqual(['00700', '=SUM(A1)', '<b>', 'C-4']);

  await exportRun(app, 'Excel workbook', join(scratch, 'no such folder', 'plan.xlsx'));
  await expect(app.page.getByRole('alert')).toContainText('no such folder');
  await exportRun(app, 'Lists to send', folder);
  await choose(app.page, 'To be opened in', 'Another system');
  await app.button('Export and mark as sent…').click();
  await expect(app.page.getByText('own data')).toBeVisible();
  expect(await sendLists(app, scratch)).toEqual({
    'spring mailing list.csv': expect.stringContaining('\r\n00700,Card,1,10,9\r\n'),
  });
  await app.button('Undo').click();
  await expect(app.button('Check and send…')).toBeVisible();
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
  await dialog.getByRole('combobox', { name: 'Columns that go along' }).pressSequentially('ema');
  await app.page.keyboard.press('Enter');
  await app.page.keyboard.press('Tab');
  await dialog.getByRole('checkbox', { name: 'Channel' }).check();
  await dialog.getByRole('option', { name: 'list-call.csv' }).press('ArrowDown');
  await expect(dialog.getByRole('cell', { name: 'di@example.org' })).toBeVisible();
  await dialog.getByRole('checkbox', { name: 'cost and expected profit' }).uncheck();
  await choose(app.page, 'Control group', 'New for each mailing');
  await app.field('Share').fill('100');
  await expect(app.field('Share')).toHaveAttribute('aria-invalid', 'true');
  await app.field('Share').fill('30');
  await expect(app.row(/^Clients/).getByRole('cell')).toHaveText(['3', '1', '2']);
  await app.expectAccessible();

  // Escape loses none of the choices.
  await app.page.keyboard.press('Escape');
  await app.button('Check and send…').click();
  const lists = await sendLists(app, scratch);
  const { 'march control group.csv': control, ...sent } = lists;
  const [heldOut] = /\w+@example.org/.exec(control);
  expect(Object.values(sent).join()).toContain('@example.org');
  expect(Object.values(sent).join()).not.toMatch(new RegExp(`${heldOut}|profit`, 'i'));

  await app.pick('Export', 'Lists to send');
  expect(await sendLists(app, scratch, 'Export again…')).toEqual(lists);
});

test('a German mailing list has the separators that German Excel expects', async ({
  launch,
  scratch,
}) => {
  const app = await launch({ locale: 'de_DE' });
  await solveSpring(app, scratch);
  await expect(app.page.getByText(/385,7\s%/)).toBeVisible();
  await app.button('Check and send…').click();
  expect((await sendLists(app, scratch))['spring mailing list.csv']).toContain(
    '"=""00700""";Card;1;10;9',
  );
});

test('runs of two methods are compared, and exported beside reference results', async ({
  app,
  scratch,
}) => {
  await solveSpring(app, scratch);
  await app.solve('spring', { methods: ['MILP'] });
  await app.page.getByText('Clients reached').waitFor();
  await app.show('Runs');
  await expect(app.row('Proven best')).toHaveCount(2);
  await app.page.getByRole('grid').press('ControlOrMeta+a');
  await app.button('Compare').click();
  const columns = app.page.getByRole('table', { name: 'Totals' }).getByRole('columnheader');
  await expect(columns).toContainText(['Totals', /A:\sDecomposition.*baseline/, 'B: MILP']);
  await expect(app.page.getByText('Both runs make exactly the same offers.')).toBeVisible();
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
