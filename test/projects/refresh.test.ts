import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { applyRefresh, previewRefresh } from '../../solver-worker/workspace/instances/refresh';
import { solvedRun } from '../../solver-worker/workspace/results/exported-run';
import {
  openProjectFile,
  saveProjectFile,
} from '../../solver-worker/workspace/storage/project-file';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { clientLabel, productLabel } from '../../solver-worker/model/instance';
import { forEachOffer } from '../../solver-worker/model/offers';
import { findNewProducts } from '../../solver-worker/projects/new-products';
import { APRIL, offersOf, REST, solvedMarch, TYPED } from '../electron/month-project';
import { newProject } from '../electron/new-project';
import { solveAll } from '../electron/support';
import { scratchFolder } from '../support/scratch-folder';

const SCORES = 'Client,Product,Return\nA,Card,9\nB,Card,8\nC,Card,7\n';
const strangers = Array.from({ length: 25_000 }, (_, at) => `X${at},yes`).join('\n');

/** By the campaign's own files and by the project's opt-outs. */
async function allowedIn({ instances, inputs }, ref) {
  const loaded = await instances.load(ref);
  const { exclusions } = await inputs.exclusions(ref, loaded, '2027-04-01');
  const instance = { ...loaded.instance, ...exclusions };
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

test('a long table of consents lasts through two refreshes and a project file', async () => {
  const { services, projectId, folder, to, refreshed } = await spring({
    'offers.csv': SCORES,
    'clients.csv': `Client,Consent\n${strangers}\nA,yes\nB,\nC,yes\n`,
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
  await expect(reading).rejects.toThrow(/clients.*missing or damaged/);
});

test('a list of opt-outs holds beside the next month’s, and is the project’s to remove', async () => {
  const project = await spring({ 'offers.csv': SCORES, 'opt-outs.csv': 'Client\nB\n' });
  const { services, projectId, to, refreshed } = project;
  const { path, offers } = await refreshed(
    to({ 'offers.csv': SCORES, 'suppression.csv': 'Client\nC\n' }),
  );
  expect(offers).toEqual(['A Card']);
  await services.optOuts.remove(projectId, services.optOuts.list(projectId).lists[0].id);
  expect(await allowedIn(services, { projectId, path })).toEqual(['A Card', 'B Card']);
});

test('opt-outs in a column of the old scores go along', async () => {
  const { services, to, refreshed } = await spring({
    'offers.csv': 'Client,Product,Return,Opt out\nA,Card,9,no\nB,Card,8,yes\nZ,Card,8,yes\n',
  });
  const refresh = to({ 'april.csv': SCORES });
  const { found } = await previewRefresh(refresh, services);
  expect(found.changes.unblocked.count).toBe(0);
  const april = await refreshed(refresh);
  expect(april.offers).toEqual(['A Card', 'C Card']);
  expect((await refreshed(to({ 'may.csv': SCORES }, { path: april.path }))).offers).toEqual(
    april.offers,
  );
});

test.each(['taken along', 'renewed'])(
  'the scores’ opt-outs go along beside those of a table that is %s',
  async (how) => {
    const details = { 'Customer details.csv': 'Client,Do not contact\nA,no\nB,yes\nC,no\n' };
    const { to, refreshed } = await spring({
      'offers.csv':
        'Client,Product,Return,Do not contact\nA,Card,9,yes\nB,Card,8,no\nC,Card,7,no\n',
      ...details,
    });
    const beside = how === 'renewed' ? details : {};
    const april = await refreshed(to({ 'april.csv': SCORES, ...beside }));
    const may = await refreshed(to({ 'may.csv': SCORES, ...beside }, { path: april.path }));
    expect([april.offers, may.offers]).toEqual([['C Card'], ['C Card']]);
  },
);

test.each([
  ['Opt out', ['Card', 'Loan', 'no'], ['A Fund']],
  ['Opt out', ['Card', 'yes', 'Loan'], []],
  ['Opt out', ['n/a', 'yes', ''], []],
  ['Consent', ['yes', 'opted out', 'yes'], []],
  ['Consent', ['NA', 'yes', ''], ['A Card', 'A Loan', 'A Fund']],
])('no ban is lost where a client’s rows under %s say %j', async (header, cells, left) => {
  const rows = ['A,Card,9', 'A,Loan,8', 'A,Fund,7'];
  const flagged = rows.map((row, at) => `${row},${cells[at]}`);
  const { to, refreshed } = await spring({
    'offers.csv': [`Client,Product,Return,${header}`, ...flagged].join('\n'),
  });
  const april = { 'april.csv': ['Client,Product,Return', ...rows].join('\n') };
  expect((await refreshed(to(april))).offers).toEqual(left);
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

const CLIENTS = 'Client,Contact limit,Do not contact\nA,3,no\nB,2,yes\nY,0,no\nZ,2,no\n';
const WITH_NEWCOMER = 'Client,Product,Return\nA,Card,9\nB,Card,8\nN,Card,7\nN,Loan,6\nN,Fund,5\n';

test.each(['in another file', 'overwritten'])(
  'new clients of scores %s get the lowest contact limit, and the refresh says so',
  async (how) => {
    const { services, projectId, folder, to, refreshed } = await spring({
      'offers.csv': 'Client,Product,Return\nA,Card,9\nB,Card,8\nZ,Card,1\n',
      'clients.csv': CLIENTS,
    });
    await solveAll(services, projectId, ['spring']);
    const refresh = to({ 'april.csv': WITH_NEWCOMER }, how === 'overwritten' && { file: null });
    if (refresh.file === null) {
      writeFileSync(join(folder, 'spring/offers.csv'), WITH_NEWCOMER);
      await expect(services.catalogue.load(refresh)).rejects.toThrow(
        /"N".*take the new clients in/,
      );
    }
    const { found } = await previewRefresh(refresh, services);
    expect(found.newClients).toMatch(/lacks 1 client.*"N".*"Contact limit" is 2/);
    expect(found).toMatchObject({ lostOptOuts: null, changes: { clients: { added: 1 } } });
    const [run] = await solveAll(services, projectId, [(await refreshed(refresh)).path]);
    expect(await offersOf(services, run)).toEqual(['A Card', 'N Card', 'N Loan']);
    const { notes, warnings } = await services.runs.get(run);
    expect([notes[0], warnings]).toEqual([found.newClients, []]);
  },
);

const withNewClients = (files) => openInstance(scratchFolder(files), { newClients: true });

test('a new client gets the settings’ limit where there is one, and has permitted nothing', async () => {
  const offers = { 'offers.csv': WITH_NEWCOMER };
  const settings = { 'settings.csv': 'Setting,Value\nContact limit,1\n' };
  const limited = await withNewClients({ ...offers, ...settings, 'clients.csv': CLIENTS });
  expect([...limited.contactLimit]).toEqual([3, 2, 1]);
  for (const header of ['Consent', 'Eligible']) {
    const clients = `Client,Contact limit,${header}\nA,1,yes\nB,1,yes\n`;
    const { eligible } = await withNewClients({ ...offers, 'clients.csv': clients });
    expect(eligible.filter(Boolean)).toHaveLength(2);
  }
});

test.each([
  ['have all changed', 'Client,Contact limit\nC-A,1\nC-B,1\n', 'A', /lists none of the scores/],
  ['have lost their zeros', 'Client,Contact limit\n007,0\nB,1\n', '7', /leading zeros/],
])('clients whose IDs %s are not taken for new ones', async (_, clients, id, cause) => {
  const offers = `Client,Product,Return\n${id},Card,9\nB,Card,8\n`;
  const reading = withNewClients({ 'offers.csv': offers, 'clients.csv': clients });
  await expect(reading).rejects.toThrow(cause);
});

test('changed data keeps the opt-outs that it has lost, and warns of the rules', async () => {
  const { services, projectId, folder } = await spring({
    'offers.csv': 'Client,Product,Return,Opt out\nA,Card,9,no\nB,Card,8,yes\n',
    'rules.csv': 'Rule,Measure,Max\nFew offers,offers,5\n',
  });
  const solved = async (changes) => {
    const [ref] = await solveAll(services, projectId, ['spring'], changes);
    return { ref, warnings: (await services.runs.get(ref)).warnings };
  };
  await solved({ scenario: REST });
  rmSync(join(folder, 'spring/rules.csv'));
  writeFileSync(join(folder, 'spring/offers.csv'), SCORES);

  const { ref, warnings } = await solved();
  expect(await offersOf(services, ref)).toEqual(['A Card', 'C Card']);
  expect(warnings).toEqual([expect.stringMatching(/lacks: “Few offers”\.$/)]);
  expect((await solvedRun(ref, services)).instance.notes[0]).toEqual(warnings[0]);
  expect((await solved({ basis: ref.runId })).warnings).toEqual(warnings);
});
