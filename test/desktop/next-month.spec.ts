import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';
import { folderOf } from './support/folders';
import { showTab } from './support/results';

const MARCH = {
  'march/offers.csv': 'Client,Product,Return\nAl,Card,9\nAl,Loan,7\nBo,Card,4\n',
  'march/products.csv': 'Product,Cost per offer\nCard,1\nLoan,2\n',
  'march/settings.csv': 'Setting,Value\nContact limit,1\n',
};
const APRIL = 'Client,Product,Return\nAl,Card,9\nAl,Fund,20\nBo,Loan,6\n';

test('a new product joins the tables that next month took along, and the months compare', async ({
  app,
  scratch,
}) => {
  const { page } = app;
  const panel = page.getByRole('tabpanel');
  await app.openFolder(folderOf(scratch, MARCH));
  await app.solve('march');
  await expect(panel).toContainText('Profit11');
  await showTab(app, /^Rules/);
  await app.button('Offers per client raised by 1: Work it out').click();
  await expect(app.row('Offers per client')).toContainText('+5 profit');

  writeFileSync(join(scratch, 'april.csv'), APRIL);
  await app.answerDialogs(join(scratch, 'april.csv'));
  await app.showCampaign('march');
  await app.button('Plan next month…').click();
  await app.button('Show what changed').click();
  await expect(page.getByLabel('Cost per offer of Fund')).toHaveAttribute('aria-invalid', 'true');
  await page.getByLabel('Cost per offer of Fund').fill('2');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(app.row('Fund')).toContainText('New');
  await app.button('Change costs first…').click();
  await app.button('Edit products.csv…').click();
  await expect(page.getByLabel('Row 4, column 1')).toHaveValue('Fund');
  await page.getByLabel('Row 4, column 2').fill('3');
  await page
    .getByRole('dialog', { name: 'Edit products.csv' })
    .getByRole('button', { name: 'Done' })
    .click();
  await expect(page.getByRole('alert')).toContainText('2 clients, 3 products');
  await app.button('Done').click();
  await app.solve('april');
  await expect(panel).toContainText('Profit21');

  await app.pick('More actions', 'Compare');
  await page.getByRole('combobox', { name: 'Add a run' }).fill('march · Plan');
  await page.getByRole('option').waitFor();
  await page.keyboard.press('Enter');
  await expect(app.row('Fund')).toContainText(/17.*Not in its data/);
});

test('overwritten scores bring a new client and lack the opt-outs, which still hold', async ({
  app,
  scratch,
}) => {
  const { page } = app;
  const folder = folderOf(scratch, {
    'spring/offers.csv': 'Client,Product,Return,Opt out\nAl,Card,9,no\nBo,Card,4,yes\n',
    'spring/clients.csv': 'Client,Contact limit\nAl,2\nBo,1\n',
  });
  const alert = (text) => page.getByRole('alert').filter({ hasText: text });
  await app.openFolder(folder);
  await app.solve('spring');
  await expect(page.getByRole('tabpanel')).toContainText('Profit9');

  const april = 'Client,Product,Return\nAl,Card,9\nBo,Card,4\nCy,Card,5\nCy,Loan,3\n';
  writeFileSync(join(folder, 'spring/offers.csv'), april);
  await app.answerDialogs(join(folder, 'spring/offers.csv'));
  await app.showCampaign('spring');
  await app.button('Plan next month…').click();
  await expect(alert('New clients')).toContainText('"Contact limit" is 1');
  await expect(page.getByRole('note')).toContainText('1 client opted out earlier');
  await app.expectAccessible();
  await app.button('Solve').click();
  await expect(page.getByRole('tabpanel')).toContainText('Profit14');

  await app.show('Opt-outs');
  await expect(app.row('Opt out')).toContainText('The files of spring');
  await app.field('Client IDs').fill('Bo');
  await app.button('Allow contact again').click();
  await expect(page.getByText('Opted back in: Bo.')).toBeVisible();
  await app.expectAccessible();
  await app.show('Runs');
  await app.row('14').first().click();
  await app.button('Solve again').click();
  await expect(page.getByRole('tabpanel')).toContainText('Profit18');
});
