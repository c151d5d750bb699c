// npx tsx test/bench/large-window.ts [clients]
// Times the packaged app from choosing a file of scores, with three offers for each client, to the
// first plan on screen. It also gives the longest that the window did not draw, or got no answer.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '../../solver-worker/model/random';
import { launchApp } from '../desktop/support/app';
import prepare from '../desktop/support/prepare';
import { sendLists } from '../desktop/support/results';

const clients = Number(process.argv[2] ?? 1_000_000);
const TERMS = { Card: [60, 0.5], Loan: [200, 4.5], Fund: [90, 1] };

function writeScores(file) {
  const random = new Random(1);
  const lines = ['Client ID,Product,Probability,Opt out'];
  for (let client = 0; client < clients; client++) {
    const said = random.integer(1, 50) === 1 ? 'yes' : 'no';
    for (const product of Object.keys(TERMS)) {
      lines.push(`C${1e7 + client},${product},${random.integer(1, 900) / 10_000},${said}`);
    }
  }
  writeFileSync(file, lines.join('\n'));
}

/** Runs in the page. */
function watchDelays() {
  window.longest = { frame: 0, answer: 0 };
  const repeat = async (name, step) => {
    for (;;) {
      const before = performance.now();
      await step();
      window.longest[name] = Math.max(window.longest[name], performance.now() - before);
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  };
  repeat('frame', () => new Promise(requestAnimationFrame));
  repeat('answer', () => window.offerplan.operations['app.locale']());
}

async function timeMonth(app, root, file) {
  const { page } = app;
  // tsx wraps named functions in a helper that the page lacks.
  await page.evaluate('window.__name = (it) => it');
  await page.evaluate(watchDelays);
  await app.answerDialogs(file);
  const startedAt = performance.now();
  const reached = async (what) => {
    const { frame, answer } = await page.evaluate(() => window.longest);
    const seconds = ((performance.now() - startedAt) / 1000).toFixed(1);
    console.log(
      `${seconds} s: ${what} (longest frame ${frame.toFixed(0)} ms, answer ${answer.toFixed(0)} ms)`,
    );
  };
  await app.menu('open-file');
  await app.button('Next').click();
  await reached('columns shown');
  for (const [product, [value, cost]] of Object.entries(TERMS)) {
    await app.field(`Value per sale of ${product}`).fill(String(value));
    await app.field(`Cost per offer of ${product}`).fill(String(cost));
  }
  await app.field('Total budget').fill(String(clients * 0.4));
  await app.field('Offers per client').fill('2');
  await app.button('Next').click();
  await app.button('Solve').click();
  await reached('Solve chosen');
  await page.getByRole('dialog').waitFor({ state: 'hidden' });
  await reached('scores read');
  const summary = page.getByText('Clients reached');
  await summary.or(app.button('Take the best plan so far')).waitFor();
  await reached('first plan');
  await summary.waitFor();
  await reached('proven plan with its summary');
  await app.button('Check and send…').click();
  await page.getByRole('table', { name: 'Planned, held out and sent' }).waitFor();
  await reached('checked');
  await sendLists(app, root);
  await reached('sent');
}

const root = mkdtempSync(join(tmpdir(), 'offerplan-'));
mkdirSync(join(root, 'Bench'));
writeScores(join(root, 'Bench', 'scores.csv'));
const stopDisplay = await prepare();
const app = await launchApp(join(root, 'data'));
try {
  await timeMonth(app, root, join(root, 'Bench', 'scores.csv'));
} finally {
  await app.close();
  stopDisplay();
  rmSync(root, { recursive: true, force: true });
}
