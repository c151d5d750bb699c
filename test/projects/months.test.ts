import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { clientLabel } from '../../solver-worker/model/instance';
import { easyInstance } from '../support/command-line';
import { DATES, listOf, listsIn, OPT_OUTS, RULES, scoresOf } from '../support/months';
import { scratchFolder } from '../support/scratch-folder';
import { clientsPlanned, solvedJanuary } from './window-api';

const [BUDGET, REST] = RULES.rules;
const EVERYONE = { name: 'Rules', rules: [] };
const moreMoney = { ...RULES, name: 'More', limits: [{ rule: BUDGET.name, to: 90 }] };
const among = (clients, others) => clients.filter((client) => others.includes(client));
const listFile = (clients) => join(scratchFolder({ 'late.csv': listOf(clients) }), 'late.csv');

test('late opt-outs are left out of every kind of list, wherever they arrive', async () => {
  const { app, folder, january } = await solvedJanuary();
  const runId = january.id;
  const [inFolder, added, appended] = await clientsPlanned(app, runId);
  const file = listFile([added]);
  const isList = (path) => app.services.pool.run('isOptOutList', path);
  const lone = join(scratchFolder({ 'optouts.csv': listOf([added]) }), 'optouts.csv');
  expect([await isList(lone), await isList(join(folder, 'march/offers.csv'))]).toEqual([
    true,
    false,
  ]);
  appendFileSync(join(folder, 'january/opt-outs.csv'), `${inFolder}\n`);
  expect(await app.optOuts.add({ file })).toMatchObject({ entries: 1, isNew: true, clients: 1 });
  appendFileSync(file, `${appended}\n`);

  const late = [inFolder, added, appended];
  const check = await app.sending.check({ runId });
  expect(check.optedOutSince).toEqual({ clients: 3, offers: 3, examples: late });
  expect(check.sent.clients).toBe(check.planned.clients - 3);
  const exported = listsIn(
    await app.exporting.mailingList({ runId, splitBy: ['Product', 'Household'] }),
  );
  const { sent } = await app.send(runId);
  expect([among(sent, late), sent.length]).toEqual([[], check.sent.clients]);
  expect(exported.sent.sort()).toEqual(sent.sort());
  expect(await app.history.list()).toMatchObject([
    { clients: sent.length, firstDate: DATES.january },
  ]);

  await app.optOuts.add({ file: listFile([sent[0]]) });
  expect((await app.send(runId)).sent.sort()).toEqual(sent.slice(1));
});

test('nothing is sent while the file that may hold late opt-outs cannot be read', async () => {
  const { app, folder, january } = await solvedJanuary();
  writeFileSync(join(folder, 'january/opt-outs.csv'), 'Client ID\n"C104');
  await expect(app.send(january.id)).rejects.toThrow(/opt-outs.csv/);
  expect(await app.history.list()).toEqual([]);
});

test('opt-outs add up over months and outlast their files, until the user takes them off', async () => {
  const { app, folder } = await solvedJanuary();
  await app.change({ rules: EVERYONE });
  const file = join(folder, 'february/offers.csv');
  expect(await app.campaigns.previewNext({ file })).toMatchObject({
    keptOut: 3,
    unsent: 'january',
  });
  const february = await app.next(file, DATES.february);
  rmSync(join(folder, 'january'), { recursive: true });
  const all = [...OPT_OUTS.january, ...OPT_OUTS.february];
  const reached = async () => [
    ...new Set(among(await clientsPlanned(app, (await app.solve('february')).id), all)),
  ];
  expect([await reached(), (await app.optOuts.summary({ path: 'february' })).clients]).toEqual([
    [],
    4,
  ]);

  await app.optOuts.allow({ clients: ['C104'] });
  expect((await app.runs.get({ runId: february.id })).changedSince).toEqual(['opt-outs']);
  expect(await reached()).toEqual(['C104']);
  const { id } = (await app.optOuts.list()).lists.find(({ campaign }) => campaign === 'january');
  const { undo } = await app.optOuts.remove({ id });
  expect(await reached()).toEqual(OPT_OUTS.january);
  await app.services.trash.undo(undo);
  await app.optOuts.add({ file: listFile(['C104']) });
  expect(await reached()).toEqual([]);
});

test('the noes of a column outlast a later month that says yes, channel by channel', async () => {
  const withColumn = (month, noes) =>
    scoresOf(month).replace(/^(C\w+|Client ID),.*$/gm, (row, id) =>
      id === 'Client ID' ? `${row},Do not call` : `${row},${noes.includes(id) ? 'yes' : 'no'}`,
    );
  const { app, folder } = await solvedJanuary({
    'january/offers.csv': withColumn('january', ['C150']),
    'february/offers.csv': withColumn('february', []),
  });
  const { id: runId } = await app.next(join(folder, 'february'), DATES.february);
  const { instance } = await app.services.runs.open({ projectId: app.projectId, runId });
  expect([...instance.eligible.subarray(2 * 49, 2 * 50)]).toEqual([1, 0]);
});

test('a list called "mail" keeps its clients from email too, and says what it holds for', async () => {
  const { app, january } = await solvedJanuary({
    'january/offers.csv': scoresOf('january').replaceAll(',call,', ',post,'),
  });
  const planned = await clientsPlanned(app, january.id);
  const file = join(scratchFolder({ 'mail.csv': listOf(planned) }), 'mail.csv');
  expect((await app.optOuts.add({ file })).notes.join()).toMatch(/By its name.*"email"/);
  expect((await app.sending.check({ runId: january.id })).sent.offers).toBe(0);
});

test('another business in the same folder is solved as if it stood alone', async () => {
  const other = 'Client ID,Product,Return\n17,Card,9\n18,Card,8\n';
  const { app } = await solvedJanuary({ 'shop/offers.csv': other, 'a.txt': easyInstance() });
  await app.change({ rules: null });
  const solved = [await app.solve('shop/offers.csv'), await app.solve('a.txt')];
  expect(solved.map(({ profit }) => profit)).toEqual([17, 13]);
});

test('next month starts from the sent plan, on a date of its own, and says why it differs', async () => {
  const { app, folder, january } = await solvedJanuary();
  await app.send(january.id);
  await app.whatIf(january.id, { name: 'Abandoned', rules: [{ ...BUDGET, max: 5 }] });
  writeFileSync(join(folder, 'january/offers.csv'), scoresOf('february'));
  writeFileSync(join(folder, 'january/opt-outs.csv'), listOf(OPT_OUTS.february));

  const file = join(folder, 'january/offers.csv');
  const preview = await app.campaigns.previewNext({ file });
  expect([preview.date >= '2027-02-11', preview.dateWarning]).toEqual([true, null]);
  const early = await app.campaigns.previewNext({ file, date: DATES.january });
  expect(early.dateWarning).toMatch(/not after the last mailing/);
  const february = await app.next(file, DATES.february);
  expect(february).toMatchObject({
    scenario: RULES,
    startDate: DATES.february,
    warnings: [],
    outOfDate: false,
  });
  const [planned, before] = await Promise.all(
    [february, january].map(({ id }) => clientsPlanned(app, id)),
  );
  expect(among(planned, [...before, ...OPT_OUTS.january, ...OPT_OUTS.february])).toEqual([]);
  expect((await app.campaigns.list()).slice(0, 2)).toMatchObject([
    { name: 'February 2027', date: DATES.february, plan: { id: february.id }, sent: null },
    { name: 'january', date: DATES.january, plan: { id: january.id }, whatIfs: [{}] },
  ]);

  const { last, now, reasons } = await app.campaigns.compare({ runId: february.id });
  const { steps } = await app.campaigns.explainChange({ runId: february.id });
  expect(reasons.map(({ kind }) => kind)).toEqual(['data', 'opt-outs', 'history']);
  expect(steps.reduce((sum, { amount }) => sum + amount, 0)).toBeCloseTo(now.profit - last.profit);
  expect(steps.at(-1).amount).toBeLessThan(0);
});

test('a what-if has the history that its plan had, however far back it looks', async () => {
  const { app, folder, january } = await solvedJanuary();
  await app.send(january.id);
  expect((await app.whatIf(january.id, moreMoney)).profit).toBeGreaterThan(january.profit);
  expect(await app.solve('january')).toMatchObject({
    role: 'what-if',
    profit: expect.closeTo(january.profit, 0),
  });

  await app.change({ rules: { name: 'Rules', rules: [BUDGET] } });
  const february = await app.next(join(folder, 'february'), DATES.february);
  await app.send(february.id);
  const [first, second, rested] = await Promise.all(
    [january, february, await app.whatIf(february.id, RULES)].map(({ id }) =>
      clientsPlanned(app, id),
    ),
  );
  expect(among(rested, first)).toEqual([]);
  expect([among(second, first), among(rested, second)]).not.toContainEqual([]);
});

test('a plan goes out of date with its rules and its date, and the check names what it breaks', async () => {
  const { app, january } = await solvedJanuary();
  const runId = january.id;
  await app.change({ rules: { name: 'Rules', rules: [{ ...BUDGET, max: 30 }, REST] } });
  await app.campaigns.change({ path: 'january', date: '2027-01-20' });
  expect(await app.runs.get({ runId })).toMatchObject({
    outOfDate: true,
    changedSince: ['rules', 'date'],
  });
  expect(await app.sending.check({ runId, date: DATES.january })).toMatchObject({
    changedSince: ['rules'],
    brokenRules: [{ name: BUDGET.name }],
  });
});

test('a what-if that is kept or sent gives the project its rules, and both can be undone', async () => {
  const { app, january } = await solvedJanuary();
  const { id: runId } = await app.whatIf(january.id, moreMoney);
  const state = async () => [
    app.services.projects.settings(app.projectId).rules,
    (await app.campaigns.get({ path: 'january' })).plan,
  ];
  const kept = { name: 'Rules', rules: [{ ...BUDGET, max: 90 }, REST] };
  for (const act of [() => app.campaigns.keep({ runId }), () => app.send(runId)]) {
    const { undo } = await act();
    expect(await state()).toEqual([kept, expect.objectContaining({ id: runId, outOfDate: false })]);
    await app.services.trash.undo(undo);
    expect(await state()).toEqual([
      RULES,
      expect.objectContaining({ id: january.id, outOfDate: false }),
    ]);
  }
  expect(await app.history.list()).toEqual([]);
});

test('a standing control group is left out before solving, and is the same every month', async () => {
  const { app, folder, january: without } = await solvedJanuary();
  await app.change({ lists: { control: { kind: 'standing', share: 0.25 } } });
  expect((await app.runs.get({ runId: without.id })).changedSince).toEqual(['control-group']);
  const january = await app.solve('january');
  const check = await app.sending.check({ runId: january.id });
  expect([check.sent, check.brokenRules]).toEqual([check.planned, []]);
  expect(check.sent.spend).toBeGreaterThan(BUDGET.max - 1.5);
  await app.send(january.id);

  const february = await app.next(join(folder, 'february'), DATES.february);
  const groups = [];
  for (const { id: runId } of [january, february]) {
    const { instance, exclusions } = await app.services.runs.open({
      projectId: app.projectId,
      runId,
    });
    groups.push(
      [...exclusions.marks.codes.keys()]
        .filter((at) => exclusions.marks.codes[at] === 0)
        .map((at) => clientLabel(instance, at)),
    );
    expect(among(await clientsPlanned(app, runId), groups[0])).toEqual([]);
  }
  expect(groups[0].length).toBeGreaterThan(15);
  expect(groups[1]).toEqual(groups[0].filter((client) => !OPT_OUTS.february.includes(client)));
});

test('removing a run, a campaign, a sent plan or the project can be undone', async () => {
  const { app, folder, january } = await solvedJanuary();
  const { services, projectId } = app;
  const runId = january.id;
  await app.send(runId);
  rmSync(folder, { recursive: true });
  const state = async () =>
    services.projects.list().length > 0 && [await app.runs.list(), await app.history.list()];
  const before = await state();
  const removals = [
    () => app.runs.remove({ runIds: [runId] }),
    () => app.campaigns.remove({ path: 'january' }),
    () => app.history.unmark({ runId }),
    () => services.projects.remove(projectId),
  ];
  for (const remove of removals) {
    const { undo } = await remove();
    expect(await state()).not.toEqual(before);
    await services.trash.undo(undo);
    expect(await state()).toEqual(before);
    for (const id of await services.storedData.inUse(projectId)) {
      expect(services.snapshots.has(projectId, id)).toBe(true);
    }
  }
  expect(await services.runStore.readPlan({ projectId, runId })).toBeDefined();
});
