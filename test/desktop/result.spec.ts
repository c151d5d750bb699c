import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';
import { showTab, solveSpring } from './support/results';

test('a result gives its figures, its proof and its reasons', async ({ app, scratch }) => {
  await solveSpring(app, scratch);
  const panel = app.page.getByRole('tabpanel');
  await expect(panel).toContainText('Proven: this is the best possible plan');
  await expect(panel).toContainText(/Profit27.*Revenue34.*Cost7.*385\.7%.*Clients reached4/);
  await expect(panel.getByRole('listitem')).toContainText([/Budget of Card2 spent of 2about \+/]);
  await app.expectAccessible();

  await showTab(app, 'Open products (2)');
  await expect(app.row('Card').getByRole('cell')).toHaveText([
    '2',
    '1',
    '2',
    '2',
    '1',
    '18',
    '15',
    'Budget spent',
  ]);
  await app.expectAccessible();

  await showTab(app, 'Closed products (3)');
  await expect(app.row('Fund')).toContainText('costs at least 3, but its budget is 2');
  await expect(app.row('Bond')).toContainText('takes sales from Card');
  await expect(app.row('<i>Gold')).toContainText('loses at least 4');
  await app.button('<i>Gold forced in: Work it out').click();
  await expect(app.row('<i>Gold')).toContainText('7 less profit');
  await app.expectAccessible();
});

test('a run whose file has changed shows no plan, and exports none', async ({ app, scratch }) => {
  const folder = await solveSpring(app, scratch);
  await showTab(app, 'Offer matrix');
  await app.row('00700').waitFor();
  appendFileSync(join(folder, 'clients.csv'), 'C-6,1,50,2,3,2,2\n');

  await app.answerDialogs(join(scratch, 'plan.xlsx'));
  await app.menu('export');
  await app.page.getByRole('menuitem', { name: 'Excel workbook' }).click();
  await expect(app.page.getByText('its plan no longer applies')).toBeVisible();

  await app.menu('refresh');
  await expect(app.page.getByText('Out of date')).toBeVisible();
  await expect(app.page.getByRole('grid')).toHaveCount(0);
  await app.show('Compare');
  await expect(app.page.getByText('Nothing to compare yet')).toBeVisible();
});
