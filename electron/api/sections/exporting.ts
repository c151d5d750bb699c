import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { listChoicesSchema, listColumns } from '../../../solver-worker/exports/mailing-list';
import type { RunHeading } from '../../../solver-worker/benchmark/run-record';
import { removeLeftover } from '../../../solver-worker/files/atomic-write';
import { refusalToWrite } from '../../../solver-worker/files/file-errors';
import { makeFolder } from '../../../solver-worker/files/make-folder';
import { portableName } from '../../../solver-worker/files/portable-name';
import { isSameFile } from '../../../solver-worker/files/same-file';
import { findReference } from '../../../solver-worker/formats/reference-csv';
import { withFeed } from '../../../solver-worker/threads/feed';
import {
  batchRun,
  headingFor,
  solvedRun,
} from '../../../solver-worker/workspace/results/exported-run';
import { openPlannedRun } from '../../../solver-worker/workspace/results/planned-run';
import type { Services } from '../../services';
import {
  idSchema,
  instancePathSchema,
  projectRefSchema,
  runRefSchema,
} from '../../../solver-worker/workspace/storage/project';
import { chooseOutput, filtersFor, type Output } from '../choose-output';
import { noInput, operation } from '../operation';

const batchSchema = projectRefSchema.extend({
  runIds: z.array(idSchema).min(1),
  /** Adds each run's products and offers, for which its instance must be read. */
  withPlans: z.boolean(),
  referenceFile: z.string().nullable(),
});

const listsSchema = runRefSchema.extend(listChoicesSchema.shape);

const nameOf = ({ instanceName, scenarioName }: RunHeading) =>
  portableName(scenarioName === null ? instanceName : `${instanceName} - ${scenarioName}`);

/** Asks where to save, and writes there. Gives the file, or null if the user cancelled. */
async function saveAs(
  output: Output,
  services: Services,
  write: (file: string, taskLabel: string) => Promise<unknown>,
): Promise<string | null> {
  const file = await chooseOutput(services, 'Export', output);
  if (file !== null) await write(file, `Exporting ${basename(file)}`);
  return file;
}

/** Asks for a place, and writes into a new folder there, so that no earlier list is touched. */
async function saveInNewFolder(
  heading: RunHeading,
  { dialogs }: Services,
  write: (folder: string, taskLabel: string) => Promise<unknown>,
): Promise<string | null> {
  const place = await dialogs.chooseFolder('Choose where to put the folder of lists');
  if (place === null) return null;
  if (isSameFile(place, heading.instancePath)) {
    throw refusalToWrite(
      place,
      'the lists would join the campaign’s own data. Choose another place',
    );
  }
  const first = join(place, `${nameOf(heading)} mailing lists`);
  let folder = first;
  for (let copy = 2; existsSync(folder); copy++) folder = `${first} ${copy}`;
  makeFolder(folder);
  try {
    await write(folder, `Exporting ${basename(folder)}`);
    return folder;
  } catch (error) {
    removeLeftover(folder);
    throw error;
  }
}

/** Unless the choices say otherwise, the lists leave out the run's own control group. */
async function openLists(
  { projectId, runId, ...choices }: z.infer<typeof listsSchema>,
  services: Services,
) {
  const { run, instance, plan, controls } = await openPlannedRun({ projectId, runId }, services);
  const heading = headingFor(projectId, run, services);
  const { controlGroup: choice = run.controlGroup } = choices;
  const draw = choice && { instance, plan, choice, mailing: run.startDate ?? '' };
  const controlGroup = draw && (await services.pool.run('settleControlGroup', draw, controls));
  const names = {
    file: `${nameOf(heading)} mailing list.csv`,
    controlStem: `${nameOf(heading)} control group`,
  };
  const request = { ...choices, ...names, controlGroup, instance, plan };
  const preview = () => services.pool.run('previewMailingList', request, controls);
  return { request, heading, preview };
}

export const exporting = {
  workbook: operation(runRefSchema, async (ref, services) => {
    const run = await solvedRun(ref, services);
    const target = { name: `${nameOf(run)} plan.xlsx`, sources: [run.instancePath] };
    return saveAs(target, services, (file, label) =>
      services.tasks.job(label, 'exportRun', { file, run }),
    );
  }),
  /** What the lists of a run can carry and be split by, and the control group that it has. */
  listColumns: operation(runRefSchema, async (ref, services) => {
    const { run, instance } = await openPlannedRun(ref, services);
    return { ...listColumns(instance), controlGroup: run.controlGroup };
  }),
  listPreview: operation(listsSchema, async (input, services) => {
    return (await openLists(input, services)).preview();
  }),
  /** Gives the file, or the new folder if there are several files. */
  mailingList: operation(listsSchema, async (input, services) => {
    const { request, heading, preview } = await openLists(input, services);
    const write = (label: string, target: { file: string; splitBy?: string[] }) =>
      services.tasks.job(label, 'exportMailingList', { ...request, ...target });
    const { files } = await preview();
    const saved =
      files.length === 1
        ? await saveAs(
            { name: files[0].name, sources: [heading.instancePath] },
            services,
            (file, label) => write(label, { file, splitBy: [] }),
          )
        : await saveInNewFolder(heading, services, (folder, label) =>
            write(label, { file: join(folder, request.file) }),
          );
    if (saved !== null && input.controlGroup !== undefined) {
      await services.runs.setControlGroup(
        { projectId: input.projectId, runId: input.runId },
        request.controlGroup,
      );
    }
    return saved;
  }),
  batch: operation(batchSchema, async ({ runIds, referenceFile, ...options }, services) => {
    const { projectId } = options;
    const wanted = new Set(runIds);
    // Oldest first, since the workbook compares a method's last run on an instance.
    const chosen = (await services.runs.list(projectId))
      .filter(({ id }) => wanted.has(id))
      .reverse();
    const name = `${services.projects.get(projectId).name} results.xlsx`;
    const sources = chosen.map((run) => headingFor(projectId, run, services).instancePath);
    return saveAs({ name, sources }, services, (file, label) =>
      withFeed(
        chosen.length,
        (index) => batchRun(chosen[index], options, services),
        (runs) => services.tasks.job(label, 'exportBatch', { file, runs, referenceFile }),
      ),
    );
  }),
  chooseReference: operation(noInput, async (_, { dialogs, pool }) => {
    const file = await dialogs.chooseFile('Load reference results', filtersFor('csv'));
    if (file !== null) await pool.run('readReference', file);
    return file;
  }),
  /** How many of these instances the reference results cover. */
  coverage: operation(
    z.object({ file: z.string(), paths: z.array(instancePathSchema) }),
    async ({ file, paths }, { pool }) => {
      const reference = await pool.run('readReference', file);
      const covered = paths.filter((path) => findReference(reference, path)).length;
      return { name: basename(file), covered };
    },
  ),
};
