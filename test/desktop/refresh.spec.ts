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
