import { existsSync, statSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { z } from 'zod';
import { UserError } from '../../../solver-worker/model/errors';
import { pathWithin, placeOf } from '../../../solver-worker/workspace/instances/campaign-paths';
import { findMonths } from '../../../solver-worker/workspace/months/find-months';
import { addInventedMonth } from '../../../solver-worker/workspace/results/invented-month';
import { upgradeProject } from '../../../solver-worker/workspace/runs/upgrade-project';
import { copySamples } from '../../samples';
import type { Services } from '../../services';
import {
  idSchema,
  projectNameSchema,
  projectRefSchema,
  projectSettingsSchema,
  type Project,
} from '../../../solver-worker/workspace/storage/project';
import {
  openProjectFile,
  PROJECT_EXTENSION,
  saveProjectFile,
} from '../../../solver-worker/workspace/storage/project-file';
import { whileLocked } from '../../../solver-worker/workspace/storage/file-lock';
import { chooseOutput, filtersFor } from '../choose-output';
import { noInput, operation } from '../operation';

/** The project that is on screen, which a file of scores then joins. */
const currentSchema = z.object({ current: idSchema.nullable() });

/** A project to show, and in it the campaign of the file that was opened. */
interface Opened extends Project {
  /** In place of a campaign: the file is a list of opt-outs, which the user may want to add. */
  readonly optOuts?: { readonly file: string };
  readonly campaign?: {
    readonly path: string;
    /** It is a lone table that the user has not confirmed yet, or it cannot be read. */
    readonly needsSetUp: boolean;
    /** A new lone file may well be next month's scores for the one that was last solved. */
    readonly mayRefresh: { readonly path: string; readonly file: string } | null;
  };
}

function reopen(projectId: string, services: Services): Project {
  const project = services.projects.open(projectId);
  void upgradeProject(projectId, services);
  return project;
}

/** A folder has one project: opening it again finds its runs. */
async function projectOf(folder: string, services: Services, name = basename(folder)) {
  const { projects } = services;
  const known = projects.list().find((project) => pathWithin(project.folder, folder) === '.');
  return known
    ? reopen(known.id, services)
    : projects.create(name.trim().slice(0, 200) || folder, folder);
}

async function openPath(
  given: string,
  current: string | null,
  services: Services,
): Promise<Opened> {
  const { projects, pool, catalogue } = services;
  const stats = statSync(given, { throwIfNoEntry: false });
  if (!stats) throw new UserError(`There is no file or folder at ${given}.`);
  const file = resolve(given);
  if (stats.isDirectory()) return projectOf(file, services);
  if (extname(file).toLowerCase() === `.${PROJECT_EXTENSION}`)
    return openProjectFile(file, services);

  if (current && (await pool.run('isOptOutList', file))) {
    return { ...projects.get(current), optOuts: { file } };
  }
  // In the open project it meets the rules and the history of the months before.
  const project = current ? projects.get(current) : await projectOf(dirname(file), services);
  const [campaign = file] = await pool.run('findCampaigns', file);
  const { path, elsewhere } = placeOf(project.id, campaign, projects);
  const ref = { projectId: project.id, path };
  const readOptions = projects.readOptions(ref);
  const runs = await services.runStore.list(project.id);
  const isKnown = Object.keys(readOptions).length > 0 || runs.some((run) => run.path === path);
  const isNewAndLone = !isKnown && (await pool.run('isLoneTable', { file: campaign, readOptions }));
  await projects.editCampaign(ref, { opened: true, file: elsewhere, removed: undefined });
  const isUnreadable = () =>
    catalogue.facts(ref).then(
      () => false,
      () => true,
    );
  const last = runs.find((run) => {
    const { opened, monthSince } = projects.campaign({ ...ref, path: run.path });
    return opened ?? monthSince !== undefined;
  });
  const mayRefresh = isNewAndLone && last ? { path: last.path, file } : null;
  const needsSetUp = isNewAndLone || (await isUnreadable());
  return { ...project, campaign: { path, needsSetUp, mayRefresh } };
}

export const projects = {
  list: operation(noInput, (_, { projects }) =>
    projects.list().map((project) => ({
      ...project,
      missing: !existsSync(project.folder),
      /** It came from a project file, so its campaigns are deleted with it. */
      ownsFolder: pathWithin(projects.dataFolder(project.id), project.folder) !== null,
    })),
  ),
  open: operation(projectRefSchema, ({ projectId }, services) => reopen(projectId, services)),
  openDropped: operation(
    z.union([z.string().min(1), currentSchema.extend({ path: z.string().min(1) })]),
    (dropped, services) =>
      typeof dropped === 'string'
        ? openPath(dropped, null, services)
        : openPath(dropped.path, dropped.current, services),
  ),
  chooseFolder: operation(noInput, async (_, services) => {
    const folder = await services.dialogs.chooseFolder('Open a folder of campaigns');
    return folder === null ? null : openPath(folder, null, services);
  }),
  chooseFile: operation(currentSchema, async ({ current }, services) => {
    const file = await services.dialogs.chooseFile('Open scores, a campaign or a project', []);
    return file === null ? null : openPath(file, current, services);
  }),
  chooseProjectFile: operation(noInput, async (_, services) => {
    const file = await services.dialogs.chooseFile('Open a project', filtersFor(PROJECT_EXTENSION));
    return file === null ? null : openProjectFile(file, services);
  }),
  /** Gives the file, or null if the user chose none. */
  saveFile: operation(projectRefSchema, async ({ projectId }, services) => {
    const name = `${services.projects.get(projectId).name}.${PROJECT_EXTENSION}`;
    const file = await chooseOutput(services, 'Save the project to a file', { name });
    if (file !== null) await whileLocked(file, () => saveProjectFile(projectId, file, services));
    return file;
  }),
  openSample: operation(noInput, async (_, services) => {
    const project = await projectOf(
      await copySamples(services.dataFolder),
      services,
      'Sample campaigns',
    );
    await addInventedMonth(project.id, services);
    return project;
  }),
  settings: operation(projectRefSchema, async ({ projectId }, services) => {
    await findMonths(projectId, services);
    return services.projects.settings(projectId);
  }),
  change: operation(
    projectRefSchema.extend(projectSettingsSchema.partial().shape),
    async ({ projectId, ...change }, services) => {
      await findMonths(projectId, services);
      await services.projects.changeSettings(projectId, change);
    },
  ),
  rename: operation(
    projectRefSchema.extend({ name: projectNameSchema }),
    ({ projectId, name }, { projects }) => projects.update(projectId, { name }),
  ),
  relocate: operation(projectRefSchema, async ({ projectId }, services) => {
    const { projects, dialogs, events } = services;
    const { name } = projects.get(projectId);
    const folder = await dialogs.chooseFolder(`Where is the folder of ${name} now?`);
    if (folder === null) return;
    await projects.update(projectId, { folder: resolve(folder) });
    events.changed('instances');
    events.changed('runs');
    void upgradeProject(projectId, services);
  }),
  remove: operation(projectRefSchema, async ({ projectId }, { projects, queue }) => {
    await queue.stop(queue.list(projectId).map(({ id }) => id));
    return projects.remove(projectId);
  }),
};
