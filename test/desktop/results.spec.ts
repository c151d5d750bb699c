import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';

test('the sample has a measured month, whose sales load again and correct the next plan', async ({
  app,
  scratch,
  dataFolder,
}) => {
  const { page } = app;
  const dialog = page.getByRole('dialog');
  await page.getByRole('button', { name: 'Try the sample' }).click();
  await page.getByRole('tab').first().waitFor();
  await app.show('History');
  await app.row('Invented month').getByRole('button', { name: 'Made a profit' }).click();
  await expect(page.getByText('This month is invented')).toBeVisible();
  await expect(page.getByRole('table', { name: 'Results by product' })).toContainText('Gold card');
  await app.expectAccessible();

  const pdf = join(scratch, 'brief.pdf');
  await app.answerDialogs(pdf);
  await app.button('Brief as PDF…').click();
  await page.getByText(/Saved .*brief.pdf/).waitFor();
  expect(readFileSync(pdf, 'latin1').match(/\/Type\s*\/Page\b/g)).toHaveLength(1);

  const [sales, file] = [
    readFileSync(join(dataFolder, 'invented-sales.csv')),
    join(scratch, 'sales.csv'),
  ];
  writeFileSync(file, `${sales}M10001,Gold card,2026-01-20,lots\n`);
  await app.answerDialogs(file);
  await app.button('Load results…').click();
  await dialog.getByRole('radio', { name: /^Turnover/ }).check();
  await dialog.getByLabel('Margin', { exact: true }).fill('5');
  await app.button('Measure').click();
  await expect(dialog.getByRole('alert')).toContainText(/line \d+, column D.*"lots"/);
  writeFileSync(file, sales);
  await app.button('Measure').click();
  await expect(page.getByText('The campaign lost money.')).toBeVisible();

  await app.solve('bank-campaign');
  await expect(page.getByText(/the likely profit is/)).toBeVisible();
  await app.button('What if on corrected scores').click();
  await expect(page.getByText(/Corrected scores/).first()).toBeVisible();
});
