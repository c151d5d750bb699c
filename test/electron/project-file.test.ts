import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { applyRefresh } from '../../solver-worker/workspace/instances/refresh';
import {
  openProjectFile,
  saveProjectFile,
} from '../../solver-worker/workspace/storage/project-file';
import { scratchFolder } from '../support/scratch-folder';
import { APRIL, offersOf, REST, solve, solvedMarch } from './month-project';
import { newProject } from './new-project';
import { solveAll, startServices } from './support';

function colleague() {
  const home = scratchFolder();
  const services = startServices(join(home, 'data'));
  onTestFinished(() => services.pool.close());
  return { services, home };
}

async function saved(projectId, services) {
  const file = join(scratchFolder(), 'Spring.offerplan');
  await saveProjectFile(projectId, file, services);
  return file;
}

test('a colleague gets the campaigns, scenarios, runs and history, and no other file', async () => {
  const own = await solvedMarch({ 'salaries.pdf': 'Private' });
  await own.markSent();
  const downloads = scratchFolder({ 'april.csv': APRIL });
  const refresh = {
    ...own.campaign,
    file: join(downloads, 'april.csv'),
    leaveOut: [],
    since: null,
  };
  await applyRefresh(refresh, '2027-04-01', own.services);
  const file = await saved(own.projectId, own.services);
  const parts = unzipSync(readFileSync(file));
  expect(Object.keys(parts).filter((name) => /salaries/.test(name))).toEqual([]);
  expect(Buffer.from(parts['project.json']).toString()).not.toMatch(/offerplan-/);
  for (const gone of [own.folder, downloads]) rmSync(gone, { recursive: true });

  const { services } = colleague();
  const { id: projectId, name } = await openProjectFile(file, services);
  expect([name, services.projects.scenarios(projectId)]).toEqual(['Spring', [REST]]);
  expect(await services.runs.list(projectId)).toMatchObject([{ sent: true, outOfDate: false }]);
  expect(await offersOf(services, { ...own.march, projectId })).toEqual(['A Card', 'B Loan']);
  const april = await solve(services, projectId, 'april.csv');
  expect(await offersOf(services, april)).toEqual(['C Card', 'D Loan']);
  expect((await openProjectFile(file, services)).name).toBe('Spring (2)');
});

test('a campaign that is the project’s own folder keeps its name', async () => {
  const own = await newProject({
    'offers.csv': 'Client,Product,Return\nA,Card,9\n',
    'products.csv': 'Product,Cost\nCard,1\n',
  });
  const { services } = colleague();
  const { id: projectId } = await openProjectFile(
    await saved(own.projectId, own.services),
    services,
  );
  expect((await services.catalogue.list(projectId)).rows).toMatchObject([
    { path: '.', stem: basename(own.folder) },
  ]);
});

test('a damaged, newer or ill-made file is refused, and leaves nothing behind', async () => {
  const own = await newProject();
  const [{ runId }] = await solveAll(own.services, own.projectId, ['a.txt']);
  const file = await saved(own.projectId, own.services);
  const sound = readFileSync(file);
  const { 'offerplan.json': manifest, ...parts } = unzipSync(sound);
  const json = (content) => strToU8(JSON.stringify(content));
  const edited = (name, change) => ({
    [name]: json({ ...JSON.parse(Buffer.from(parts[name])), ...change }),
  });
  /** With a true list of contents, so that only the change itself is at fault. */
  const repacked = (changes, version = 1) => {
    const all = { ...parts, ...changes };
    const files = Object.entries(all).map(([name, bytes]) => ({
      name,
      sha256: createHash('sha256').update(bytes).digest('hex'),
    }));
    return zipSync({ ...all, 'offerplan.json': json({ version, files }) });
  };
  const { services, home } = colleague();
  const named = (name) => [repacked({ [name]: json('x') }), /damaged/];
  const snapshot = Object.keys(parts).find((name) => name.startsWith('snapshots/'));
  const inSnapshot = sound.indexOf(parts[snapshot]) + 30;
  const cases = [
    ['Client,Score\n', /not an Offerplan project/],
    [sound.subarray(0, -9), /damaged/],
    [Buffer.from(sound).fill(~sound[inSnapshot], inSnapshot, inSnapshot + 1), /is damaged/],
    [zipSync({ 'project.json': parts['project.json'], 'offerplan.json': manifest }), /is missing/],
    [repacked({}, 2), /newer Offerplan/],
    [repacked(edited('project.json', { version: 99 })), /newer Offerplan/],
    [repacked(edited(`runs/${runId}.json`, { snapshot: '../../x' })), /cannot be read/],
    [repacked(edited('project.json', { campaigns: { 'a.txt': { file } } })), /outside the project/],
    ...['../../x', 'campaigns/../../x', join(home, 'x'), 'campaigns\\..\\x'].map(named),
    ...['campaigns/C:x', 'campaigns/NUL.txt', 'campaigns/A.TXT', 'settings.json'].map(named),
  ];
  for (const [content, refusal] of cases) {
    writeFileSync(file, content);
    await expect(openProjectFile(file, services)).rejects.toThrow(refusal);
  }
  expect(readdirSync(home, { recursive: true })).toEqual(['data', join('data', 'projects')]);

  writeFileSync(file, repacked({}));
  expect((await openProjectFile(file, services)).name).toBe('Spring');
});
