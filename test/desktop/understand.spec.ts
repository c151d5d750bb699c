import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';
import { showTab } from './support/results';
import { choose } from './support/selects';

/**
 * No plan makes 6 offers for 4. With 4 offers, the best is every letter but Di's: 8 + 6 + 5 + 3.
 * Ranking by score spends it all on the call to Al.
 */
const TABLES = {
  'clients.csv': ['Client ID,Segment', 'Al,senior', 'Bo,senior', 'Cy,young', 'Di,young'],
  'offers.csv': [
    'Client ID,Product,Channel,Date,Cost,Expected return',
    'Al,Card,call,2027-03-01,4,14',
    'Al,Card,mail,2027-03-03,1,9',
    'Al,Loan,mail,2027-03-09,1,7',
    'Bo,Card,mail,2027-03-03,1,6',
    'Bo,Loan,call,2027-03-01,4,3',
    'Cy,Card,call,2027-03-01,4,13',
    'Cy,Loan,mail,2027-03-09,1,4',
    'Di,Loan,mail,2027-03-09,1,3',
  ],
  'products.csv': ['Product', 'Card', 'Loan'],
  'rules.csv': [
    'Rule,Measure,Per,Min,Max',
    'Reach,offers,,6,',
    'Total budget,spend,,,4',
    'Each segment,offers,Segment,,4',
  ],
};

test('a clash is mended, and the plan is then explained, measured and swept', async ({
  app,
  scratch,
}) => {
  const folder = join(scratch, 'campaigns', 'march');
  mkdirSync(folder, { recursive: true });
  for (const [name, lines] of Object.entries(TABLES))
    writeFileSync(join(folder, name), lines.join('\n'));
  await app.openFolder(join(scratch, 'campaigns'));
  await app.solve('march');
  const { page } = app;
  const panel = page.getByRole('tabpanel');
  const cellsOf = (name) => app.row(name).getByRole('cell');

  await expect(
    page.getByRole('list', { name: 'Rules that clash' }).getByRole('listitem'),
  ).toContainText(['Reach', 'Total budget']);
  await expect(page.getByText('misses the rule “Reach” by 2')).toBeVisible();
  await app.button('Try this change: Lower the minimum of “Reach” from 6 to 4.').click();
  await expect(panel).toContainText(/Profit22.*no hurdle rate/);
  await app.button('Keep this change').click();
  await expect(app.button('Keep this change')).toBeHidden();

  await showTab(app, 'Rules (3)');
  await expect(app.row('Total budget')).toContainText(/4 of at most 4.*At its limit/);
  await app.expectAccessible();
  await app.button('Groups: Each segment').click();
  await expect(page.getByRole('dialog').getByRole('rowheader')).toHaveText(['senior', 'young']);
  await page.keyboard.press('Escape');

  await showTab(app, 'Breakdown');
  await choose(page, 'Break down by', 'Segment');
  await expect(cellsOf('senior')).toHaveText(['2', '75%', '3', '3', '19']);
  await expect(page.getByRole('cell', { name: 'Mar 9' })).toContainText(
    /2 offers.*2 spent.*9 profit/,
  );

  await showTab(app, 'Gain');
  await expect(panel).toContainText('Ranking by score cannot meet “Reach”');
  const own = join(scratch, 'ours.csv');
  writeFileSync(
    own,
    'Client ID,Product,Channel\nAl,Card,call\nAl,Loan,mail\nBo,Card,mail\nCy,Card,call\n',
  );
  await app.answerDialogs(own);
  await app.button('Load a plan…').click();
  await expect(page.getByRole('table', { name: 'Rules that ours.csv misses' })).toContainText(
    'It has 10, where the rule is at most 4.',
  );

  await showTab(app, 'Offer matrix');
  await expect(app.row('Bo')).toContainText('mail · 2027-03-03 5');
  await page.getByRole('rowheader', { name: 'Bo' }).dblclick();
  await expect(page.getByRole('region', { name: 'Client details' })).toContainText(
    /It adds 5 to the profit.*It would take 1 from the profit/,
  );

  await showTab(app, 'Rules (3)');
  await app.button('Sweep: Total budget').click();
  for (const [label, text] of Object.entries({ From: '4', To: '5', Step: '1' })) {
    await page.getByLabel(label, { exact: true }).fill(text);
  }
  await app.button('Run the sweep').click();
  await expect(page.getByRole('table').locator('td:first-of-type')).toHaveText(['22', '24']);
  await app.button('5').click();
  await app.button('Compare').click();
  await expect(page.getByRole('table', { name: 'Rules' }).getByRole('row').nth(1)).toContainText(
    /Total budget.*at most 4.*at most 5/,
  );
});
