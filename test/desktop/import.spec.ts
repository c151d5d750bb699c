import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { writeInstance } from '../../solver-worker/formats/write-instance';
import { generateInstance } from '../../solver-worker/generators/generate';
import { clientLabel } from '../../solver-worker/model/instance';
import { expect, test } from './support/fixtures';
import { sendLists } from './support/results';
import { choose } from './support/selects';

/** Its third column has a header that means nothing, and it has no hurdle rate. */
const ODD_CAMPAIGN = {
  'clients.csv': 'Client,Return Loan,KX9,Max offers\n00700,12,30,1\n<b>,9,,2\n=SUM(A1),4,8,2\n',
  'products.csv': 'Product,Cost,Budget\nLoan,2,10\nCard,3,10\n',
};

function writeFiles(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

test('a misread campaign is corrected from its row, and stays so after a restart', async ({
  launch,
  campaigns,
  scratch,
}) => {
  writeFiles(join(campaigns, 'odd'), ODD_CAMPAIGN);
  let app = await launch();
  await app.openFolder(campaigns);
  await app.expectAccessible();
  await app.button('Set up odd').click();
  let dialog = app.page.getByRole('dialog', { name: 'Set up odd' });
  await expect(dialog.getByRole('alert')).toContainText('Card');
  for (const name of ['00700', '<b>', '=SUM(A1)']) {
    await expect(dialog.getByRole('cell', { name, exact: true })).toBeVisible();
  }
  await app.expectAccessible();

  await dialog.getByLabel('Meaning of column C').selectOption('Expected return');
  await dialog.getByLabel('Product of column C').selectOption('of Card');
  await expect(dialog.getByRole('alert')).not.toContainText('hurdle rate');
  await dialog.getByLabel('Hurdle rate').fill('12.5');
  await expect(dialog.getByRole('alert')).toContainText(
    '3 clients, 2 products, 5 allowed offers and a hurdle rate',
  );
  await dialog.getByRole('tab', { name: 'products.csv' }).click();
  await expect(dialog.getByLabel('Meaning of column C')).toHaveValue('budget');
  await app.expectAccessible();

  await app.answerDialogs(join(scratch, 'tidy.xlsx'));
  await app.button('Save this as a workbook…').click();
  await expect(app.page.getByText('Saved tidy.xlsx')).toBeVisible();
  const tidy = await openInstance(join(scratch, 'tidy.xlsx'));
  expect([tidy.hurdle, tidy.returns[1], clientLabel(tidy, 0)]).toEqual([0.125, 30, '00700']);
  await app.button('Done').click();
  await expect(app.row('odd')).toContainText('12.5%');
  await app.close();

  app = await launch();
  await app.openFolder(campaigns);
  await app.row('12.5%').click();
  await app.button('Columns and costs…').click();
  dialog = app.page.getByRole('dialog');
  await expect(dialog.getByLabel('Product of column C')).toHaveValue('Card');
  await app.button('Undo all corrections').click();
  await expect(dialog.getByLabel('Meaning of column C')).toHaveValue('ignored');
  await app.page.keyboard.press('Escape');
  await expect(app.button('Finish setting up…')).toBeVisible();
  await app.button('Undo').click();
  await expect(app.page.getByText('12.5%', { exact: true })).toBeVisible();
  expect(readFileSync(join(campaigns, 'odd/clients.csv'), 'utf8')).toBe(
    ODD_CAMPAIGN['clients.csv'],
  );
});

test('an ambiguous number is settled from the instance’s page', async ({ app, campaigns }) => {
  writeFiles(campaigns, { 'doubt.txt': '1 1 10%\n1 9 1\n0\n3.000\n0\n' });
  await app.openFolder(campaigns);
  await app.page.getByRole('grid').getByText('doubt', { exact: true }).click();
  await app.button('Finish setting up…').click();
  const dialog = app.page.getByRole('dialog');
  await expect(dialog.getByRole('alert')).toContainText('3.000');
  await choose(app.page, 'Decimal mark', 'Comma');
  await expect(dialog.getByRole('alert')).toContainText('Read as 1 client');

  writeFiles(campaigns, { 'doubt.txt': '2 1 10%\n1 9 1\n1 8 1\n0\n3.000\n0\n' });
  await app.menu('refresh');
  await expect(dialog.getByRole('alert')).toContainText('Read as 2 clients');
  await app.button('Done').click();
  await expect(app.row('Product 1')).toContainText('3,000');
});

test('the template opens as a campaign, whose sheets can be given other roles', async ({
  app,
  campaigns,
}) => {
  await app.openFolder(campaigns);
  await app.answerDialogs(join(campaigns, 'My campaign.xlsx'));
  await app.button('Save an Excel template…').click();
  await app.row('My campaign').click();
  await app.button('Columns and costs…').click();
  const dialog = app.page.getByRole('dialog');
  await expect(dialog.getByRole('alert')).toContainText('1 pair of products');
  await dialog.getByRole('tab', { name: /^Pairs/ }).click();
  await choose(app.page, 'This table holds', 'Not used');
  await expect(dialog.getByRole('alert')).not.toContainText('pair of products');
  await dialog.getByRole('tab', { name: /^Clients/ }).click();
  await expect(dialog.getByRole('alert')).toContainText('8 clients');
  await choose(app.page, 'Headers', 'Row 2');
  await expect(dialog.getByRole('alert')).not.toContainText('8 clients');
});

test('the last columns of a very wide sheet can be corrected too', async ({ app, campaigns }) => {
  const instance = generateInstance({ family: 'uniform', clients: 20, products: 40 });
  await writeInstance(join(campaigns, 'wide.xlsx'), instance, 'xlsx');
  await app.openFolder(campaigns);
  await app.row('wide').click();
  await app.button('Columns and costs…').click();
  const dialog = app.page.getByRole('dialog');
  await dialog.getByRole('button', { name: 'Go to page 3' }).click();
  await dialog.getByLabel('Meaning of column CD').selectOption('Not used');
  await expect(dialog.getByRole('alert')).toContainText('return of "Product 40"');
  await app.expectAccessible();
});

test('set-up takes costs by channel and opt-outs, and next month finds its project', async ({
  app,
  scratch,
}) => {
  const { page } = app;
  const scores = [
    'Customer ID,Product,Channel,Expected return,Flag 7',
    ...['Al,Card,call,20,no', 'Al,Card,email,6,no', 'Bo,Card,call,15,no', 'Bo,Card,email,5,no'],
    ...['Cy,Card,call,30,yes', 'Di,Card,email,9,no', 'Ed,Card,email,8,no'],
  ].join('\n');
  writeFiles(join(scratch, 'May'), { 'may.csv': scores });
  writeFiles(join(scratch, 'June'), { 'june.csv': scores.replace('20', '21') });
  writeFiles(join(scratch, 'crm'), {
    'unsubscribed.csv': 'Customer ID\nDi\n',
    'opt-outs.csv': 'Customer ID\nEd\n',
  });
  const open = async (...path) => {
    await app.answerDialogs(join(scratch, ...path));
    await app.menu('open-file');
  };
  await open('May', 'may.csv');
  await app.button('Next').click();
  await app.field('Cost per offer by call').fill('4');
  await app.field('Capacity by call').fill('1');
  await app.field('Currency').fill('£');
  await app.button('Next').click();
  await app.field('Meaning of Flag 7').selectOption('Yes means do not contact');
  await app.answerDialogs(join(scratch, 'crm/unsubscribed.csv'));
  await app.button('Add opt-outs…').click();
  const sources = page.getByRole('list', { name: 'Opt-outs by source' }).getByRole('listitem');
  await expect(sources).toContainText(['Flag 7', 'unsubscribed.csv']);
  await app.expectAccessible();
  await app.button('Solve').click();
  await expect(page.getByRole('tabpanel')).toContainText(`Profit£${16 + 5 + 8}`);
  await expect(page.getByRole('tabpanel')).toContainText('2 clients have opted out.');

  // A list that is opened like any other file joins the opt-outs, and is no campaign.
  await open('crm', 'opt-outs.csv');
  await expect(page.getByText('The opt-outs have changed since this plan.')).toBeVisible();
  await app.button('Check and send…').click();
  await sendLists(app, scratch);
  await app.menu('show-projects');
  await open('June', 'june.csv');
  await app.button('Plan next month').click();
  await app.button('Solve').click();
  await expect(page.getByRole('tabpanel')).toContainText(`Profit£${17 + 5}`);
});
