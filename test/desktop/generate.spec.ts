import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { generateInstance } from '../../solver-worker/generators/generate';
import { expect, test } from './support/fixtures';
import { choose } from './support/selects';

async function openDialog(app, kind) {
  await app.menu('generate');
  const dialog = app.page.getByRole('dialog', { name: 'Generate campaigns' });
  await dialog.getByRole('tab', { name: kind }).click();
  return dialog;
}

test('each family is generated into the project, as the command line would', async ({
  app,
  campaigns,
}) => {
  await app.openFolder(campaigns);
  await app.button('Generate campaigns…').click();
  let dialog = app.page.getByRole('dialog');
  await expect(dialog).toContainText('new draws, not the benchmark’s published files');
  await dialog.getByLabel('Clients').fill('200');
  await dialog.getByLabel('Hurdle rate').fill('7');
  await dialog.getByLabel('Seed').fill('5');
  await choose(app.page, 'Budgets', 'Tight');
  await expect(dialog).toContainText('Writes S2-7-10-1-s.txt');
  await app.expectAccessible();
  await app.button('Generate').click();
  await expect(app.row('S2-7-10-1-s')).toBeVisible();
  const spec = { family: 'uniform', clients: 200, products: 10, hurdle: 0.07, budget: 1, seed: 5 };
  expect(await openInstance(join(campaigns, 'Generated/S2-7-10-1-s.txt'))).toEqual(
    generateInstance(spec),
  );

  dialog = await openDialog(app, 'Stratified');
  await dialog.getByLabel('Type 1').fill('20');
  await expect(dialog).toContainText('must add up to 100');
  await expect(app.button('Generate')).toBeDisabled();
  await app.expectAccessible();
  await dialog.getByLabel('Type 4').fill('25');
  await dialog.getByLabel('Add the cannibal variants').check();
  await app.button('Generate').click();
  await expect(app.row('EST-200-7-10-8-3-20-15-40-25')).toHaveCount(4);

  dialog = await openDialog(app, 'Realistic');
  await dialog.getByLabel('Add the cannibal variants').uncheck();
  await dialog.getByLabel('Allowed offers').fill('10');
  await dialog.getByLabel('A hurdle that binds').check();
  await app.expectAccessible();
  await app.button('Generate').click();
  await expect(app.row('REAL-200-binding-10-tails-eligible10')).toContainText('Not solved');

  dialog = await openDialog(app, 'With rules');
  await dialog.getByRole('checkbox', { name: /^Households/ }).uncheck();
  await expect(dialog).toContainText('Choose at least one set of rules');
  await dialog.getByRole('checkbox', { name: /^Policies/ }).check();
  await app.button('Generate').click();
  await expect(app.row('RULES-200-10-6-policies')).toContainText('Not solved');
  const { rules } = await openInstance(join(campaigns, 'Generated/RULES-200-10-6-policies'));
  expect(rules.map(({ name }) => name)).toContain('Key accounts hear from us');
});

test('a preset needs no project, and replaces a file only when asked', async ({ app, scratch }) => {
  const folder = join(scratch, 'new');
  const mine = join(folder, 'S1-5-5-1-s.txt');
  mkdirSync(folder);
  writeFileSync(mine, 'mine');
  const dialog = await openDialog(app, 'Benchmark group');
  await expect(app.button('Generate')).toBeDisabled();
  await app.answerDialogs(folder);
  await app.button('Choose a folder…').click();
  await expect(dialog).toContainText('Writes 324 campaigns');
  await app.expectAccessible();

  await app.button('Generate').click();
  const question = app.page.getByRole('dialog', { name: 'Replace 1 campaign?' });
  await question.getByRole('button', { name: 'Cancel' }).click();
  expect([readdirSync(folder).length, readFileSync(mine, 'utf8')]).toEqual([1, 'mine']);
  await app.button('Generate').click();
  await app.button('Replace').click();
  await expect(app.page.getByText(`324 campaigns in ${folder}`)).toBeVisible();
});

test('a long draw shows its progress, and cancelling it leaves no file', async ({
  app,
  campaigns,
}) => {
  await app.openFolder(campaigns);
  const dialog = await openDialog(app, 'Uniform');
  await dialog.getByLabel('Clients').fill('5,000,000');
  await app.button('Generate').click();
  await expect(dialog.getByRole('progressbar')).toHaveAttribute('aria-valuenow', /^[5-9]\d/);
  await dialog.getByRole('button', { name: 'Cancel: Generating campaigns' }).click();
  await expect(app.button('Generate')).toBeEnabled();
  expect(readdirSync(join(campaigns, 'Generated'))).toEqual([]);
});
