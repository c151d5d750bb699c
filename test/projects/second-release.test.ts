// Never regenerate this fixture: the second release wrote it, and it stands for what users have.
// January was sent under "Our rules". February's own list lacks January's opt-outs, C104 and C110.
import { appendFileSync, cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openProjectFile } from '../../solver-worker/workspace/storage/project-file';
import { upgradeProject } from '../../solver-worker/workspace/runs/upgrade-project';
import { startServices } from '../electron/support';
import { scratchFolder } from '../support/scratch-folder';
import { clientsPlanned, windowOn } from './window-api';

async function stored(form) {
  const root = scratchFolder();
  cpSync('test/fixtures/project-v2', root, { recursive: true });
  const services = startServices(join(root, form === 'data folder' ? 'data' : 'elsewhere'));
  const folder = join(root, 'campaigns');
  if (form === 'project file') await openProjectFile(join(root, 'Spring.offerplan'), services);
  else await services.projects.update(services.projects.list()[0].id, { folder });
  return { app: windowOn(services, services.projects.list()[0].id), folder };
}

test.each(['data folder', 'project file'])(
  'its %s opens whole, as months under the sent rules',
  async (form) => {
    const { app } = await stored(form);
    const { services, projectId } = app;
    const queued = services.queue.list(projectId);
    expect(queued).toMatchObject(form === 'data folder' ? [{ state: 'interrupted' }] : []);
    await services.queue.stop(queued.map(({ id }) => id));
    const [february, january] = await app.campaigns.list();
    expect([february, january]).toMatchObject([
      { name: 'february', date: '2026-02-08', plan: { profit: 224.5 }, sent: null },
      { name: 'january', date: '2026-01-11', plan: { profit: 357.5 }, whatIfs: [{ profit: 517 }] },
    ]);
    const { scenarios, rules, lists } = services.projects.file(projectId);
    expect([scenarios.length, rules.rules, lists.control.share]).toEqual([
      2,
      scenarios[0].rules,
      0.2,
    ]);
    const again = await app.send(january.plan.id);
    // Of the 17 who were sent to, C113 has opted out since.
    expect([again.sent.length, again.heldOut.length]).toEqual([16, 4]);

    const lost = ['C104', 'C110'];
    const { optedOutSince, changedSince } = await app.sending.check({ runId: february.plan.id });
    expect([optedOutSince.examples, changedSince]).toEqual([['C110'], ['opt-outs']]);
    const planned = await clientsPlanned(app, (await app.solve('february')).id);
    expect(planned.filter((client) => [...lost, 'C113', ...again.sent].includes(client))).toEqual(
      [],
    );
    expect([planned.length > 0, services.notices.list()]).toEqual([true, []]);
  },
);

test('opt-outs whose file was gone before they could be copied are warned of', async () => {
  const { app, folder } = await stored('data folder');
  await app.services.queue.stop(app.services.queue.list(app.projectId).map(({ id }) => id));
  rmSync(join(folder, 'february/opt-outs.csv'));
  const { warnings } = await app.solve('february');
  expect(warnings).toEqual([expect.stringMatching(/opted out may get offers.*opt-outs.csv/)]);
});

test('a run whose files hold opt-outs that its release passed over keeps its plan, and is out of date', async () => {
  const { app, folder } = await stored('data folder');
  const { services, projectId } = app;
  writeFileSync(join(folder, 'january/unsubscribes'), 'C101\n');
  await upgradeProject(projectId, services);
  const runs = await services.runs.list(projectId);
  const isStale = ({ changedSince }) => changedSince.includes('data');
  expect(runs.map((run) => [run.path, isStale(run)]).sort()).toEqual([
    ['february', false],
    ['january', true],
    ['january', true],
  ]);
  const january = runs.find(({ profit }) => profit === 357.5);
  expect((await services.runs.open({ projectId, runId: january.id })).report.profit).toBe(357.5);
});

test.each([
  ['refuses', 'export_0412.csv', 'id,date,reason\nC101,2026-01-02,moved\n'],
  [
    'finds opt-outs in',
    'unsubscribes',
    Array.from({ length: 20 }, (_, at) => `C${101 + at}\n`).join(''),
  ],
])(
  'a run whose data was freed opens, though today the reader %s its files',
  async (_, name, text) => {
    const { app, folder } = await stored('data folder');
    const { services, projectId } = app;
    const snapshots = join(folder, '../data/projects', projectId, 'snapshots');
    const { id: runId, snapshot } = (await services.runStore.list(projectId)).find(
      ({ profit }) => profit === 357.5,
    );
    const open = () => {
      rmSync(join(snapshots, snapshot), { force: true });
      return services.runs.open({ projectId, runId });
    };
    const products = join(folder, 'january/products.csv');
    writeFileSync(join(folder, 'january', name), text);
    appendFileSync(products, 'Bond,1,1\n');
    await expect(open()).rejects.toThrow(/has changed or moved/);
    cpSync('test/fixtures/project-v2/campaigns/january/products.csv', products);
    const { report, run } = await open();
    expect([report.profit, run.readDifferently]).toEqual([357.5, true]);
  },
);
