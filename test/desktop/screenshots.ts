// Makes the pictures in docs/images from generated campaigns: npm run screenshots
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeInstance } from '../../solver-worker/formats/write-instance';
import { generateInstance } from '../../solver-worker/generators/generate';
import { packTexts } from '../../solver-worker/model/text-column';
import { launchApp } from './support/app';
import prepare from './support/prepare';
import { pageButton, showTab } from './support/results';

const CLIENTS = { Spring: 5000, Summer: 2000, Autumn: 3000, Winter: 1000 };
const PRODUCTS = [
  'Savings',
  'Credit card',
  'Mortgage',
  'Car loan',
  'Pension',
  'Travel cover',
  'Home cover',
  'Gold card',
];

async function writeCampaigns(folder) {
  mkdirSync(folder);
  for (const [name, clients] of Object.entries(CLIENTS)) {
    const instance = generateInstance({
      family: 'uniform',
      offers: 'l',
      clients,
      products: PRODUCTS.length,
    });
    const ids = Array.from({ length: clients }, (_, client) => `C-${10_001 + client}`);
    const named = {
      ...instance,
      productNames: PRODUCTS,
      clientIds: packTexts(ids),
      pairs: [[1, 7]],
    };
    await writeInstance(join(folder, `${name}.xlsx`), named, 'xlsx');
  }
}

async function tour(app, folder) {
  const { page } = app;
  const shoot = async (name, theme = 'light') => {
    await app.setTheme(theme);
    await page.mouse.move(0, 0);
    await page.screenshot({ path: `docs/images/${name}.png`, animations: 'disabled' });
  };
  await app.openFolder(folder);
  await page.getByRole('grid').getByText('Spring', { exact: true }).click();
  await app.button('How it is read…').click();
  await page.getByText('Read as').waitFor();
  await shoot('import');
  await app.button('Cancel').click();

  await app.solve('Spring');
  await page.getByText('Clients reached').waitFor();
  await shoot('result');

  await showTab(app, 'Offer matrix');
  await page.getByRole('rowheader', { name: 'C-10004' }).dblclick();
  await page.getByText('Client C-10004').waitFor();
  await shoot('matrix', 'dark');

  await app.button('What if…').click();
  await page.getByLabel('Scenario name').fill('Larger budgets');
  await page.getByLabel('All budgets at').fill('120');
  await page.getByLabel('Forcing of Savings').waitFor();
  await shoot('scenario');
  await app.button('Save and solve…').click();
  await app.button('Solve').click();
  await page.getByText('Budgets at 120%').waitFor();
  await pageButton(app, 'Compare').click();
  await page.getByText('withdrawn, for').waitFor();
  await shoot('compare');

  await app.show('Sweep');
  await app.button('Run the sweep').click();
  await page.getByText('Proven best').nth(8).waitFor({ timeout: 120_000 });
  await page.getByRole('progressbar').waitFor({ state: 'detached' });
  await shoot('sweep');
}

const scratch = mkdtempSync(join(tmpdir(), 'offerplan-'));
const folder = join(scratch, 'Campaigns');
await writeCampaigns(folder);
const endDisplay = await prepare();
const app = await launchApp(join(scratch, 'data'));
try {
  await tour(app, folder);
} finally {
  await app.close();
  endDisplay();
  rmSync(scratch, { recursive: true, force: true });
}
