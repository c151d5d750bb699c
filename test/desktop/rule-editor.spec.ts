import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ExcelJS from 'exceljs';
import { expect, test } from './support/fixtures';
import { folderOf } from './support/folders';

const SCORES = [
  'Customer ID,Product,Score,Household,Quota KX',
  'K-A,Card,0.5,H1,7',
  'K-A,Loan,0.2,H1,7',
  'K-B,Card,0.4,H1,7',
  'K-C,Card,0.01,H2,7',
  'K-C,Loan,0.3,H2,7',
].join('\n');

function paste(input, text) {
  return input.evaluate((element, cells) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', cells);
    element.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, text);
}

test('a lone file of scores gets its terms, then rules, which go to Excel and back', async ({
  app,
  scratch,
}) => {
  const { page } = app;
  const field = (label) => app.field(label);
  const menu = (button, item) => app.pick(button, item);
  // The page of the run before is still in sight while the next is queued.
  const latestProfit = async () => {
    const { value: projects } = await app.call('projects.list');
    const { value: runs } = await app.call('runs.list', { projectId: projects[0].id });
    return runs[0]?.profit ?? NaN;
  };
  const expectProfit = (profit) => expect.poll(latestProfit).toBeCloseTo(profit);
  const file = join(folderOf(scratch, { 'scores.csv': SCORES }), 'scores.csv');
  await app.answerDialogs(file);
  await app.menu('open-file');
  await expect(field('Meaning of column C · Score')).toHaveValue('probability');
  await expect(page.getByRole('alert')).toContainText('probabilities of 2 products');
  await app.button('Next').click();
  await app.button('Next').click();
  await expect(field('Value per sale of Card')).toBeFocused();
  const cells = 'Product\tCost\tValue\tChannel\r\nLoan\t€2.50\t100\tcall\r\nCard\t1\t20\temail\r\n';
  await paste(field('Value per sale of Card'), cells);

  await expect(page.getByRole('alert')).toContainText('3 clients, 2 products and 5 allowed offers');
  await app.expectAccessible();
  await app.button('Next').click();
  await expect(page.getByText('Nobody is kept out.')).toBeVisible();
  await page.keyboard.press('Escape');
  await app.button('Columns and costs…').click();
  await expect(field('Cost per offer of Loan')).toHaveValue('2.5');
  await app.button('Solve').click();
  await expectProfit(9 + 17.5 + 7 + 27.5);
  expect(readFileSync(file, 'utf8')).toBe(SCORES);

  await app.show('Rules');
  await app.button('Add a rule…').click();
  await page.getByRole('button', { name: /^Spend per sale/ }).click();
  await field('At most').fill('-5');
  await expect(page.getByText('Enter 0 or more.')).toBeVisible();
  await field('At most').fill('$4,000');
  await page.keyboard.press('Escape');
  await app.button('Continue').click();
  await expect(page.getByRole('dialog')).toContainText('at most 4,000 for each expected sale');
  await app.button('Cancel').click();
  await expect(app.button('Continue')).toBeHidden();

  await app.button('Add a rule…').click();
  await page.getByRole('button', { name: /^Offers per household/ }).click();
  await app.button('Add a filter').click();
  await page.getByRole('combobox', { name: 'Channel values' }).pressSequentially('em');
  await expect(page.getByRole('option')).toHaveText(['email']);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog').getByRole('status')).toHaveText(
    'Each household gets at most 1 offer by email.Touches 3 of 5 offers and 3 clients, in 2 groups.',
  );
  await app.expectAccessible();
  await app.button('Add the rule').click();

  await app.answerDialogs(join(dirname(file), 'our rules.xlsx'));
  await menu('Copy, load or save rules', 'Save the rules as a workbook…');
  await page.getByText('would be taken for a table of the campaign').waitFor();
  const workbookFile = join(scratch, 'rules.xlsx');
  await app.answerDialogs(workbookFile);
  await menu('Copy, load or save rules', 'Save the rules as a workbook…');
  await page.getByText('Saved rules.xlsx').waitFor();
  const workbook = await new ExcelJS.Workbook().xlsx.readFile(workbookFile);
  workbook.getWorksheet('Rules').addRow(['Thrift', 'spend', null, null, 4]);
  workbook.getWorksheet('Scenario').addRow(['Fixed cost', 'Card', 1]);
  await workbook.xlsx.writeFile(workbookFile);
  await menu('Copy, load or save rules', 'Load rules from a workbook…');
  await app.button('Take 1 rule').click();
  await menu('More actions for Thrift', 'Make soft…');
  await field('Cost of each unit missed').fill('3');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('list', { name: 'Rules' }).getByRole('listitem')).toContainText([
    'Each household gets at most 1 offer by email.',
    'The campaign spends at most 4, or each unit missed costs 3.',
  ]);
  await menu('More actions for Thrift', 'Remove');
  await expect(page.getByText('Removed “Thrift”.')).toBeVisible();
  await page.keyboard.press('ControlOrMeta+z');
  await expect(app.button('Edit Thrift')).toBeVisible();
  await app.button('Solve').click();
  await expectProfit(9 + 17.5 + 27.5 - 1);
});
