import { basename, join } from 'node:path';
import { z } from 'zod';
import { listChoicesSchema, listColumns } from '../../../solver-worker/exports/mailing-list';
import type { RunHeading } from '../../../solver-worker/benchmark/run-record';
import { portableName } from '../../../solver-worker/files/portable-name';
import { findReference } from '../../../solver-worker/formats/reference-csv';
import { withFeed } from '../../../solver-worker/threads/feed';
import {
  batchRun,
  headingFor,
  solvedRun,
} from '../../../solver-worker/workspace/results/exported-run';
import { optedOutSince, recordLeftOut } from '../../../solver-worker/workspace/months/sending';
import { openPlannedRun } from '../../../solver-worker/workspace/results/planned-run';
import type { Services } from '../../services';
import {
  idSchema,
  instancePathSchema,
  projectRefSchema,
  runRefSchema,
} from '../../../solver-worker/workspace/storage/project';
import { chooseOutput, filtersFor, saveInNewFolder, type Output } from '../choose-output';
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

/** Unless the choices say otherwise, the lists leave out the run's own control group. Late opt-outs always go. */
async function openLists(
  { projectId, runId, ...choices }: z.infer<typeof listsSchema>,
  services: Services,
) {
  const { run, instance, plan, controls } = await openPlannedRun({ projectId, runId }, services);
  const heading = headingFor(projectId, run, services);
  const { controlGroup: choice = run.controlGroup ?? run.terms?.standingGroup ?? null } = choices;
  const draw = choice && { instance, plan, choice, mailing: run.startDate ?? '' };
  const controlGroup = draw && (await services.pool.run('settleControlGroup', draw, controls));
  const names = {
    file: `${nameOf(heading)} mailing list.csv`,
    controlStem: `${nameOf(heading)} control group`,
  };
  const { leftOut } = await optedOutSince({ projectId, runId }, services);
  const request = { ...choices, ...names, controlGroup, instance, plan, leftOut: leftOut?.offers };
  const preview = () => services.pool.run('previewMailingList', request, controls);
  return { request, heading, preview, leftOut };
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
    const { request, heading, preview, leftOut } = await openLists(input, services);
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
        : await saveInNewFolder(
            { name: nameOf(heading), file: heading.instancePath },
            services,
            (folder) =>
              write(`Exporting ${basename(folder)}`, { file: join(folder, request.file) }).then(
                () => folder,
              ),
          );
    if (saved !== null) await recordLeftOut(input, leftOut, services);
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
