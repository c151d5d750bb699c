import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { hardInstance } from '../support/command-line';
import { expect, test } from './support/fixtures';
import { folderOf } from './support/folders';
import { showTab, solveSpring } from './support/results';

test('a result gives its figures, its proof and its reasons', async ({ app, scratch }) => {
  await solveSpring(app, scratch);
  const panel = app.page.getByRole('tabpanel');
  await expect(panel).toContainText('Proven: this is the best possible plan');
  await expect(panel).toContainText(/Profit27.*Revenue34.*Cost7.*385\.7%.*Clients reached4/);
  await expect(panel.getByRole('listitem')).toContainText([
    /Budget of Card2 spent of 2.*\+3 per 1 more of budget/,
  ]);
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

test('a run keeps its plan when its file changes, and compares with the next', async ({
  app,
  scratch,
}) => {
  const folder = await solveSpring(app, scratch);
  appendFileSync(join(folder, 'clients.csv'), 'C-6,1,50,2,3,2,2\n');
  await app.menu('refresh');
  await expect(app.page.getByText('The scores have changed since this plan')).toBeVisible();
  await showTab(app, 'Offer matrix');
  await expect(app.page.getByRole('grid').getByRole('rowheader')).toHaveCount(5);

  await app.button('Solve again').click();
  await expect(app.page.getByRole('tabpanel')).toContainText('Profit69');
  await app.pick('More actions', 'Compare');
  const profits = app.page.getByRole('table', { name: 'Totals' }).getByRole('row').nth(1);
  await expect(profits.getByRole('cell')).toHaveText(['27', '+42 69']);
  await expect(app.page.getByText('different versions of the data')).toBeVisible();
});

test('every method gives a result, which claims no more than the method knows', async ({
  app,
  scratch,
}) => {
  const heuristics = ['GATeS', 'Tabu', 'H-R1', 'H-R2'];
  await solveSpring(app, scratch);
  await app.solve('spring', { methods: ['MILP', ...heuristics] });
  await expect(app.row('Proven best')).toHaveCount(2);
  await expect(app.row('Not proven')).toHaveCount(heuristics.length);
  const panel = app.page.getByRole('tabpanel');
  for (const method of heuristics) {
    await app.show('Runs');
    await app.row(method).click();
    await expect(panel).toContainText(`${method} gives no proof`);
  }
  await app.show('Runs');
  await app.row('MILP').click();
  await expect(panel).toContainText('MILP does not work out what easing each rule is worth');
  await app.show('Runs');
  await app.row('GATeS').click();
  await showTab(app, 'Closed products');
  await expect(panel).toContainText('This plan is not proven best');
});

test('a heuristic that was stopped does not suggest that a proof was on its way', async ({
  app,
  scratch,
}) => {
  await app.openFolder(folderOf(scratch, { 'hard.txt': hardInstance() }));
  await app.solve('hard', { methods: ['GATeS'], timeLimit: 0.01 });
  await expect(app.page.getByRole('tabpanel')).toContainText(
    /GATeS gives no proof.*Its time ran out/,
  );
});
