// Run by storage.test.ts on a small disk. It fills the disk, and prints what the app then does.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { solveAll, startServices, until } from './support';

const [disk, folder] = process.argv.slice(2);
const filler = join(disk, 'filler');
const refusalOf = (attempt) =>
  Promise.resolve()
    .then(attempt)
    .then(
      () => null,
      ({ message }) => message,
    );

const services = startServices(disk);
const { id: projectId } = await services.projects.create('Spring', folder);
const profitsOf = async ({ runs }) => (await runs.list(projectId)).map(({ profit }) => profit);
await solveAll(services, projectId, ['a.txt']);

await refusalOf(() => writeFileSync(filler, Buffer.alloc(1e6)));
const [{ runId }] = await solveAll(services, projectId, ['a.txt']);
const refusals = {
  run: services.queue.list(projectId)[0].problem,
  rename: await refusalOf(() => services.projects.update(projectId, { name: 'Autumn' })),
  theme: await refusalOf(() => services.settings.set('theme', 'dark')),
};
const restarted = startServices(disk);
const afterRestart = {
  name: restarted.projects.open(projectId).name,
  profits: await profitsOf(restarted),
};

rmSync(filler);
await services.queue.resume([runId]);
await until(() => services.queue.progress().left === 0);
console.log(
  JSON.stringify({ refusals, afterRestart, profitsAfterRetry: await profitsOf(services) }),
);
