import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  openProjectFile,
  saveProjectFile,
} from '../../solver-worker/workspace/storage/project-file';
import { startServices } from '../electron/support';
import { clientsPlanned, solvedJanuary, windowOn } from '../projects/window-api';
import { offerplan } from '../support/command-line';
import { DATES, listOf, listsIn, MONTH_FILES, OPT_OUTS, RULES } from '../support/months';
import { scratchFolder } from '../support/scratch-folder';

const FILE = 'Spring.offerplan';

async function newProject() {
  const home = scratchFolder({ ...MONTH_FILES, 'rules.json': JSON.stringify(RULES) });
  const run = async (args) => {
    const { status, stdout, stderr } = await offerplan(home, args);
    expect(status, stderr).toBe(0);
    return args.includes('--json') ? JSON.parse(stdout) : stdout;
  };
  const refusal = async (args) => {
    const before = readFileSync(join(home, FILE));
    const { status, stderr } = await offerplan(home, args);
    expect([status, readFileSync(join(home, FILE)).equals(before)]).toEqual([1, true]);
    return stderr;
  };
  await run(`project new ${FILE} january --date ${DATES.january} --rules rules.json`);
  return { home, run, refusal };
}

test('three months with late and partial opt-outs give the same lists as in the app', async () => {
  const [{ home, run }, { app, folder, january }] = [await newProject(), await solvedJanuary()];
  const [optedOut, months] = [[], []];
  for (const [month, date] of Object.entries(DATES)) {
    const isFirst = month === 'january';
    const plan = isFirst ? january : await app.next(join(folder, month), date);
    const solving = isFirst ? `solve ${FILE}` : `project next ${FILE} ${month} --date ${date}`;
    expect(await run(`${solving} --json`)).toMatchObject({
      campaign: month,
      date,
      profit: plan.profit,
    });

    const late = (await clientsPlanned(app, plan.id)).slice(0, 2);
    optedOut.push(...OPT_OUTS[month], ...late);
    if (month === 'february') {
      writeFileSync(join(home, 'late.csv'), listOf(late));
      await run(`project opt-outs ${FILE} late.csv`);
      await app.optOuts.add({ file: join(home, 'late.csv') });
    } else {
      for (const root of [home, folder])
        appendFileSync(join(root, month, 'opt-outs.csv'), `${late.join('\n')}\n`);
    }

    const lists = { splitBy: ['channel'], money: false, control: { kind: 'fresh', share: 0.2 } };
    const settings = isFirst ? ' --split-by channel --no-money --control-group 20%' : '';
    const check = await run(`project send ${FILE} --mailing-lists mail/${month} --json${settings}`);
    const { texts, sent, heldOut } = listsIn(join(home, 'mail', month));
    expect(texts).toEqual((await app.send(plan.id, isFirst ? { lists } : {})).texts);
    expect(check).toMatchObject({ optedOutSince: { clients: 2 }, sent: { clients: sent.length } });
    const barred = [...optedOut, ...(months.at(-1) ?? [])];
    expect([...sent, ...heldOut].filter((client) => barred.includes(client))).toEqual([]);
    expect([sent.length > 10, heldOut.length > 2]).toEqual([true, true]);
    months.push(sent);
  }

  const services = startServices(scratchFolder());
  const opened = windowOn(services, (await openProjectFile(join(home, FILE), services)).id);
  const listed = (await opened.campaigns.list()).map(({ name, sent }) => [name, sent.clients]);
  expect(listed.reverse()).toEqual(Object.keys(DATES).map((name, at) => [name, months[at].length]));
});

test('a plan that is out of date, a month that was sent and an early date are refused', async () => {
  const { home, run, refusal } = await newProject();
  const sending = `project send ${FILE} --mailing-lists mail`;
  await run(`solve ${FILE}`);
  writeFileSync(join(home, 'tight.csv'), 'Rule,Measure,Max\nTotal budget,spend,30\n');
  await run(`project set ${FILE} --rules tight.csv`);
  expect(await refusal(sending)).toMatch(/out of date: the rules changed/);
  expect(existsSync(join(home, 'mail'))).toBe(false);
  expect((await run(`${sending} --solve-again --json`)).sent.spend).toBeLessThanOrEqual(30);
  expect(await refusal(sending)).toMatch(/was sent on 2027-01-11/);
  expect(await refusal(`project next ${FILE} february --date ${DATES.january}`)).toMatch(
    /not after the last mailing/,
  );
});

test('two writers lose nothing: commands take turns, and the app does not save over them', async () => {
  const { home, run } = await newProject();
  const services = startServices(scratchFolder());
  const { projectId } = windowOn(services, (await openProjectFile(join(home, FILE), services)).id);
  // As a killed command leaves it.
  mkdirSync(join(home, `${FILE}.lock`));
  utimesSync(join(home, `${FILE}.lock`), 1, 1);
  const names = ['a.csv', 'b.csv'];
  names.forEach((name, at) => writeFileSync(join(home, name), listOf([`C15${at}`])));
  await run(`project opt-outs ${FILE} --allow C1`);
  await Promise.all(names.map((name) => run(`project opt-outs ${FILE} ${name}`)));

  await expect(saveProjectFile(projectId, join(home, FILE), services)).rejects.toThrow(
    /has been changed since/,
  );
  const { optOuts } = await run(`project show ${FILE} --json`);
  expect(optOuts.map(({ name }) => name).sort()).toEqual([...names, 'opt-outs.csv']);
});

test('a project file of the second release is solved with its rules, opt-outs and history', async () => {
  const home = scratchFolder({ [FILE]: readFileSync(`test/fixtures/project-v2/${FILE}`) });
  const { stdout } = await offerplan(
    home,
    `solve ${FILE} --json --mailing-lists mail --out plan.xlsx`,
  );
  const { campaign, rules, lastMonth } = JSON.parse(stdout);
  expect([campaign, rules[0].name, lastMonth.name]).toEqual([
    'february',
    'Total budget',
    'january',
  ]);
  const { sent, heldOut } = listsIn(join(home, 'mail'));
  expect(heldOut).toHaveLength(Math.round(0.2 * (sent.length + heldOut.length)));
  expect([...sent, ...heldOut].filter((it) => /C1(04|10|13)/.test(it))).toEqual([]);
});
