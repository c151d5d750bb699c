import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { applyRefresh, previewRefresh } from '../../electron/instances/refresh';
import { openProjectFile, saveProjectFile } from '../../electron/storage/project-file';
import { clientLabel, productLabel } from '../../solver-worker/model/instance';
import { forEachOffer } from '../../solver-worker/model/offers';
import { findNewProducts } from '../../solver-worker/projects/new-products';
import { APRIL, offersOf, REST, solvedMarch, TYPED } from '../electron/month-project';
import { newProject } from '../electron/new-project';
import { solveAll } from '../electron/support';
import { scratchFolder } from '../support/scratch-folder';

const SCORES = 'Client,Product,Return\nA,Card,9\nB,Card,8\nC,Card,7\n';
const strangers = Array.from({ length: 25_000 }, (_, at) => `X${at}`).join('\n');

async function allowedIn({ instances }, ref) {
  const { instance } = await instances.load(ref);
  const offers = [];
  forEachOffer(instance, instance.eligible, (_, client, product) =>
    offers.push(`${clientLabel(instance, client)} ${productLabel(instance, product)}`),
  );
  return offers;
}

async function spring(files) {
  const inSpring = Object.entries(files).map(([name, text]) => [`spring/${name}`, text]);
  const project = await newProject(Object.fromEntries(inSpring));
  const { services, projectId } = project;
  const to = (next, changes = {}) => ({
    ...{ projectId, path: 'spring', leaveOut: [], since: null },
    file: join(scratchFolder(next), Object.keys(next)[0]),
    ...changes,
  });
  const refreshed = async (refresh) => {
    const path = await applyRefresh(refresh, '2027-04-01', services);
    return { path, offers: await allowedIn(services, { projectId, path }) };
  };
  return { ...project, to, refreshed };
}

test('a long do-not-contact list lasts through two refreshes and a project file', async () => {
  const { services, projectId, folder, to, refreshed } = await spring({
    'offers.csv': SCORES,
    'do-not-contact.csv': `Client\n${strangers}\nB\n`,
  });
  const april = await refreshed(to({ 'april.csv': SCORES }));
  expect(april.offers).toEqual(['A Card', 'C Card']);
  rmSync(join(folder, 'spring'), { recursive: true });
  const may = await refreshed(to({ 'may.csv': SCORES }, { path: april.path }));
  const [run] = await solveAll(services, projectId, [may.path]);
  expect(await offersOf(services, run)).toEqual(['A Card', 'C Card']);

  const file = join(scratchFolder(), 'shared.offerplan');
  await saveProjectFile(projectId, file, services);
  const { id } = await openProjectFile(file, services);
  await services.projects.remove(projectId);
  expect(await services.runs.list(id)).toMatchObject([{ outOfDate: false }]);
  expect(await allowedIn(services, { projectId: id, path: may.path })).toEqual(april.offers);

  const tables = services.projects.tablesFolder(id);
  writeFileSync(join(tables, readdirSync(tables)[0]), 'torn');
  const { file: scores, readOptions } = services.instances.source({
    projectId: id,
    path: may.path,
  });
  const reading = services.pool.run('loadInstance', { file: scores, readOptions });
  await expect(reading).rejects.toThrow(/do-not-contact.csv.*missing or damaged/);
});

test('a list of opt-outs gives way only to one of its own name', async () => {
  const { to, refreshed } = await spring({ 'offers.csv': SCORES, 'opt-outs.csv': 'Client\nB\n' });
  const beside = (name) => refreshed(to({ 'offers.csv': SCORES, [name]: 'Client\nC\n' }));
  expect((await beside('suppression.csv')).offers).toEqual(['A Card']);
  expect((await beside('opt-outs.csv')).offers).toEqual(['A Card', 'B Card']);
});

test('opt-outs in a column of the old scores go along, and leaving them out is warned of', async () => {
  const { services, to, refreshed } = await spring({
    'offers.csv': 'Client,Product,Return,Opt out\nA,Card,9,no\nB,Card,8,yes\nZ,Card,8,yes\n',
  });
  const refresh = to({ 'april.csv': SCORES });
  const { tables, found } = await previewRefresh(refresh, services);
  expect(found.changes.unblocked.count).toBe(0);
  const without = await previewRefresh({ ...refresh, leaveOut: [tables[0].name] }, services);
  expect(without.found.changes.unblocked).toEqual({ count: 1, examples: ['B'] });
  const april = await refreshed(refresh);
  expect(april.offers).toEqual(['A Card', 'C Card']);
  expect((await refreshed(to({ 'may.csv': SCORES }, { path: april.path }))).offers).toEqual(
    april.offers,
  );
});

test('last month’s table of clients goes along, although clients come and go', async () => {
  const { to, refreshed } = await spring({
    'offers.csv': 'Client,Product,Return\nA,Card,9\nB,Card,8\nZ,Card,1\n',
    'clients.csv': 'Client,Email,Do not contact\nA,a@x.org,no\nB,b@x.org,yes\nZ,z@x.org,no\n',
  });
  expect((await refreshed(to({ 'april.csv': SCORES }))).offers).toEqual(['A Card', 'C Card']);
});

test('opt-outs go along from beside scores that have been put away', async () => {
  const { to, refreshed } = await spring({ 'opt-outs.csv': 'Client\nB\n' });
  const { offers } = await refreshed(to({ 'april.csv': SCORES }, { path: 'spring/march.csv' }));
  expect(offers).toEqual(['A Card', 'C Card']);
});

test('scores saved beside last month’s share its tables, and take over its column choices', async () => {
  const { services, projectId, folder, refreshed } = await spring({
    'march.csv': 'Client,Product,Return,Size\nA,Card,9,1\n',
    'opt-outs.csv': 'Client\nB\n',
  });
  const columns = [null, null, null, { role: 'cost', header: 'Size' }];
  const old = { projectId, path: 'spring' };
  await services.projects.setReadOptions(old, { mapping: { 'march.csv': { columns } } });
  const file = join(folder, 'spring/april.csv');
  writeFileSync(file, 'Client,Product,Return,Size\nA,Card,9,3\nB,Card,9,3\n');
  const { path, offers } = await refreshed({ ...old, file, leaveOut: [], since: null });
  const { instance } = await services.instances.load({ projectId, path });
  expect([offers, instance.cost[0]]).toEqual([['A Card'], 3]);
});

test('a new product is asked for, and then shown among the changes', async () => {
  const { services, folder, campaign } = await solvedMarch();
  writeFileSync(join(folder, 'march.csv'), 'Client,Score Card,Score Fund\nA,0.5,0.2\n');
  const refresh = { ...campaign, file: null, leaveOut: [], since: null };
  const { newProducts } = await previewRefresh(refresh, services);
  expect(newProducts).toMatchObject({ names: ['Fund'], form: { example: ['Loan', '2', '100'] } });

  const filled = { ...refresh, productRows: [['Fund', '3', '50']] };
  const { found } = await previewRefresh(filled, services);
  expect(found.changes.products.filter(({ before, after }) => !before || !after)).toMatchObject([
    { name: 'Fund', before: null, after: { clients: 1, meanReturn: 10 } },
    { name: 'Loan', after: null },
  ]);
  await applyRefresh(filled, '2027-04-01', services);
  expect(await allowedIn(services, campaign)).toEqual(['A Card', 'A Fund']);
});

test.each([
  ['a row per offer', 'Client,Product,Score\nA,card,0.5\nA,Fund,0.2\nB,FUND,0.4\n', true],
  ['bare columns', 'Client,Age,Card,Loan,Fund\nA,31,0.5,,0.2\nB,40,,0.4,\n', false],
])('a new product is found in scores with %s', async (_, scores, isRefused) => {
  const file = join(scratchFolder({ 'april.csv': scores }), 'april.csv');
  const found = await findNewProducts({ file, readOptions: { typed: TYPED }, isRefused });
  expect(found.names).toEqual(['Fund']);
});

test('a new product is named where the table of products is the user’s own file', async () => {
  const { services, projectId, folder } = await spring({
    'offers.csv': SCORES,
    'products.csv': 'Product,Cost\nCard,1\n',
  });
  writeFileSync(join(folder, 'spring/offers.csv'), `${SCORES}A,Fund,4\n`);
  const refresh = { projectId, path: 'spring', file: null, leaveOut: [], since: null };
  const { newProducts } = await previewRefresh(refresh, services);
  expect(newProducts).toEqual({ names: ['Fund'], table: 'products.csv', form: null });
});

test('a trial is solved on its run’s data and history, after both have changed', async () => {
  const { services, projectId, folder, march, markSent } = await solvedMarch();
  await markSent();
  writeFileSync(join(folder, 'march.csv'), APRIL);
  const scenario = { ...REST, limits: [{ rule: 'Rest', plus: 1 }] };
  const [trial] = await solveAll(services, projectId, ['march.csv'], {
    scenario,
    basis: march.runId,
  });
  expect(await offersOf(services, trial)).toEqual(['A Card', 'A Loan', 'B Loan']);
  expect(await services.runs.get(trial)).toMatchObject({ outOfDate: true });
});
