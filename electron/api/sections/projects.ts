import { existsSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { z } from 'zod';
import { UserError } from '../../../solver-worker/model/errors';
import { copySamples } from '../../samples';
import type { Services } from '../../services';
import { projectNameSchema, projectRefSchema } from '../../storage/project';
import { noInput, operation } from '../operation';

/** A folder has one project: opening it again finds its runs. */
async function projectOf(folder: string, name: string, { projects }: Services) {
  const known = projects.list().find((project) => project.folder === folder);
  return known ? projects.open(known.id) : projects.create(name, folder);
}

/** A file stands for the folder that it is in. */
function openPath(path: string, services: Services) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new UserError(`There is no folder at ${path}.`);
  const folder = resolve(stats.isDirectory() ? path : dirname(path));
  return projectOf(folder, basename(folder).trim().slice(0, 200) || folder, services);
}

export const projects = {
  list: operation(noInput, (_, { projects }) =>
    projects.list().map((project) => ({ ...project, missing: !existsSync(project.folder) })),
  ),
  open: operation(projectRefSchema, ({ projectId }, { projects }) => projects.open(projectId)),
  openDropped: operation(z.string().min(1), openPath),
  chooseFolder: operation(noInput, async (_, services) => {
    const folder = await services.dialogs.chooseFolder('Open a folder of campaigns');
    return folder === null ? null : openPath(folder, services);
  }),
  openSample: operation(noInput, async (_, services) =>
    projectOf(await copySamples(services.dataFolder), 'Sample campaigns', services),
  ),
  rename: operation(
    projectRefSchema.extend({ name: projectNameSchema }),
    ({ projectId, name }, { projects }) => projects.update(projectId, { name }),
  ),
  relocate: operation(projectRefSchema, async ({ projectId }, { projects, dialogs, events }) => {
    const { name } = projects.get(projectId);
    const folder = await dialogs.chooseFolder(`Where is the folder of ${name} now?`);
    if (folder === null) return;
    await projects.update(projectId, { folder: resolve(folder) });
    events.changed('instances');
    events.changed('runs');
  }),
  remove: operation(projectRefSchema, async ({ projectId }, { projects, queue }) => {
    await queue.stop(queue.list(projectId).map(({ id }) => id));
    await projects.remove(projectId);
  }),
};
