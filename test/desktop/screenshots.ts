// Makes the pictures in docs/images by walking the user guide's month: npm run screenshots
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '../../solver-worker/model/random';
import { launchApp } from './support/app';
import prepare from './support/prepare';
import { showTab } from './support/results';

const TERMS = [
  ['Product', 'Value', 'Cost', 'Fixed cost', 'Channel'],
  ['Gold card', 240, 4, 500, 'mail'],
  ['Personal loan', 420, 12, 800, 'call'],
  ['Savings account', 60, 0.5, 200, 'email'],
  ['Travel insurance', 45, 0.3, 200, 'SMS'],
  ['Pension plan', 500, 14, 800, 'call'],
];
const SEGMENTS = ['young', 'family', 'senior'];

/** Clients from `first` up to `end`, each scored for most products. */
function scores(first, end, seed) {
  const random = new Random(seed);
  const rows = ['Customer ID,Email,Segment,Product,Score'];
  for (let client = first; client < end; client++) {
    for (const [product] of TERMS.slice(1)) {
      const score = (0.15 * random.fraction() ** 3).toFixed(4);
      const details = `C-${client},c${client}@example.com,${SEGMENTS[client % SEGMENTS.length]}`;
      if (random.fraction() < 0.8) rows.push(`${details},${product},${score}`);
    }
  }
  return rows.join('\n');
}

async function tour(app, file) {
  const { page } = app;
  const dialog = page.getByRole('dialog');
  const field = (label) => page.getByLabel(label, { exact: true });
  const see = (text) => page.getByText(text).first().waitFor({ timeout: 120_000 });
  const shoot = async (name, theme = 'light') => {
    await page.getByRole('progressbar').first().waitFor({ state: 'detached' });
    await app.setTheme(theme);
    await page.mouse.move(0, 0);
    await page.screenshot({ path: `docs/images/${name}.png`, animations: 'disabled' });
  };
  const addRule = async (template, most, channels) => {
    await app.button('Add a rule…').click();
    await dialog.getByRole('button', { name: template }).click();
    await field('At most').fill(most);
    if ((await field('Channel values').count()) === 0) await app.button('Add a filter').click();
    for (const name of channels) {
      await page.getByRole('combobox', { name: 'Channel values' }).click();
      await page.getByRole('option', { name, exact: true }).click();
    }
  };

  writeFileSync(file, scores(10_001, 15_001, 1));
  await app.answerDialogs(file);
  await app.menu('open-file');
  await app.button('Next').click();
  const cells = TERMS.map((row) => row.join('\t')).join('\n');
  await app.electron.evaluate(({ clipboard }, text) => clipboard.writeText(text), cells);
  await field('Value per sale of Gold card').press('ControlOrMeta+v');
  await field('Total budget').fill('25000');
  await field('Most offers per client').fill('3');
  await see('1 rule');
  await shoot('start');
  await app.button('Solve').click();
  await see('Clients reached');

  await app.button('What if…').click();
  await field('Scenario name').fill('Our policy');
  await addRule(/^Channel capacity/, '1200', ['call']);
  await app.button('Add the rule').click();
  await addRule(/^Contact policy/, '1', ['email', 'SMS']);
  await dialog.getByText(/^Touches [\d,]+ of/).waitFor();
  await shoot('rule');
  await app.button('Add the rule').click();
  await app.button('Save and solve…').click();
  await app.button('Solve').click();
  await see('What “Our policy” changes');
  await shoot('result');

  await showTab(app, /^Rules/);
  await app.button('Contact policy raised by 1: Work it out').click();
  await page.getByRole('button', { name: /^Contact policy raised by 1: \+/ }).waitFor();
  await shoot('rules');
  await showTab(app, 'Offer matrix');
  await page.getByRole('rowheader', { name: 'C-10004' }).dblclick();
  await see(/^It adds/);
  await shoot('matrix', 'dark');

  await app.button('Export').click();
  await page.getByRole('menuitem', { name: 'Lists to send' }).click();
  await dialog.getByRole('combobox', { name: 'Client columns' }).click();
  await page.getByRole('option', { name: 'Email' }).click();
  await page.keyboard.press('Tab');
  await dialog.getByRole('checkbox', { name: 'Channel' }).check();
  await dialog.getByRole('checkbox', { name: 'Hold out' }).check();
  await see('held out, and listed apart');
  await shoot('lists');
  await app.button('Cancel').click();

  writeFileSync(file, scores(10_201, 15_401, 2));
  await app.show('Campaigns');
  await page.getByRole('grid').getByText('Scores', { exact: true }).click();
  await app.button('Refresh from new scores…').click();
  await see('Scores changed');
  await shoot('refresh');
}

const scratch = mkdtempSync(join(tmpdir(), 'offerplan-'));
const folder = join(scratch, 'Retail');
mkdirSync(folder);
const endDisplay = await prepare();
const app = await launchApp(join(scratch, 'data'));
try {
  await tour(app, join(folder, 'Scores.csv'));
} finally {
  await app.close();
  endDisplay();
  rmSync(scratch, { recursive: true, force: true });
}
