// Never regenerate this fixture: release 1.0.0 wrote it, and it stands for what users already have.
import { appendFileSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { upgradeProject } from '../../solver-worker/workspace/runs/upgrade-project';
import { clientLabel, productLabel } from '../../solver-worker/model/instance';
import { forEachOffer } from '../../solver-worker/model/offers';
import { scratchFolder } from '../support/scratch-folder';
import { solveAll, startServices } from './support';

async function oldProject() {
  const root = scratchFolder();
  cpSync('test/fixtures/project-v1-tables', root, { recursive: true });
  const restart = () => {
    const services = startServices(join(root, 'data'));
    onTestFinished(() => services.pool.close());
    return services;
  };
  const services = restart();
  const [{ id: projectId }] = services.projects.list();
  const folder = join(root, 'campaigns');
  await services.projects.update(projectId, { folder });
  const runs = await services.runStore.list(projectId);
  const refOf = (path) => ({
    projectId,
    runId: runs.find((it) => it.path === path && !it.scenario).id,
  });
  const stored = join(services.projects.dataFolder(projectId), 'runs');
  const filesOf = (type) =>
    readdirSync(stored).flatMap((name) =>
      name.endsWith(type) ? readFileSync(join(stored, name), 'hex') : [],
    );
  return { services, projectId, folder, restart, refOf, filesOf };
}

function offersOf({ instance, plan }) {
  const offers = [];
  forEachOffer(instance, plan.offers, (_, client, product) =>
    offers.push(`${clientLabel(instance, client)} ${productLabel(instance, product)}`),
  );
  return offers.join(', ');
}

test('its runs open with the same figures, however their files are read today, and then outlive them', async () => {
  const { services, projectId, folder, restart, refOf, filesOf } = await oldProject();
  const plans = filesOf('.plan');
  await upgradeProject(projectId, services);
  const listed = await services.runs.list(projectId);
  expect(listed.filter(({ outOfDate }) => !outOfDate).map(({ path }) => path)).toEqual([
    'sparse',
    'unclear',
    'sparse',
  ]);
  const [fresh] = await solveAll(services, projectId, ['sparse']);
  expect((await services.runs.get(fresh)).snapshot).toBe(
    (await services.runs.get(refOf('sparse'))).snapshot,
  );
  await services.storedData.removeRuns(projectId, [fresh.runId]);
  rmSync(folder, { recursive: true });

  const { runs, notices } = restart();
  const figures = [];
  for (const { id: runId } of listed) {
    const { run, report } = await runs.open({ projectId, runId });
    figures.push([run.path, run.scenario?.name, run.objective, report.profit].join(' '));
  }
  expect(figures.sort()).toEqual([
    'max-offers  24 24',
    'opt-out  24 24',
    'parts/part-00000.csv  25 25',
    'parts/part-00001.csv  6 6',
    'sparse  32 32',
    'sparse No second 22 22',
    'suppressed  32 32',
    'totals  66 66',
    'unclear  24 24',
  ]);
  const [sparse, optOut] = await Promise.all(
    ['sparse', 'opt-out'].map((it) => runs.open(refOf(it))),
  );
  expect(offersOf(sparse)).toBe('C1 Loan, C2 Card, C3 Fund, C4 Card, C4 Loan, C5 Card, C8 Fund');
  expect(offersOf(optOut)).toBe('C1 Card, C2 Card, C2 Loan, C3 Loan');
  expect(optOut.instance.notes[0]).toMatch(/earlier Offerplan.*passed over/);
  expect([filesOf('.plan'), notices.list()]).toEqual([plans, []]);
});

test('its scenarios take the names of their products, and keep them when the table is reordered', async () => {
  const { services, projectId, folder } = await oldProject();
  await upgradeProject(projectId, services);
  const [scenario] = services.projects.scenarios(projectId);
  expect(scenario.products).toEqual([{ product: 'Loan', force: 'closed' }]);
  expect((await services.runs.list(projectId))[0].scenario).toEqual(scenario);

  const reordered = 'Product,Cost per offer,Budget\nLoan,2,10\nCard,1,3\nFund,1,10\n';
  writeFileSync(join(folder, 'sparse/products.csv'), reordered);
  const [ref] = await solveAll(services, projectId, ['sparse'], { scenario });
  expect((await services.runs.get(ref)).profit).toBe(22);
});

test('a run whose file has changed keeps its figures, and opens once the file is back', async () => {
  const { services, folder, refOf, filesOf } = await oldProject();
  const [file, before] = [join(folder, 'sparse/offers.csv'), filesOf('')];
  const content = readFileSync(file);
  // The plan would still pass and earn the same, but it is no longer the best.
  appendFileSync(file, 'C8,Loan,90\n');
  expect(await services.runs.get(refOf('sparse'))).toMatchObject({
    ...{ profit: 32, viewable: false },
    whyNotViewable: expect.stringContaining('has changed or moved'),
  });
  expect(filesOf('')).toEqual(before);

  writeFileSync(file, content);
  expect((await services.runs.open(refOf('sparse'))).report.profit).toBe(32);
});
