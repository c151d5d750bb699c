// Makes the pictures in docs/images by walking the user guide's months: npm run screenshots
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '../../solver-worker/model/random';
import { launchApp } from './support/app';
import prepare from './support/prepare';
import { sendLists, showTab } from './support/results';
import { choose } from './support/selects';

const VALUES = {
  'Gold card': 240,
  'Personal loan': 420,
  'Savings account': 60,
  'Travel insurance': 45,
};
const CHANNELS = { call: [4.5, 3], email: [0.05, 0.5], SMS: [0.12, 0.7] };
const SEGMENTS = ['young', 'family', 'senior'];

/** Clients from `first` up to `end`, each scored for most products by every channel. */
function scores(first, end, seed) {
  const random = new Random(seed);
  const rows = ['Customer ID,Email,Segment,Household,Opted out,Product,Channel,Score'];
  for (let client = first; client < end; client++) {
    const optedOut = client % 25 === 0 ? 'yes' : 'no';
    const details = `C-${client},c${client}@example.com,${SEGMENTS[client % 3]},H-${client >> 1},${optedOut}`;
    for (const product of Object.keys(VALUES)) {
      const interest = 0.03 * random.fraction() ** 3;
      if (random.fraction() > 0.8) continue;
      for (const [channel, [, pull]] of Object.entries(CHANNELS)) {
        rows.push(`${details},${product},${channel},${(interest * pull).toFixed(4)}`);
      }
    }
  }
  return rows.join('\n');
}

async function tour(app, scratch) {
  const { page } = app;
  const dialog = page.getByRole('dialog');
  const see = (text) => page.getByText(text).first().waitFor();
  const shoot = async (name, theme = 'light') => {
    await page.getByRole('progressbar').first().waitFor({ state: 'hidden' });
    await app.setTheme(theme);
    await page.mouse.move(0, 0);
    await page.evaluate(() => document.querySelector('.MuiSnackbar-root [title=Close]')?.click());
    await page.screenshot({ path: `docs/images/${name}.png`, animations: 'disabled' });
  };
  const pickFile = (name, text) => {
    writeFileSync(join(scratch, 'Retail', name), text);
    return app.answerDialogs(join(scratch, 'Retail', name));
  };

  await pickFile('January.csv', scores(10_001, 15_001, 1));
  await app.menu('open-file');
  await app.button('Next').click();
  for (const [product, value] of Object.entries(VALUES)) {
    await app.field(`Value per sale of ${product}`).fill(String(value));
  }
  for (const [channel, [cost]] of Object.entries(CHANNELS)) {
    await app.field(`Cost per offer by ${channel}`).fill(String(cost));
  }
  await app.field('Capacity by call').fill('1200');
  await app.field('Total budget').fill('5000');
  await app.field('Currency').fill('€');
  await see('Read as');
  await shoot('start');
  await app.button('Next').click();
  await app.button('Solve').click();
  await see('Clients reached');

  await app.show('Rules');
  await app.button('Add a rule…').click();
  await dialog.getByRole('button', { name: /^Contact policy/ }).click();
  await app.field('At most').fill('2');
  await app.field('Within any').fill('45');
  await app.button('Add the rule').click();
  await page
    .getByText(/^Touches/)
    .nth(1)
    .waitFor();
  await shoot('rules');
  await app.button('Solve').click();
  await see('Clients reached');
  await shoot('result');
  await showTab(app, 'Offer matrix');
  await page.getByRole('rowheader', { name: 'C-10004' }).dblclick();
  await see(/^It adds/);
  await shoot('matrix', 'dark');

  await app.button('Check and send…').click();
  await dialog.getByRole('combobox', { name: 'Columns that go along' }).click();
  await page.getByRole('option', { name: 'Email' }).click();
  await page.keyboard.press('Tab');
  await dialog.getByRole('checkbox', { name: 'Channel' }).check();
  await choose(page, 'Control group', 'New for each mailing');
  const late = Array.from({ length: 50 }, (_, at) => `c${10_003 + 7 * at}@example.com`);
  writeFileSync(join(scratch, 'unsubscribed.csv'), ['Email', ...late].join('\n'));
  await app.answerDialogs(join(scratch, 'unsubscribed.csv'));
  await app.button('Add opt-outs…').click();
  await see('opted out since this plan');
  await see('held out, and listed apart');
  await shoot('send');
  await sendLists(app, scratch);

  await pickFile('February.csv', scores(10_201, 15_401, 2));
  await app.button('Plan next month…').click();
  await see('Scores changed');
  await shoot('next-month');
  await app.button('Solve').click();
  await see('Why they differ');
  await app.pick('More actions', 'Show the campaign');
  await see('have opted out');
  await shoot('campaign');

  await app.menu('open-sample');
  await see('likely profit');
  await app.show('History');
  await app.button('Made a profit').click();
  await see('Lift by the size of the promise');
  await shoot('results');
}

const scratch = mkdtempSync(join(tmpdir(), 'offerplan-'));
mkdirSync(join(scratch, 'Retail'));
const endDisplay = await prepare();
const app = await launchApp(join(scratch, 'data'));
try {
  await tour(app, scratch);
} finally {
  await app.close();
  endDisplay();
  rmSync(scratch, { recursive: true, force: true });
}
