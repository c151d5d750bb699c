import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';
import { sendLists, solveSpring } from './support/results';
import { choose } from './support/selects';

test('a what-if is named, compared, saved for the command line, and kept', async ({
  app,
  scratch,
}) => {
  const { page } = app;
  const folder = await solveSpring(app, scratch);
  await app.button('What if…').click();
  await app.button('Card and Bond').press('Delete');
  await app.field('Budget of Card').fill('three');
  await app.button('Solve').click();
  await expect(app.field('Budget of Card')).toBeFocused();
  await app.expectAccessible();
  await app.field('Budget of Card').fill('3');
  await app.menu('go-back');
  await app.button('What if…').click();
  const name = 'No products exclude each other, Card: budget 3';
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(`What if: ${name}`);
  await app.button('Solve').click();
  await expect(page.getByRole('note')).toContainText('earns 31, against 27 for the current plan');

  await app.pick('More actions', 'Save for other campaigns');
  await app.button('Compare').click();
  const profits = page.getByRole('table', { name: 'Totals' }).getByRole('row').nth(1);
  await expect(profits.getByRole('cell')).toHaveText(['27', '+4 31']);
  await expect(page.getByText('2 offers added and 0 withdrawn, for 2 clients.')).toBeVisible();
  await expect(app.row('C-4').getByRole('cell')).toHaveText(['Card', '–', 'Loan']);
  await app.expectAccessible();

  const file = join(scratch, 'scenario.json');
  await app.answerDialogs(file);
  await app.show('Saved what-ifs');
  await app.pick(`More actions for ${name}`, 'Save as a file…');
  await page.getByText('Saved scenario.json').waitFor();
  const command = ['dist/cli.cjs', 'solve', folder, '--scenario', file, '--json'];
  expect(JSON.parse(execFileSync(process.execPath, command, { stdio: 'pipe' })).profit).toBe(31);
  await app.button('Load from a file…').click();
  const names = page.getByRole('list', { name: 'Saved what-ifs' }).getByRole('heading');
  await expect(names).toHaveText([name, `${name} (2)`]);
  await app.pick(`More actions for ${name}`, 'Delete');
  await expect(names).toHaveText([`${name} (2)`]);

  await app.showCampaign('spring');
  await expect(page.getByText('27 profit')).toBeVisible();
  await app.button('1 what-if').click();
  await app.expectAccessible();
  await page.getByRole('button', { name }).click();
  await app.button('Keep this change').click();
  await app.show('Rules');
  await expect(app.field('Budget of Card')).toHaveValue('3');
});

test('rules are saved as they are typed, outdate the plan, and explain a clash', async ({
  launch,
  scratch,
}) => {
  const first = await launch();
  await solveSpring(first, scratch);
  await first.show('Rules');
  await first.field('Forcing of Loan').selectOption('Force in');
  await first.page.getByRole('textbox', { name: 'Hurdle rate' }).fill('900');
  await first.showCampaign('spring');
  await expect(first.page.getByText('The rules have changed since this plan.')).toBeVisible();
  await first.close();

  const app = await launch();
  await app.page.getByText('campaigns', { exact: true }).click();
  await app.solve('spring');
  await expect(
    app.page.getByText('Forcing in Loan conflicts with the hurdle rate of 900%.'),
  ).toBeVisible();
  await app.expectAccessible();
  await app.button('Change the rules').click();
  await app.field('Forcing of Loan').selectOption('If it pays');
  await app.button('Solve').click();
  await expect(app.page.getByText('This plan makes no offers')).toBeVisible();
  await expect(app.page.getByText('also earns the hurdle rate of 900%')).toBeVisible();
});

test('sweeps and what-ifs of a sent plan do not count it against itself', async ({
  app,
  scratch,
}) => {
  const { page } = app;
  await solveSpring(app, scratch);
  await app.show('Rules');
  await app.button('Add a rule…').click();
  await page.getByRole('button', { name: /^Contact policy/ }).click();
  await app.field('At most').fill('1');
  await app.button('Add the rule').click();
  await app.button('Solve').click();
  await app.button('Check and send…').click();
  await sendLists(app, scratch);

  await app.pick('More actions', 'Sweep a limit');
  const profits = page.getByRole('table').locator('td:first-of-type');
  const sweep = async (limit, range) => {
    await choose(page, 'Vary', limit);
    for (const [label, text] of Object.entries(range)) await app.field(label).fill(text);
    await app.button('Run the sweep').click();
  };
  await sweep('All budgets', { From: '50', To: '100', Step: '50' });
  await expect(profits).toHaveText(['20', '27']);
  await expect(page.getByRole('img', { name: 'Profit by budgets' })).toContainText('100%');
  await app.expectAccessible();
  await sweep('Hurdle rate', { From: '0', To: '900', Step: '450' });
  await expect(profits).toHaveText(['27', '15', '0']);

  await app.showCampaign('spring');
  await expect(app.button('5 what-ifs')).toBeVisible();
  await app.button('Open the plan').click();
  await app.button('What if…').click();
  await app.field('Total budget').fill('$14,000');
  await app.button('Solve').click();
  await expect(page.getByText('What-if: Total budget 14,000')).toBeVisible();
  await expect(page.getByRole('note')).toContainText('earns 27, against 27 for the sent plan');

  await app.solve('spring', { methods: ['MILP'] });
  await expect(page.getByRole('note')).toContainText('earns 27, against 27 for the sent plan');

  await app.show('Runs');
  await app.row('Sent').getByRole('checkbox').check();
  await app.button('Delete').click();
  await expect(page.getByRole('dialog')).toContainText('Delete the sent plan of “spring”?');
});
