import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  applyRefresh,
  previewRefresh,
  usualScenario,
} from '../../solver-worker/workspace/instances/refresh';
import { holdOut } from '../../solver-worker/exports/control-group';
import { scratchFolder } from '../support/scratch-folder';
import { APRIL, offersOf, REST, solve, solvedMarch } from './month-project';
import { newProject } from './new-project';
import { solveAll } from './support';

const from = (campaign, file) => ({ ...campaign, file, leaveOut: [], since: null });

test('new scores in the same file show what changed, and their plan honours what was sent', async () => {
  const { services, projectId, folder, restart, campaign, march, markSent } = await solvedMarch();
  expect(await services.history.proposal(march)).toMatchObject({ dating: { kind: 'none' } });
  expect(await markSent()).toMatchObject({ offers: 2, clients: 2, lastDate: '2027-03-01' });
  expect((await previewRefresh(from(campaign, null), services)).found.isSame).toBe(true);
  writeFileSync(join(folder, 'march.csv'), APRIL);

  const next = restart();
  const { found, scenario } = await previewRefresh(from(campaign, null), next);
  expect([scenario, found.misfits]).toEqual([REST, []]);
  expect(found.changes).toMatchObject({
    clients: { before: 3, after: 3, added: 1, removed: 1 },
    offers: { before: 4, after: 4, added: 1, removed: 1 },
    scores: { higher: 1, lower: 1, same: 1 },
  });
  await applyRefresh(from(campaign, null), '2027-04-01', next);
  const april = await solve(next, projectId, 'march.csv');
  expect(await offersOf(next, april)).toEqual(['C Card', 'D Loan']);

  await next.history.unmark(march);
  const undone = await solve(next, projectId, 'march.csv');
  expect(await offersOf(next, undone)).toEqual(['C Card', 'D Loan', 'A Card']);
  expect((await restart().runs.open(april)).instance.history.client).toHaveLength(1);

  await next.history.markSent(april, { startDate: '2999-04-03', controlGroup: null });
  expect(next.history.startDate(campaign)).toBe('2999-04-03');
});

test('the control group stays out of the history, which outlasts its run', async () => {
  const { services, projectId, campaign, march, markSent } = await solvedMarch();
  const group = { share: 0.5, seed: 7 };
  await services.runs.setControlGroup(march, group);
  expect((await services.history.proposal(march)).controlGroup).toEqual(group);
  expect(await markSent(group)).toMatchObject({ offers: 1, clientsHeldOut: 1 });
  const { instance, plan } = await services.runs.open(march);
  const heldOut = [...holdOut(instance, plan, group).heldOut.offers];
  await services.storedData.removeRuns(projectId, [march.runId]);

  await services.projects.editCampaign(campaign, { startDate: '2027-03-02' });
  const again = await services.runs.open(await solve(services, projectId, 'march.csv'));
  expect([...again.plan.offers]).toEqual(heldOut);
});

test('a solve is refused, not made without it, when a sent plan cannot be read', async () => {
  const { services, projectId, restart, markSent } = await solvedMarch();
  const { contacts } = await markSent();
  writeFileSync(join(services.projects.dataFolder(projectId), 'snapshots', contacts), 'torn');
  const again = restart();
  await solve(again, projectId, 'march.csv');
  expect(again.queue.list(projectId)[0].problem).toMatch(/contacts of 2027-03-01.*Under History/);
});

test.each(['beside the old one', 'elsewhere'])(
  'another file %s keeps the rules, the typed tables and the column choices',
  async (place) => {
    const odd = (scores) => scores.replace('Score', 'KX9');
    const { services, projectId, folder, campaign, markSent } = await solvedMarch();
    await markSent();
    const columns = [null, null, { role: 'probability', header: 'KX9' }];
    const options = {
      ...services.projects.readOptions(campaign),
      mapping: { 'march.csv': { columns } },
    };
    await services.projects.setReadOptions(campaign, options);
    writeFileSync(join(folder, 'march.csv'), odd(readFileSync(join(folder, 'march.csv'), 'utf8')));
    const file = join(place === 'elsewhere' ? scratchFolder() : folder, 'april.csv');
    writeFileSync(file, odd(APRIL).replace(/^(.*),(.*)$/gm, '$2,$1'));

    const path = await applyRefresh(from(campaign, file), '2027-04-01', services);
    expect(await usualScenario({ projectId, path }, services)).toEqual(REST);
    const april = await solve(services, projectId, path);
    expect(await offersOf(services, april)).toEqual(['C Card', 'D Loan']);
    expect((await services.catalogue.paths(projectId)).sort()).toEqual(['april.csv', 'march.csv']);
  },
);

test('a folder’s tables go along to new scores, and rules that no longer fit are named', async () => {
  const { services, projectId, folder } = await newProject({
    'spring/offers.csv': 'Client,Product,Channel,Return\nA,Card,mail,9\nB,Loan,call,8\n',
    'spring/products.csv': 'Product,Cost\nCard,1\nLoan,2\n',
    'spring/rules.csv': 'Rule,Measure,Max\nFew,offers,1\n',
  });
  const byChannel = (name, criterion) => ({
    ...{ kind: 'limit', name, measure: 'offers', max: 5 },
    where: [{ attribute: 'Channel', criterion }],
  });
  const scenario = { name: 'Caps', rules: [byChannel('Calls', 'call'), byChannel('Post', 'mail')] };
  await services.projects.saveScenario(projectId, scenario);
  await solveAll(services, projectId, ['spring'], { scenario });
  const scores = 'Client,Product,Channel,Return\nA,Card,mail,5\nB,Loan,mail,8\n';
  const refresh = from(
    { projectId, path: 'spring' },
    join(scratchFolder({ 'new.csv': scores }), 'new.csv'),
  );

  const { tables, found } = await previewRefresh(refresh, services);
  expect(tables.map(({ name }) => name)).toEqual(['products.csv', 'rules.csv']);
  expect(found.misfits).toEqual([
    { name: 'Caps', reasons: [expect.stringMatching(/"Calls".*"call"/)] },
  ]);
  const without = await previewRefresh({ ...refresh, leaveOut: ['rules.csv'] }, services);
  expect([found.changes.rules.removed, without.found.changes.rules.removed]).toEqual([[], ['Few']]);

  const path = await applyRefresh(refresh, '2027-04-01', services);
  rmSync(join(folder, 'spring'), { recursive: true });
  const [ref] = await solveAll(services, projectId, [path]);
  expect(await offersOf(services, ref)).toEqual(['B Loan']);
});
