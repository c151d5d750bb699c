import { join } from 'node:path';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { openProjectFile } from '../../solver-worker/workspace/storage/project-file';
import { PROJECT_FORMAT } from '../../solver-worker/workspace/storage/project';
import {
  parseVersioned,
  versionedText,
} from '../../solver-worker/workspace/storage/versioned-file';
import { scratchFolder } from '../support/scratch-folder';
import { newProject } from './new-project';
import { solveAll } from './support';

test('each older version takes the migrations that it lacks, and the very next one is refused', () => {
  const migrations = ['a', 'b'].map((step) => (old) => ({ steps: old.steps + step }));
  const format = { schema: z.object({ steps: z.string() }), migrations };
  const parse = (version) => parseVersioned(JSON.stringify({ version, steps: '' }), format, 'It');
  expect([1, 2, 3].map((version) => parse(version).steps)).toEqual(['ab', 'b', '']);
  expect(() => parse(4)).toThrow('It was saved by a newer Offerplan (format 4; this one reads');
});

test('two changes to a run at once are both kept', async () => {
  const { services, projectId, restart } = await newProject();
  const [ref] = await solveAll(services, projectId, ['a.txt']);
  const changes = [{ finishedAt: 1 }, { seconds: 2 }];
  await Promise.all(changes.map((change) => services.runStore.amend(ref, change)));
  expect(await restart().runStore.get(ref)).toMatchObject({ finishedAt: 1, seconds: 2 });
});

test('a record that is kept again after it was freed is written again', async () => {
  const { services, projectId } = await newProject();
  const { snapshots } = services;
  const record = { days: Float64Array.of(1, 2) };
  const id = await snapshots.keep(projectId, record);
  await snapshots.remove(projectId, id);
  expect(await snapshots.keep(projectId, record)).toBe(id);
  expect(snapshots.has(projectId, id)).toBe(true);
});

test('a project file cannot climb out of its own folder for a campaign', async () => {
  const { services, projectId } = await newProject();
  const campaigns = { 'a.txt': { file: 'elsewhere/../../a.txt' } };
  const text = versionedText(PROJECT_FORMAT, { ...services.projects.file(projectId), campaigns });
  const file = join(scratchFolder(), 'Spring.offerplan');
  await services.pool.run('writeArchive', { file, entries: [{ name: 'project.json', text }] });
  await expect(openProjectFile(file, services)).rejects.toThrow('outside the project');
});
