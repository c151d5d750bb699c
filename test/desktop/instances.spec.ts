import { easyInstance } from '../support/command-line';
import { expect, test } from './support/fixtures';
import { folderOf } from './support/folders';

test('a long table is searched, filtered, sorted and solved by keyboard', async ({
  app,
  scratch,
}) => {
  const files = Array.from({ length: 1432 }, (_, index) => [
    `group ${index % 4}/${index % 2 ? 'M1' : 'S1'}-${index}${index % 100 ? '' : '-CAN'}.txt`,
    easyInstance(index),
  ]);
  await app.openFolder(folderOf(scratch, Object.fromEntries(files)));
  const { page } = app;
  const grid = page.getByRole('grid');
  await expect(grid).toHaveAttribute('aria-rowcount', '1433');
  expect(await page.getByRole('row').count()).toBeLessThan(50);
  await app.expectAccessible();

  await grid.press('End');
  await expect(app.row('M1-1431')).toBeInViewport();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('heading', { name: 'M1-1431' })).toBeVisible();
  await app.menu('go-back');
  await expect(app.row('M1-1431')).toBeInViewport();

  await page.getByRole('combobox', { name: 'Variant' }).click();
  await page.getByRole('option', { name: 'Distance' }).click();
  await expect(grid).toHaveAttribute('aria-rowcount', '16');
  await app.menu('find');
  await expect(page.getByRole('searchbox')).toBeFocused();
  await page.keyboard.type('s1-1 can');
  await expect(grid).toHaveAttribute('aria-rowcount', '7');

  await grid.focus();
  for (const key of ['Home', 'Shift+ArrowDown', 'ArrowDown', 'ArrowDown', 'Space'])
    await page.keyboard.press(key);
  await app.button('Solve 3 selected').press('Enter');
  await expect(app.row('Proven best')).toHaveCount(3);

  await app.menu('show-instances');
  await app.button('Profit').press('Enter');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('row').nth(1)).toContainText('S1-1200-CAN');
  await expect(page.getByRole('row').nth(1)).toContainText('1,213');
});

test('a damaged file gives its reason, and a page flags products that cannot open', async ({
  app,
  scratch,
}) => {
  await app.openFolder(
    folderOf(scratch, {
      'cut off.txt': easyInstance().slice(0, 24),
      'tight.txt': `${easyInstance().replace('1 1\n10 10', '1 3\n10 2')}0 1\n`,
    }),
  );
  await expect(app.row('cut off')).toContainText(/line 3.*expected/i);
  await app.expectAccessible();

  await app.row('tight').click();
  await expect(app.row(/^Product 2/)).toContainText(
    'its cheapest 3 offers cost 3, over its budget',
  );
  await expect(app.row(/^Product 1/)).toContainText('Cannot open together with Product 2');
  await expect(app.page.getByText('1 of 2 can never open')).toBeVisible();
  await app.page.getByText('Hurdle rate', { exact: true }).hover();
  await expect(
    app.page.getByRole('tooltip', { name: 'every 100 spent must bring back 110' }),
  ).toBeVisible();
  await app.expectAccessible();
});
