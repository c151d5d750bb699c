import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { easyInstance, hardInstance } from '../support/command-line';
import { expect, test } from './support/fixtures';
import { folderOf } from './support/folders';

test('a batch runs with each method, goes out of date, and is deleted', async ({
  app,
  scratch,
}) => {
  const folder = folderOf(scratch, { 'first.txt': easyInstance(), 'second.txt': easyInstance(70) });
  await app.openFolder(folder);
  await app.show('Runs');
  await expect(app.page.getByText('Nothing solved yet')).toBeVisible();
  await app.solve(null, { methods: ['Decomposition', 'MILP'] });
  await expect(app.row('Proven best')).toHaveCount(4);
  await expect(app.row('second').getByText('83', { exact: true })).toHaveCount(2);

  writeFileSync(join(folder, 'first.txt'), easyInstance(20));
  await app.menu('refresh');
  await expect(app.row('Out of date')).toHaveCount(2);
  await app.row('Out of date').first().click();
  await expect(app.page.getByRole('alert')).toContainText(
    'The scores have changed since this plan',
  );
  await app.expectAccessible();

  await app.menu('go-back');
  for (const index of [0, 1]) await app.row('Out of date').nth(index).getByRole('checkbox').check();

  await app.button('Delete').click();
  await expect(app.page.getByText('2 finished')).toBeVisible();
  await expect(app.row('first')).toHaveCount(0);
  await app.button('Undo').click();
  await expect(app.row('first')).toHaveCount(2);
});

test('a run shows its progress, and ends on Stop or at its time limit', async ({
  app,
  scratch,
}) => {
  const { page } = app;
  await app.openFolder(folderOf(scratch, { 'hard.txt': hardInstance() }));
  await app.button('Advanced…').click();
  await page.getByLabel('Time limit').fill('soon');
  await expect(app.button('Solve')).toBeDisabled();
  await app.expectAccessible();
  await page.keyboard.press('Escape');

  await app.solve('hard', { methods: ['MILP'], timeLimit: 3000 });
  await expect(page.getByText(/Solving for .* at most .* left/)).toBeVisible();
  // The first bound takes seconds of computing, and many times that on busy cores.
  await expect(page.getByRole('img', { name: /over time/ })).toContainText('Best possible profit', {
    timeout: 300_000,
  });
  await app.expectAccessible();
  await expect(page.getByText('the most that a better plan could gain')).toBeVisible();
  await app.button('Take the best plan so far').click();
  await expect(page.getByRole('tab').first()).toBeVisible();

  await app.solve('hard', { timeLimit: 3000 });
  // A run that is stopped before its first plan leaves no row.
  const hasPlan = async () => (await app.call('queue.progress')).value.running[0]?.history.length;
  await expect.poll(hasPlan).toBeGreaterThan(0);
  await app.show('Runs');
  await app.expectAccessible();
  await app.button('Stop all').click();
  await expect(app.row('Stopped')).toHaveCount(2);

  await app.solve('hard', { timeLimit: 0.2 });
  await app.show('Runs');
  await expect(app.row('Time ran out')).toHaveCount(1);
});
