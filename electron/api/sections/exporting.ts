import { basename } from 'node:path';
import { z } from 'zod';
import { MAILING_STYLES } from '../../../solver-worker/exports/mailing-list';
import type { RunHeading } from '../../../solver-worker/exports/run';
import { findReference } from '../../../solver-worker/formats/reference-csv';
import { withFeed } from '../../../solver-worker/threads/feed';
import { batchRun, headingFor, solvedRun } from '../../results/exported-run';
import { openPlannedRun } from '../../results/planned-run';
import type { Services } from '../../services';
import {
  idSchema,
  instancePathSchema,
  projectRefSchema,
  runRefSchema,
} from '../../storage/project';
import { chooseOutput, filtersFor, type Output } from '../choose-output';
import { noInput, operation } from '../operation';

const batchSchema = projectRefSchema.extend({
  runIds: z.array(idSchema).min(1),
  /** Adds each run's products and offers, for which its instance must be read. */
  withPlans: z.boolean(),
  referenceFile: z.string().nullable(),
});

const nameOf = ({ instanceName, scenarioName }: RunHeading) =>
  scenarioName === null ? instanceName : `${instanceName} - ${scenarioName}`;

/** Asks where to save, and writes there. Gives the file, or null if the user cancelled. */
async function saveAs(
  output: Output,
  services: Services,
  write: (file: string, taskLabel: string) => Promise<void>,
): Promise<string | null> {
  const file = await chooseOutput(services, 'Export', output);
  if (file !== null) await write(file, `Exporting ${basename(file)}`);
  return file;
}

export const exporting = {
  workbook: operation(runRefSchema, async (ref, services) => {
    const run = await solvedRun(ref, services);
    const target = { name: `${nameOf(run)} plan.xlsx`, sources: [run.instancePath] };
    return saveAs(target, services, (file, label) =>
      services.tasks.job(label, 'exportRun', { file, run }),
    );
  }),
  mailingList: operation(
    runRefSchema.extend({ style: z.enum(MAILING_STYLES) }),
    async ({ style, ...ref }, services) => {
      const { run, instance, plan } = await openPlannedRun(ref, services);
      const heading = headingFor(ref.projectId, run, services);
      const target = {
        name: `${nameOf(heading)} mailing list.csv`,
        sources: [heading.instancePath],
      };
      return saveAs(target, services, (file, label) =>
        services.tasks.job(label, 'exportMailingList', { file, instance, plan, style }),
      );
    },
  ),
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
