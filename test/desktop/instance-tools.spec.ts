import { join } from 'node:path';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { solve } from '../../solver-worker/methods/solve';
import { optimumOfModelFile } from '../support/model-file';
import { expect, test } from './support/fixtures';
import { choose } from './support/selects';

async function openTool(app, name) {
  await app.pick('More actions', name);
  return app.page.getByRole('dialog');
}

const bestProfit = async (instance) => (await solve(instance, 'decomposition', { gap: 0 })).profit;

test('pairs become a variant file and a what-if, whose models can be exported', async ({
  app,
  campaigns,
  scratch,
}) => {
  await app.openFolder(campaigns);
  await app.row('tight-budgets').click();
  let dialog = await openTool(app, 'Find products that exclude');
  await dialog.getByLabel('Number of pairs').fill('3');
  await app.button('Find pairs').click();
  await expect(dialog.getByRole('row')).toHaveCount(1 + 2);
  await expect(dialog).toContainText('too few products for more pairs');
  await app.expectAccessible();

  const variantPath = join(campaigns, 'tight-budgets-CAN.txt');
  await app.answerDialogs(variantPath);
  await app.button('Save as a file…').click();
  await expect(app.page.getByText('Saved tight-budgets-CAN.txt')).toBeVisible();
  expect((await openInstance(variantPath)).pairs).toHaveLength(2);

  dialog = await openTool(app, 'Find products that exclude');
  await dialog.getByRole('radio', { name: /^Similarity/ }).check();
  await app.button('Find pairs').click();
  const found = await dialog
    .getByRole('cell', { name: /^Product/ })
    .nth(1)
    .locator('..')
    .innerText();
  const pair = [...found.matchAll(/Product (\d+)/g)].map(([, number]) => number - 1);
  await app.button('Save as a what-if').click();
  await app.button('Solve it…').click();
  await expect(app.page.getByRole('dialog')).toContainText('Similarity pairs of tight-budgets');
  await app.button('Cancel').click();

  const plain = await openInstance(join(campaigns, 'tight-budgets.txt'));
  await openTool(app, 'Export the model…');
  await app.answerDialogs(join(scratch, 'plain'));
  await app.button('Export…').click();
  await expect(app.page.getByText('Saved plain.lp')).toBeVisible();
  expect(await optimumOfModelFile(join(scratch, 'plain.lp'))).toBeCloseTo(await bestProfit(plain));

  dialog = await openTool(app, 'Export the model…');
  await dialog.getByRole('radio', { name: /^MPS/ }).check();
  await choose(app.page, 'Rules', 'Similarity pairs');
  await app.expectAccessible();
  await app.answerDialogs(join(scratch, 'paired.mps'));
  await app.button('Export…').click();
  await expect(app.page.getByText('Saved paired.mps')).toBeVisible();
  const paired = await bestProfit({ ...plain, pairs: [pair] });
  expect(await optimumOfModelFile(join(scratch, 'paired.mps'))).toBeCloseTo(paired);
  expect(paired).toBeLessThan(await bestProfit(plain));
});

test('a variant cannot be saved over its own instance', async ({ app, campaigns }) => {
  const path = join(campaigns, 'tight-budgets.txt');
  await app.openFolder(campaigns);
  await app.row('tight-budgets').click();
  const dialog = await openTool(app, 'Find products that exclude');
  await app.button('Find pairs').click();
  await app.answerDialogs(path);
  await app.button('Save as a file…').click();
  await expect(dialog.getByRole('alert')).toContainText('it is the instance being read');
  expect((await openInstance(path)).pairs).toEqual([]);
});
