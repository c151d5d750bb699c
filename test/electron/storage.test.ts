import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { easyInstance } from '../support/command-line';
import { scratchFolder } from '../support/scratch-folder';
import { newProject } from './new-project';
import { solveAll, startServices } from './support';

const NEWER = '{"version":99,"future":true}';

function setAsideCopies(path) {
  const names = readdirSync(dirname(path)).filter((name) =>
    name.startsWith(`${basename(path)}.damaged-`),
  );
  return names.map((name) => readFileSync(join(dirname(path), name), 'utf8'));
}

const profitsOf = async ({ runs }, projectId) =>
  (await runs.list(projectId)).map(({ profit }) => profit).sort();

test('runs, plans, scenarios and read options survive a restart', async () => {
  const { services, projectId, folder, restart } = await newProject();
  const scenario = { name: 'No second', products: [{ product: 2, force: 'closed' }] };
  await services.projects.saveScenario(projectId, scenario);
  await services.projects.setReadOptions({ projectId, path: 'a.txt' }, { hurdle: 0.2 });
  const [ref] = await solveAll(services, projectId, ['a.txt'], { scenario });

  const { projects, runs } = restart();
  const { run, instance, plan, report } = await runs.open(ref);
  expect(projects.scenarios(projectId)).toEqual([scenario]);
  expect(run).toMatchObject({ status: 'optimal', profit: 9, scenario });
  expect(run.history.at(-1)).toMatchObject({ profit: 9, bound: 9 });
  expect([instance.hurdle, report.profit, [...plan.offers]]).toEqual([0.2, 9, [1, 0, 1, 0, 1, 0]]);
  expect(readdirSync(folder)).toEqual(['a.txt', 'b.txt']);
});

test('saves made at once all last, and two scenarios never share a name', async () => {
  const { services, projectId, restart } = await newProject();
  const save = (name, replacing) => services.projects.saveScenario(projectId, { name }, replacing);
  await Promise.all([save('A'), save('B'), save('C', 'A')]);
  await expect(save('B', 'C')).rejects.toThrow('already a scenario named "B"');
  expect(restart().projects.scenarios(projectId)).toEqual([{ name: 'C' }, { name: 'B' }]);
});

test.each(['', '{"version":1,"proj', '{"version":1,"projects":7}', '[]'])(
  'damaged settings (%s) are set aside, and the projects come back',
  async (damage) => {
    const { services, projectId, dataFolder, restart } = await newProject();
    await solveAll(services, projectId, ['a.txt']);
    const path = join(dataFolder, 'settings.json');
    writeFileSync(path, damage);

    const again = restart();
    expect(again.projects.list()).toMatchObject([{ id: projectId, name: 'Spring' }]);
    expect(await profitsOf(again, projectId)).toEqual([13]);
    expect(again.notices.list()).toEqual([expect.stringContaining('set aside')]);
    expect(setAsideCopies(path)).toEqual([damage]);
  },
);

test('damaged run, project and queue files are set aside, and the rest opens', async () => {
  const { services, projectId, dataFolder, restart, runFile } = await newProject();
  const [first] = await solveAll(services, projectId, ['a.txt', 'b.txt']);
  const paths = [
    runFile(first, 'json'),
    join(dataFolder, 'projects', projectId, 'project.json'),
    join(dataFolder, 'queue.json'),
  ];
  for (const path of paths) writeFileSync(path, '{"version":1');

  const again = restart();
  expect(again.projects.open(projectId).name).toBe('Spring');
  expect(await profitsOf(again, projectId)).toEqual([14]);
  expect(paths.flatMap(setAsideCopies)).toEqual(paths.map(() => '{"version":1'));
  expect(again.notices.list()).toHaveLength(3);
});

test('a damaged plan is set aside, and a wrong one is never shown', async () => {
  const { services, projectId, restart, runFile } = await newProject();
  const [cutOff] = await solveAll(services, projectId, ['a.txt']);
  const [capped] = await solveAll(services, projectId, ['a.txt'], {
    scenario: { name: 'None', contactCap: 0 },
  });
  const plan = readFileSync(runFile(cutOff, 'plan'));
  writeFileSync(runFile(cutOff, 'plan'), plan.subarray(0, -3));
  writeFileSync(runFile(capped, 'plan'), plan);

  const { runs } = restart();
  await expect(runs.open(cutOff)).rejects.toThrow('cannot be read. Solve the instance again');
  expect(setAsideCopies(runFile(cutOff, 'plan'))).toHaveLength(1);
  await expect(runs.open(capped)).rejects.toThrow('over its contact limit');
});

test('files from a newer release are refused untouched', async () => {
  const { services, projectId, dataFolder, restart, runFile } = await newProject();
  const [first] = await solveAll(services, projectId, ['a.txt', 'b.txt']);
  const paths = [
    runFile(first, 'json'),
    join(dataFolder, 'projects', projectId, 'project.json'),
    join(dataFolder, 'settings.json'),
  ];

  writeFileSync(paths[0], NEWER);
  const again = restart();
  expect(await profitsOf(again, projectId)).toEqual([14]);
  expect(again.notices.list()).toEqual([expect.stringContaining('newer Offerplan')]);

  writeFileSync(paths[1], NEWER);
  const { projects } = restart();
  expect(() => projects.open(projectId)).toThrow('newer Offerplan');
  await expect(projects.update(projectId, { name: 'Other' })).rejects.toThrow('newer Offerplan');

  writeFileSync(paths[2], NEWER);
  expect(restart).toThrow('newer Offerplan');
  expect(paths.map((path) => readFileSync(path, 'utf8'))).toEqual([NEWER, NEWER, NEWER]);
});

// Never regenerate this fixture: it stands for the data that users already have.
test('a version 1 project opens', async () => {
  const dataFolder = scratchFolder();
  cpSync('test/fixtures/project-v1/data', dataFolder, { recursive: true });
  const { projects, runs, queue, notices, pool } = startServices(dataFolder);
  onTestFinished(() => pool.close());
  const [{ id: projectId, name }] = projects.list();
  await projects.update(projectId, { folder: resolve('test/fixtures/project-v1/campaigns') });

  const stored = await runs.list(projectId);
  const opened = await Promise.all(stored.map(({ id }) => runs.open({ projectId, runId: id })));
  expect(name).toBe('Spring');
  expect(projects.scenarios(projectId).map((scenario) => scenario.name)).toEqual([
    'No second',
    'Impossible',
  ]);
  expect(opened.map(({ run, report }) => [run.status, report?.profit])).toEqual([
    ['infeasible', undefined],
    ['optimal', 9],
    ['optimal', 13],
  ]);
  expect(queue.list(projectId)).toMatchObject([{ path: 'small.txt', state: 'interrupted' }]);
  expect(notices.list()).toEqual([]);
});

test('on a disk that is really full, saving is refused in words and nothing is lost', ({
  skip,
}) => {
  const [disk, folder] = [scratchFolder(), scratchFolder({ 'a.txt': easyInstance() })];
  // The small disk exists only for this one command, and needs no privileges.
  const mounted = [
    '--map-root-user',
    '--mount',
    'sh',
    '-c',
    'mount -t tmpfs -o size=128k tmpfs "$0" && exec "$@"',
    disk,
  ];
  const onSmallDisk = (...command) =>
    spawnSync('unshare', [...mounted, ...command], { encoding: 'utf8' });
  skip(onSmallDisk('true').status !== 0, 'This system cannot make a small private disk.');

  const { stdout, stderr } = onSmallDisk(
    process.execPath,
    '--import',
    'tsx',
    'test/electron/fill-the-disk.ts',
    disk,
    folder,
  );
  expect(stderr).toBe('');
  const full = expect.stringContaining('the disk is full');
  expect(JSON.parse(stdout)).toEqual({
    refusals: { run: full, rename: full, theme: full },
    afterRestart: { name: 'Spring', profits: [13] },
    profitsAfterRetry: [13, 13],
  });
});
