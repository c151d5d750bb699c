import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { easyInstance } from '../support/command-line';
import { newProject } from './new-project';
import { solveAll } from './support';

const snapshotsIn = ({ projects }, projectId) => join(projects.dataFolder(projectId), 'snapshots');
const profitOf = async ({ runs }, ref) => (await runs.open(ref)).report.profit;

test('plans outlive their file, on one copy for each version of the data', async () => {
  const { services, projectId, folder, restart } = await newProject();
  const [march, twin] = await solveAll(services, projectId, ['a.txt', 'a.txt']);
  writeFileSync(join(folder, 'a.txt'), easyInstance(10));
  const [april] = await solveAll(services, projectId, ['a.txt']);
  rmSync(folder, { recursive: true });

  const again = restart();
  expect([await profitOf(again, march), await profitOf(again, april)]).toEqual([13, 23]);
  expect(await again.runs.get(march)).toMatchObject({ outOfDate: true, viewable: true });
  const { versions } = await again.storedData.usage(projectId);
  expect(versions).toMatchObject([{ runs: 1 }, { runs: 2, sourceIntact: false }]);
  const kept = () => readdirSync(snapshotsIn(again, projectId));
  expect(versions[1].bytes).toBe(
    readFileSync(join(snapshotsIn(again, projectId), versions[1].snapshot)).length,
  );

  await again.storedData.removeRuns(projectId, [march.runId]);
  expect(kept()).toHaveLength(2);
  await again.storedData.removeRuns(projectId, [twin.runId]);
  expect(kept()).toEqual([versions[0].snapshot]);
});

test('freed or damaged data comes back from an unchanged file, and from no other', async () => {
  const { services, projectId, folder, restart } = await newProject();
  const [a, b] = await solveAll(services, projectId, ['a.txt', 'b.txt']);
  await profitOf(services, b);
  const { versions } = await services.storedData.usage(projectId);
  await services.storedData.free(
    projectId,
    versions.map(({ snapshot }) => snapshot),
  );
  expect(readdirSync(snapshotsIn(services, projectId))).toEqual([]);
  writeFileSync(join(folder, 'b.txt'), easyInstance(50));
  await expect(services.runs.open(b)).rejects.toThrow('has changed or moved');
  expect(await services.runs.get(b)).toMatchObject({ profit: 14, viewable: false });
  expect(await profitOf(services, a)).toBe(13);

  const file = join(snapshotsIn(services, projectId), (await services.runs.get(a)).snapshot);
  const sound = readFileSync(file);
  writeFileSync(file, sound.subarray(0, -4));
  const again = restart();
  expect(await profitOf(again, a)).toBe(13);
  expect(again.notices.list()).toEqual([expect.stringContaining('set aside')]);
  expect(readFileSync(file)).toEqual(sound);
});

test('a plan that passes the checker but earns another profit than its run is not shown', async () => {
  const { services, projectId, restart, runFile } = await newProject();
  const [best] = await solveAll(services, projectId, ['a.txt']);
  const scenario = { name: 'None', contactCap: 0 };
  const [empty] = await solveAll(services, projectId, ['a.txt'], { scenario });
  writeFileSync(runFile(best, 'plan'), readFileSync(runFile(empty, 'plan')));
  await expect(restart().runs.open(best)).rejects.toThrow('earns 0 on this data, not the 13');
});

test('the objective and the prices of rules are stored, and start the next solve of that data', async () => {
  const { services, projectId, folder, restart } = await newProject();
  const rules = [
    { kind: 'limit', name: 'Few', measure: 'offers', max: 2 },
    { kind: 'limit', name: 'Many', measure: 'offers', min: 3, penalty: 1 },
  ];
  const order = { method: 'decomposition', scenario: { name: 'Rules', rules } };
  const [ref] = await solveAll(services, projectId, ['a.txt'], order);
  const solved = await services.runs.get(ref);

  const again = restart();
  const { run, plan } = await again.runs.open(ref);
  expect([run.objective, run.history.at(-1).objective]).toEqual([run.profit - 1, run.profit - 1]);
  expect(run.sensitivities.budget).toHaveLength(2);
  expect(run.sensitivities).toEqual(solved.sensitivities);
  const jobs = vi.spyOn(again.pool, 'run');
  const lastOptions = () => jobs.mock.calls.findLast(([name]) => name === 'solve')[1].options;
  await solveAll(again, projectId, ['a.txt'], order);
  expect([...lastOptions().startingPlan.offers]).toEqual([...plan.offers]);
  expect(lastOptions().startingPrices).toEqual(run.sensitivities);

  writeFileSync(join(folder, 'a.txt'), easyInstance(10));
  await solveAll(again, projectId, ['a.txt'], order);
  expect(lastOptions().startingPlan).toBeUndefined();
});
