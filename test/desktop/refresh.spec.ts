import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';
import { folderOf } from './support/folders';
import { pageButton, showTab } from './support/results';

const MARCH = {
  'march/offers.csv': 'Client,Product,Return\nAl,Card,9\nAl,Loan,7\nBo,Card,4\n',
  'march/products.csv': 'Product,Cost per offer\nCard,1\nLoan,2\n',
  'march/settings.csv': 'Setting,Value\nContact limit,1\n',
};
const APRIL = 'Client,Product,Return\nAl,Card,9\nAl,Fund,20\nBo,Loan,6\n';

test('a new product joins the tables that a refresh took along, and the months compare', async ({
  app,
  scratch,
}) => {
  const { page } = app;
  const panel = page.getByRole('tabpanel');
  await app.openFolder(folderOf(scratch, MARCH));
  await app.solve('march');
  await expect(panel).toContainText('Profit11');
  await showTab(app, /^Rules/);
  await app.button('Contact limits raised by 1: Work it out').click();
  await expect(app.row('Contact limits')).toContainText('+5 profit');

  writeFileSync(join(scratch, 'april.csv'), APRIL);
  await app.answerDialogs(join(scratch, 'april.csv'));
  await app.show('Campaigns');
  await page.getByRole('grid').getByText('march', { exact: true }).click();
  await app.button('Refresh from new scores…').click();
  await app.button('Choose another file…').click();
  await app.button('Show what changed').click();
  await expect(page.getByLabel('Cost per offer of Fund')).toHaveAttribute('aria-invalid', 'true');
  await page.getByLabel('Cost per offer of Fund').fill('2');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(app.row('Fund')).toContainText('New');
  await app.button('Change costs and limits first…').click();
  await app.button('Edit products.csv…').click();
  await expect(page.getByLabel('Row 4, column 1')).toHaveValue('Fund');
  await page.getByLabel('Row 4, column 2').fill('3');
  await app.button('Done').click();
  await expect(page.getByRole('alert')).toContainText('2 clients, 3 products');
  await app.button('Apply').click();
  await app.solve('april');
  await expect(panel).toContainText('Profit21');

  await pageButton(app, 'Compare').click();
  await page.getByRole('combobox', { name: 'Add a run' }).fill('march · As in');
  await page.getByRole('option').waitFor();
  await page.keyboard.press('Enter');
  await expect(app.row('Fund')).toContainText(/17.*Not in its data/);
});

test('overwritten scores bring a new client and lose their opt-outs, and both are said', async ({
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
  await app.menu('refresh');
  await app.button('See what changed…').click();
  await expect(alert('New clients')).toContainText('"Contact limit" is 1');
  await expect(alert('may get offers')).toContainText('the column “Opt out”');
  await app.button('Refresh and solve…').click();
  await app.button('Solve').click();
  await expect(page.getByRole('tabpanel')).toContainText('Profit18');
  await expect(alert('may get offers')).toContainText('the column “Opt out”');
});
