import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';
import { folderOf } from './support/folders';

const scores = (...rows) => ['Customer ID,Email,Product,Score', ...rows, ''].join('\n');

// A card sells for 100 and a loan for 200, and each offer costs 2. Di is not worth an offer.
const MARCH = scores(
  'A1,al@example.org,Card,0.5',
  'A1,al@example.org,Loan,0.1',
  'B2,bo@example.org,Loan,0.4',
  'C3,cy@example.org,Card,0.3',
  'D4,di@example.org,Card,0.01',
  'E5,ed@example.org,Card,0.2',
);
const APRIL = scores(
  'F6,flo@example.org,Loan,0.25',
  'E5,ed@example.org,Card,0.6',
  'D4,di@example.org,Card,0.6',
  'C3,cy@example.org,Card,0.6',
  'B2,bo@example.org,Card,0.6',
  'A1,al@example.org,Card,0.6',
);

const clientsIn = (file) => readFileSync(file, 'utf8').match(/^[A-F]\d/gm);

test('a whole month: scores, a rule, the plan, lists, sent, and next month’s plan', async ({
  app,
  scratch,
}) => {
  const { page } = app;
  const dialog = page.getByRole('dialog');
  const field = (label) => page.getByLabel(label, { exact: true });
  const expectProfit = (profit) =>
    expect(
      page.getByRole('tabpanel').getByText(String(profit), { exact: true }).first(),
    ).toBeVisible();
  const exportAs = async (choice, place) => {
    await app.answerDialogs(place);
    await app.button('Export').click();
    await page.getByRole('menuitem', { name: choice }).click();
  };
  const folder = folderOf(scratch, { 'scores.csv': MARCH });
  const file = join(folder, 'scores.csv');

  await test.step('a lone file of scores gets a first plan', async () => {
    await app.answerDialogs(file);
    await page.getByRole('button', { name: /^Open a file/ }).click();
    await app.button('Next').click();
    await field('Value per sale of Card').fill('100');
    await field('Value per sale of Loan').fill('200');
    await field('Cost per offer of Card').fill('2');
    await field('Cost per offer of Loan').fill('2');
    await page.keyboard.press('ControlOrMeta+Enter');
    await expectProfit(48 + 18 + 78 + 28 + 18);
    await expect(page.getByRole('main')).toBeFocused();
    expect(readFileSync(file, 'utf8')).toBe(MARCH);
  });

  await test.step('a contact policy is stated as a sentence', async () => {
    await app.button('What if…').click();
    await field('Scenario name').fill('Our policy');
    await app.button('Add a rule…').click();
    await dialog.getByRole('button', { name: /^Contact policy/ }).click();
    await field('At most').fill('1');
    await field('Within any').fill('45');
    await expect(dialog).toContainText('Each client gets at most 1 offer within 45 days.');
    await app.button('Add the rule').click();
    await app.button('Save and solve…').click();
    await app.button('Solve').click();
    await expectProfit(48 + 78 + 28 + 18);
  });

  const heldOut = await test.step('the lists go out, less a control group', async () => {
    await exportAs('Lists to send', scratch);
    await dialog.getByRole('combobox', { name: 'Client columns' }).pressSequentially('Email');
    await page.keyboard.press('Enter');
    await page.keyboard.press('Tab');
    await dialog.getByRole('checkbox', { name: 'Hold out' }).check();
    await dialog.getByLabel('Share of clients').fill('25');
    await app.button('Export…').click();
    await page.getByText(/^Saved /).waitFor();
    const lists = join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith('lists')),
    );
    const listOf = (kind) =>
      join(
        lists,
        readdirSync(lists).find((name) => /^[^.]/.test(name) && name.includes(kind)),
      );
    const [sent, control] = [listOf('mailing list'), listOf('control group')].map(clientsIn);
    expect([control.length, [...sent, ...control].sort()]).toEqual([1, ['A1', 'B2', 'C3', 'E5']]);
    expect(readFileSync(listOf('mailing list'), 'utf8')).toContain('@example.org');
    return control[0];
  });

  await test.step('the plan is marked as sent', async () => {
    await app.button('Mark as sent…').click();
    await field('Sent on').fill('2027-03-01');
    await expect(field('Share of clients')).toHaveValue('25');
    await app.button('Mark as sent').press('Enter');
    await app.button('Sent').click();
    await expect(app.row('Our policy').getByRole('cell')).toContainText([
      '2027-03-01',
      '3',
      '3',
      '1',
    ]);
  });

  await test.step('next month’s scores overwrite the file, and the old plan stays', async () => {
    writeFileSync(file, APRIL);
    await page.getByRole('button', { name: 'scores · Our policy' }).click();
    await expect(page.getByText('The file has changed or moved since this run')).toBeVisible();
    await expectProfit(172);
    await app.button('See what changed…').click();
    await expect(dialog).toContainText('Clients61 new, 0 gone');
    await field('Planned for').fill('2027-04-01');
    await app.expectAccessible();
    await app.button('Refresh and solve…').click();
    await expect(page.getByRole('combobox', { name: 'Scenario' })).toHaveText('Our policy');
    await app.button('Solve').click();
    await expectProfit(48 + 58 + 58);
  });

  await test.step('its plan passes over those who were just contacted, for a colleague too', async () => {
    const shared = join(scratch, 'Spring.offerplan');
    await app.answerDialogs(shared);
    await app.menu('save-project-file');
    await page.getByText('Saved Spring.offerplan').waitFor();
    rmSync(folder, { recursive: true });
    await app.menu('open-project-file');
    await expect(page.getByRole('navigation')).toContainText('Spring mailing (2)');
    await app.show('Storage');
    await expect(page.getByRole('rowheader', { name: 'scores' })).toHaveCount(2);
    await app.show('Runs');
    await app.row('164').click();
    const list = join(scratch, 'april.csv');
    await exportAs('Mailing list for other systems', list);
    await page.getByText('Saved april.csv').waitFor();
    expect(clientsIn(list).sort()).toEqual([heldOut, 'D4', 'F6'].sort());
  });
});
