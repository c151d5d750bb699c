import { readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { easyInstance } from '../support/command-line';
import { expect, test } from './support/fixtures';
import { folderOf } from './support/folders';

async function chooseAction(app, name) {
  await app.page.getByRole('button', { name: /^Actions for/ }).click();
  await app.page.getByRole('menuitem', { name }).click();
}

test('the sample project is one click from a result', async ({ app }) => {
  await app.expectAccessible();
  await app.page.getByRole('button', { name: 'Try the sample' }).click();
  await expect(app.page.getByRole('tab').first()).toBeVisible();
  await app.menu('show-projects');
  await app.page.getByRole('button', { name: 'Try the sample' }).click();
  await app.show('Runs');
  await expect(app.row('Proven best').filter({ hasNotText: 'Invented month' })).toHaveCount(1);
  await expect(app.row('Invented month')).toHaveCount(1);
});

test('a project is dropped, renamed, reopened, relocated and deleted', async ({
  launch,
  scratch,
  dataFolder,
}) => {
  const folder = folderOf(scratch, { 'a.txt': easyInstance() });
  // Chromium decodes a dropped path by the locale, and C.UTF-8 is the one that is always installed.
  const first = await launch({ locale: 'C' });
  const devTools = await first.page.context().newCDPSession(first.page);
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    const data = { items: [], files: [folder], dragOperationsMask: 1 };
    await devTools.send('Input.dispatchDragEvent', { type, x: 200, y: 200, data });
  }
  await first.solve('a');
  await first.show('Runs');
  await expect(first.row('Proven best')).toBeVisible();
  await chooseAction(first, 'Rename…');
  await first.page.getByRole('textbox', { name: 'Name' }).fill('<b>Q2</b>');
  await first.page.keyboard.press('Enter');
  await expect(first.page.getByRole('navigation')).toContainText('<b>Q2</b>');
  await first.close();

  const moved = join(scratch, 'Moved');
  renameSync(folder, moved);
  const app = await launch();
  await expect(app.page.getByText('Folder not found')).toBeVisible();
  await app.expectAccessible();
  await app.page.getByText('<b>Q2</b>').click();
  await expect(app.page.getByText('The folder was not found')).toBeVisible();
  await app.answerDialogs(moved);
  await app.button('Locate the folder…').click();
  await expect(app.row('Proven best')).toContainText('13');

  await chooseAction(app, 'Delete…');
  await app.button('Cancel').click();
  await chooseAction(app, 'Delete…');
  await app.page.keyboard.press('Escape');
  // The focus is back on the three dots, whose tooltip lies over the sidebar.
  await expect(app.page.getByRole('tooltip')).toHaveCSS('pointer-events', 'none');
  await chooseAction(app, 'Delete…');
  await app.button('Delete').click();
  await expect(app.page.getByRole('button', { name: 'Try the sample' })).toBeVisible();
  await expect(app.page.getByText('Recent projects')).toBeHidden();
  expect(readdirSync(join(dataFolder, 'projects'))).toEqual([]);
  expect(readdirSync(moved)).toEqual(['a.txt']);
});
