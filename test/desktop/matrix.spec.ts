import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';
import { showTab, solveSpring } from './support/results';
import { choose } from './support/selects';

const clientsShown = (app) => app.page.getByRole('grid').getByRole('rowheader');
const client = (app, name) => app.page.getByRole('rowheader', { name, exact: true });

/** Solves an instance in which product `j` earns only from the clients `i` with `i % products = j`. */
async function showMatrixOf(app, scratch, clients, products) {
  const perProduct = (valueOf) => Array.from({ length: products }, (_, j) => valueOf(j)).join(' ');
  const rows = Array.from(
    { length: products },
    (_, own) => `${perProduct(() => 1)} ${perProduct((j) => (j === own ? 5 : 0))} 1\n`,
  );
  const rules = [0, clients, 0].map((value) => perProduct(() => value)).join('\n');
  const folder = join(scratch, 'large');
  mkdirSync(folder);
  writeFileSync(
    join(folder, 'large.txt'),
    `${clients} ${products} 0.1\n${rows.join('').repeat(clients / products)}${rules}\n`,
  );
  await app.openFolder(folder);
  await app.solve('large');
  await app.page.getByRole('tab', { name: 'Offer matrix' }).click();
  await client(app, '1').waitFor();
}

test('the matrix filters, sorts and finds clients, whose IDs stay text', async ({
  app,
  scratch,
}) => {
  await solveSpring(app, scratch);
  await showTab(app, 'Offer matrix');
  await expect(clientsShown(app)).toHaveText(['00700', '=SUM(A1)', '<b>', 'C-4', 'C-5']);
  await expect(app.row('=SUM(A1)').getByRole('gridcell')).toHaveText([
    '1 of 1',
    '7',
    '7',
    '×',
    '',
    '',
    '',
  ]);
  await expect(app.page.getByRole('columnheader', { name: '<i>Gold' })).toBeVisible();

  await choose(app.page, 'Sort', 'Highest profit');
  await expect(clientsShown(app)).toHaveText(['00700', '<b>', '=SUM(A1)', 'C-4', 'C-5']);
  await choose(app.page, 'Clients', 'Not contacted');
  await expect(clientsShown(app)).toHaveText(['C-5']);
  await choose(app.page, 'Offered', 'Loan');
  await app.button('Clear the filters').click();
  await choose(app.page, 'Offered', 'Loan');
  await expect(clientsShown(app)).toHaveText(['<b>', 'C-4']);

  await app.page.getByLabel('Go to client').fill('=sum(a1)');
  await app.page.keyboard.press('Enter');
  await expect(app.page.getByRole('row', { selected: true })).toContainText('=SUM(A1)');
  await app.page.getByLabel('Go to client').fill('700');
  await app.page.keyboard.press('Enter');
  await expect(app.page.getByLabel('No such client')).toBeVisible();
});

test('the keyboard alone reads the matrix, opens a client and copies rows', async ({
  app,
  scratch,
}) => {
  await solveSpring(app, scratch);
  const press = async (...keys) => {
    for (const key of keys) await app.page.keyboard.press(key);
  };
  const tabTo = async (target) => {
    do await press('Tab');
    while (!(await target.evaluate((element) => element === document.activeElement)));
  };
  await tabTo(app.page.getByRole('tab', { name: 'Summary' }));
  await press('End', 'Enter');
  await tabTo(app.page.getByRole('grid'));

  await press('End', 'ArrowUp', 'Enter');
  const details = app.page.getByRole('region', { name: 'Client details' });
  await expect(details).toContainText('Client C-4');
  await expect(details.getByRole('row', { name: 'Loan Offered' }).getByRole('cell')).toHaveText([
    '1',
    '7',
    '6',
  ]);
  await app.expectAccessible();
  await press('Escape');
  await expect(details).toBeHidden();

  await press('Home', 'Shift+ArrowDown', 'Shift+ArrowDown', 'ControlOrMeta+c');
  await expect(app.page.getByText('Copied 3 rows')).toBeVisible();
  await app.page.evaluate(() =>
    document.addEventListener('paste', ({ clipboardData }) => {
      const pasted = new DOMParser().parseFromString(
        clipboardData.getData('text/html'),
        'text/html',
      );
      window.pastedTexts = [...pasted.querySelectorAll('tr + tr [style*=mso-number-format]')].map(
        (cell) => cell.textContent,
      );
    }),
  );
  await press('ControlOrMeta+v');
  await expect
    .poll(() => app.page.evaluate(() => window.pastedTexts))
    .toEqual(['00700', '=SUM(A1)', '<b>']);
});

test('the matrix reaches the last of 120 products with its clients in view', async ({
  app,
  scratch,
}) => {
  await showMatrixOf(app, scratch, 120, 120);
  await client(app, '1').click();
  await app.page.keyboard.press('End');
  await app.page.keyboard.press('ControlOrMeta+ArrowRight');
  await expect(app.page.getByRole('columnheader', { name: 'Product 120' })).toBeInViewport({
    ratio: 0.95,
  });
  await expect(client(app, '120')).toBeInViewport({ ratio: 0.95 });
  await expect(
    app.page.getByRole('row', { selected: true }).getByRole('gridcell').last(),
  ).toHaveText('4');
  expect(await app.page.getByRole('columnheader').count()).toBeLessThan(25);
});

test('a million rows scroll to the last at 2×, and their export can be cancelled', async ({
  launch,
  scratch,
}) => {
  const app = await launch({ args: ['--force-device-scale-factor=2'] });
  expect(await app.page.evaluate(() => devicePixelRatio)).toBe(2);
  await showMatrixOf(app, scratch, 1_000_000, 2);
  const grid = app.page.getByRole('grid');

  await grid.evaluate((scroller) => scroller.scrollTo({ top: scroller.scrollHeight }));
  await expect(client(app, '1000000')).toBeInViewport({ ratio: 0.95 });
  await expect(grid.getByRole('columnheader').first()).toBeInViewport();
  expect(await clientsShown(app).count()).toBeLessThan(25);

  await app.page.getByLabel('Go to client').fill('654,321');
  await app.page.keyboard.press('Enter');
  await expect(client(app, '654321')).toBeInViewport({ ratio: 0.95 });
  // The wheel moves by its own pixels, not by the scroll bar's scaled ones.
  const topOfClient = async () => (await client(app, '654321').boundingBox()).y;
  const before = await topOfClient();
  await grid.dispatchEvent('wheel', { deltaY: -90 });
  await expect.poll(topOfClient).toBeCloseTo(before + 90, 0);

  const exports = join(scratch, 'exports');
  mkdirSync(exports);
  await app.answerDialogs(join(exports, 'plan.xlsx'));
  await app.menu('export');
  await app.page.getByRole('menuitem', { name: 'Excel workbook' }).click();
  const progress = app.page.getByRole('progressbar', { name: 'Exporting plan.xlsx' });
  await expect(progress).toHaveAttribute('aria-valuenow', /\d/);
  await app.button('Cancel: Exporting plan.xlsx').click();
  await expect(progress).toBeHidden();
  expect(readdirSync(exports)).toEqual([]);
});
