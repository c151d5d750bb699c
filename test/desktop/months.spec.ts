import { execFile } from 'node:child_process';
import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Random } from '../../solver-worker/model/random';
import { expect, test } from './support/fixtures';
import { folderOf } from './support/folders';
import { listsIn, sendLists } from './support/results';
import { choose } from './support/selects';

const MONTHS = { january: '2097-01-11', february: '2097-02-08', march: '2097-03-08' };
const CLIENTS = Array.from({ length: 240 }, (_, at) => `C${at + 100}`);
const RULES =
  'Rule,Measure,Per,Max,Within days\nTotal budget,spend,,300,\nContact policy,offers,Client,2,45\n';

/** Every month's file of opt-outs holds only that month's names. */
const optOuts = (turn) => CLIENTS.filter((_, at) => at % 20 === turn);
const listOf = (clients) => ['Customer ID', ...clients, ''].join('\n');
const clientsIn = (text) => text.match(/^(?:"=""|)C\d+/gm).map((cell) => /C\d+/.exec(cell)[0]);

function monthFiles(month, turn) {
  const random = new Random(turn + 1);
  const rows = CLIENTS.flatMap((client, at) =>
    ['Card', 'Loan'].map(
      (product) =>
        `${client},${client}@example.org,H${at >> 1},${product},${random.fraction().toFixed(4)}`,
    ),
  );
  return {
    [`${month}/scores.csv`]: ['Customer ID,Email,Household,Product,Score', ...rows, ''].join('\n'),
    [`${month}/opt-outs.csv`]: listOf(optOuts(turn)),
  };
}

const FILES = Object.assign(
  {
    'january/products.csv': 'Product,Value per sale,Cost per offer\nCard,40,1\nLoan,90,2\n',
    'rules.csv': RULES,
    'crm/unsubscribed.csv': ['Email', ...optOuts(4).map((it) => `${it}@example.org`)].join('\n'),
  },
  ...Object.keys(MONTHS).map(monthFiles),
);

/** After January's plan is made, more names join its file of opt-outs. */
const addLateOptOuts = (folder) =>
  appendFileSync(join(folder, 'january/opt-outs.csv'), optOuts(3).join('\n'));

async function monthsOnCommandLine(folder) {
  const run = (...words) =>
    promisify(execFile)(process.execPath, [join(process.cwd(), 'dist/cli.cjs'), ...words], {
      cwd: folder,
    });
  const project = (command, ...words) => run('project', command, 'Spring.offerplan', ...words);
  const send = async (month, ...words) => {
    await project('send', '--mailing-lists', `mail/${month}`, ...words);
    return listsIn(join(folder, 'mail', month));
  };
  await project('new', 'january', '--date', MONTHS.january, '--rules', 'rules.csv');
  await run('solve', 'Spring.offerplan');
  addLateOptOuts(folder);
  const january = await send(
    'january',
    '--mailing-columns',
    'Email',
    '--split-by',
    'product',
    '--control-group',
    '20%',
  );
  await project('next', 'february', '--date', MONTHS.february);
  await project('opt-outs', 'crm/unsubscribed.csv');
  const february = await send('february', '--solve-again');
  await project('next', 'march', '--date', MONTHS.march);
  return { january, february, march: await send('march') };
}

test('three months with late and partial opt-outs give the command line’s lists', async ({
  app,
  scratch,
}) => {
  const { page } = app;
  const dialog = page.getByRole('dialog');
  const folder = folderOf(scratch, FILES);
  const planNext = async (month) => {
    await app.answerDialogs(join(folder, month, 'scores.csv'));
    await app.button('Plan next month…').click();
    await expect(dialog.getByRole('note')).toContainText('opted out earlier');
    await app.field('Planned for').fill(MONTHS[month]);
    await app.button('Solve').click();
    await expect(page.getByRole('list', { name: 'Why they differ' })).toContainText(
      'past contacts',
    );
  };

  const january = await test.step('January: opt-outs arrive after the solve', async () => {
    await app.answerDialogs(join(folder, 'january/scores.csv'));
    await page.getByRole('button', { name: /^Open a file/ }).click();
    await expect(page.getByText('12 clients have opted out.')).toBeVisible();
    await app.field('Planned for').fill(MONTHS.january);
    await app.button('Change the rules').click();
    await app.field('Total budget').fill('300');
    await app.button('Add a rule…').click();
    await dialog.getByRole('button', { name: /^Contact policy/ }).click();
    await app.field('At most').fill('2');
    await app.field('Within any').fill('45');
    await app.button('Add the rule').click();
    await app.button('Solve').click();
    await page.getByText('Clients reached').waitFor();

    addLateOptOuts(folder);
    await app.button('Check and send…').click();
    await expect(dialog).toContainText(/\d+ clients opted out since this plan/);
    await dialog
      .getByRole('combobox', { name: 'Columns that go along' })
      .pressSequentially('Email');
    await page.keyboard.press('Enter');
    await page.keyboard.press('Tab');
    await dialog.getByRole('checkbox', { name: 'Product' }).check();
    await choose(page, 'Control group', 'New for each mailing');
    await app.field('Share').fill('20');
    return sendLists(app, scratch);
  });

  const february = await test.step('February: a list from elsewhere, and a new solve', async () => {
    await planNext('february');
    await app.button('Check and send…').click();
    await app.answerDialogs(join(folder, 'crm/unsubscribed.csv'));
    await app.button('Add opt-outs…').click();
    await dialog.getByRole('button', { name: 'Solve again' }).click();
    await dialog.waitFor({ state: 'hidden' });
    await app.button('Check and send…').click();
    await expect(dialog).toContainText('The lists keep them all.');
    return sendLists(app, scratch);
  });

  const march = await test.step('March: from scores to sent lists in a few clicks', async () => {
    await page.evaluate(() => {
      window.clicks = 0;
      addEventListener('pointerdown', () => window.clicks++, true);
    });
    await planNext('march');
    await app.button('Check and send…').click();
    const lists = await sendLists(app, scratch);
    expect(await page.evaluate(() => window.clicks)).toBe(4);
    await app.expectAccessible();
    return lists;
  });

  const months = { january, february, march };
  const turnsOut = { january: [0, 3], february: [0, 1, 3, 4], march: [0, 1, 2, 3, 4] };
  for (const [month, lists] of Object.entries(months)) {
    const listed = clientsIn(Object.values(lists).join('\n'));
    expect(listed.length).toBeGreaterThan(50);
    expect(turnsOut[month].flatMap(optOuts).filter((it) => listed.includes(it))).toEqual([]);
  }
  expect(months).toEqual(await monthsOnCommandLine(folderOf(join(scratch, 'server'), FILES)));

  await test.step('a colleague opens the project from its file', async () => {
    await app.answerDialogs(join(scratch, 'Spring.offerplan'));
    await app.menu('save-project-file');
    await page.getByText('Saved Spring.offerplan').waitFor();
    rmSync(folder, { recursive: true });
    await app.menu('open-project-file');
    await expect(page.getByRole('navigation')).toContainText('january (2)');
    await expect(app.row('Sent')).toContainText(['march', 'february', 'january']);
    await app.row('february').click();
    await app.button('Open the plan').click();
    await app.pick('Export', 'Lists to send');
    const again = await sendLists(app, scratch, 'Export again…');
    const stillIn = (lists) =>
      clientsIn(Object.values(lists).join('\n')).filter((it) => !optOuts(2).includes(it));
    expect(stillIn(again)).toEqual(stillIn(february));
  });
});
