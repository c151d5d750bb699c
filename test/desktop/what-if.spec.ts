import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';
import { pageButton, solveSpring } from './support/results';
import { choose } from './support/selects';

const field = (app, label) => app.page.getByLabel(label, { exact: true });

async function startScenario(app, name) {
  await app.button('What if…').click();
  await field(app, 'Scenario name').fill(name);
}

async function saveAndSolve(app) {
  await app.button('Save and solve…').click();
  await app.button('Solve').click();
}

test('a scenario is solved, compared, and run the same from the command line', async ({
  app,
  scratch,
}) => {
  const folder = await solveSpring(app, scratch);
  await startScenario(app, 'More for Card');
  await field(app, 'Budget of Card').fill('three');
  await app.button('Save').click();
  await expect(field(app, 'Budget of Card')).toBeFocused();
  await app.expectAccessible();
  await field(app, 'Budget of Card').fill('3');
  await app.button('Card and Bond').press('Delete');
  await saveAndSolve(app);
  await expect(app.page.getByText('Card: budget 3')).toBeVisible();

  await pageButton(app, 'Compare').click();
  const profits = app.page.getByRole('table', { name: 'Totals' }).getByRole('row').nth(1);
  await expect(profits.getByRole('cell')).toHaveText(['27', '+4 31']);
  await expect(app.page.getByText('2 offers added and 0 withdrawn, for 2 clients.')).toBeVisible();
  await expect(app.row('C-4').getByRole('cell')).toHaveText(['Card', '–', 'Loan']);
  await app.expectAccessible();

  const file = join(scratch, 'scenario.json');
  await app.answerDialogs(file);
  await app.show('Scenarios');
  await app.button('More actions for More for Card').click();
  await app.page.getByRole('menuitem', { name: 'Save as a file…' }).click();
  await app.page.getByText('Saved scenario.json').waitFor();
  const command = ['dist/cli.cjs', 'solve', folder, '--scenario', file, '--json'];
  expect(JSON.parse(execFileSync(process.execPath, command, { stdio: 'pipe' })).profit).toBe(31);

  await app.button('Load from a file…').click();
  const names = app.page.getByRole('list', { name: 'Scenarios' }).getByRole('heading');
  await expect(names).toHaveText(['More for Card', 'More for Card (2)']);
  await app.expectAccessible();
  await app.button('More actions for More for Card').click();
  await app.page.getByRole('menuitem', { name: 'Delete…' }).click();
  await app.button('Delete').click();
  await expect(names).toHaveText(['More for Card (2)']);
});

test('an impossible scenario says what conflicts, and an empty plan why', async ({
  app,
  scratch,
}) => {
  await solveSpring(app, scratch);
  await startScenario(app, 'Demanding');
  await app.page.getByRole('textbox', { name: 'Hurdle rate' }).fill('900');
  await field(app, 'Forcing of Loan').selectOption('Force in');
  await saveAndSolve(app);
  await expect(
    app.page.getByText('Forcing in Loan conflicts with the hurdle rate of 900%.'),
  ).toBeVisible();
  await app.expectAccessible();

  await app.button('Change the scenario').click();
  await field(app, 'Forcing of Loan').selectOption('If it pays');
  await saveAndSolve(app);
  await expect(app.page.getByText('This plan makes no offers')).toBeVisible();
  await expect(app.page.getByText('also earns the hurdle rate of 900%')).toBeVisible();
  await expect(app.page.getByText('What “Demanding” changes')).toBeVisible();
  await app.expectAccessible();
});

test('runs of two methods are compared from the list of runs', async ({ app, scratch }) => {
  await solveSpring(app, scratch);
  await app.solve('spring', { methods: ['MILP'] });
  await app.page.getByText('Clients reached').waitFor();
  await app.show('Runs');
  await expect(app.row('Proven best')).toHaveCount(2);
  await app.page.getByRole('grid').press('ControlOrMeta+a');
  await pageButton(app, 'Compare').click();
  const headings = app.page.getByRole('table', { name: 'Totals' }).getByRole('columnheader');
  await expect(headings).toContainText(['Totals', /A:\sDecomposition.*baseline/, 'B: MILP']);
  await expect(app.page.getByText('Both runs make exactly the same offers.')).toBeVisible();
});

test('sweeps plot the profit against the budgets and the hurdle rate', async ({ app, scratch }) => {
  await solveSpring(app, scratch);
  await app.show('Sweep');
  const profits = app.page.getByRole('table').locator('td:first-of-type');
  const sweep = async (range) => {
    for (const [label, text] of Object.entries(range)) await field(app, label).fill(text);
    await app.button('Run the sweep').click();
  };
  await sweep({ From: '50', To: '100', Step: '50' });
  await expect(profits).toHaveText(['20', '27']);
  await expect(app.page.getByRole('img', { name: 'Profit by budgets' })).toContainText('100%');
  await app.expectAccessible();

  await choose(app.page, 'Vary', 'Hurdle rate');
  await sweep({ From: '0', To: '900', Step: '450' });
  await expect(profits).toHaveText(['27', '15', '0']);
  await app.button('450%').click();
  await expect(app.page.getByText('Hurdle rate 450%', { exact: true })).toBeVisible();
});
