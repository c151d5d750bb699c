import { basename, dirname, extname } from 'node:path';
import { z } from 'zod';
import { MAILING_STYLES } from '../../../solver-worker/exports/mailing-list';
import type { RunHeading } from '../../../solver-worker/exports/run';
import { findReference } from '../../../solver-worker/formats/reference-csv';
import { UserError } from '../../../solver-worker/model/errors';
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
import { noInput, operation } from '../operation';

const FILE_TYPES = {
  xlsx: [{ name: 'Excel workbook', extensions: ['xlsx'] }],
  csv: [{ name: 'CSV', extensions: ['csv'] }],
};

const batchSchema = projectRefSchema.extend({
  runIds: z.array(idSchema).min(1),
  /** Adds each run's products and offers, for which its instance must be read. */
  withPlans: z.boolean(),
  referenceFile: z.string().nullable(),
});

const nameOf = ({ instanceName, scenarioName }: RunHeading) =>
  scenarioName === null ? instanceName : `${instanceName} - ${scenarioName}`;

/** An instance is one file, or a folder of CSV tables. */
const isPartOf = (source: string, file: string) =>
  file === source || (dirname(file) === source && extname(file) === '.csv');

interface Target {
  readonly name: string;
  readonly type: keyof typeof FILE_TYPES;
  /** The files that the results came from. */
  readonly sources: string[];
}

/** Asks where to save, and writes there. Gives the file, or null if the user cancelled. */
async function saveAs(
  { name, type, sources }: Target,
  { dialogs }: Services,
  write: (file: string, taskLabel: string) => Promise<void>,
): Promise<string | null> {
  const file = await dialogs.chooseSavePath('Export', `${name}.${type}`, FILE_TYPES[type]);
  if (file === null) return null;
  if (sources.some((source) => isPartOf(source, file))) {
    throw new UserError(
      `${file} would replace or join the campaign’s own data. Choose another place.`,
    );
  }
  await write(file, `Exporting ${basename(file)}`);
  return file;
}

export const exporting = {
  workbook: operation(runRefSchema, async (ref, services) => {
    const run = await solvedRun(ref, services);
    const target = { name: `${nameOf(run)} plan`, sources: [run.instancePath] };
    return saveAs({ ...target, type: 'xlsx' }, services, (file, label) =>
      services.tasks.job(label, 'exportRun', { file, run }),
    );
  }),
  mailingList: operation(
    runRefSchema.extend({ style: z.enum(MAILING_STYLES) }),
    async ({ style, ...ref }, services) => {
      const { run, instance, plan } = await openPlannedRun(ref, services);
      const heading = headingFor(ref.projectId, run, services);
      const target = { name: `${nameOf(heading)} mailing list`, sources: [heading.instancePath] };
      return saveAs({ ...target, type: 'csv' }, services, (file, label) =>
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
    const name = `${services.projects.get(projectId).name} results`;
    const sources = chosen.map((run) => headingFor(projectId, run, services).instancePath);
    return saveAs({ name, sources, type: 'xlsx' }, services, (file, label) =>
      withFeed(
        chosen.length,
        (index) => batchRun(chosen[index], options, services),
        (runs) => services.tasks.job(label, 'exportBatch', { file, runs, referenceFile }),
      ),
    );
  }),
  chooseReference: operation(noInput, async (_, { dialogs, pool }) => {
    const file = await dialogs.chooseFile('Load reference results', FILE_TYPES.csv);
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
