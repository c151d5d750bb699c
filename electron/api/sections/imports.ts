import { basename } from 'node:path';
import type { z } from 'zod';
import { COLUMN_ROLES, MEASURES } from '../../../solver-worker/formats/campaign/schema';
import type { Preview } from '../../../solver-worker/formats/campaign';
import { stampOf } from '../../../solver-worker/formats/fingerprint';
import { describeName } from '../../../solver-worker/formats/instance-name';
import { readOptionsSchema } from '../../../solver-worker/formats/read-options';
import type { Services } from '../../services';
import { instanceRefSchema } from '../../../solver-worker/workspace/storage/project';
import { chooseOutput } from '../choose-output';
import { noInput, operation } from '../operation';

/** An instance, read in a way that the user is still trying out. */
const trialSchema = instanceRefSchema.extend({ readOptions: readOptionsSchema });

/** A preview reads the whole instance, so the window stops one that it no longer needs. */
const previewing = new Map<string, AbortController>();

/** The window asks again each time the user is back from Excel, mostly for an unchanged file. */
let recent: { state: string; answer: Preview }[] = [];
const PREVIEWS_KEPT = 4;

async function preview(trial: z.infer<typeof trialSchema>, { instances, tasks }: Services) {
  const { file, readOptions } = instances.source(trial, trial.readOptions);
  const state = JSON.stringify([file, stampOf(file), readOptions]);
  const known = recent.find((it) => it.state === state);
  if (known) return known.answer;

  const [key, stop] = [JSON.stringify(trial), new AbortController()];
  previewing.set(key, stop);
  const answer = await tasks
    .run(`Checking ${basename(file)}`, ({ signal, onProgress }) => {
      signal.addEventListener('abort', () => stop.abort());
      return instances.preview({ file, readOptions }, { signal: stop.signal, onProgress });
    })
    .finally(() => previewing.get(key) === stop && previewing.delete(key));
  // A file that did not open at all may only have been locked.
  if (answer.tables.length > 0) recent = [{ state, answer }, ...recent].slice(0, PREVIEWS_KEPT);
  return answer;
}

export const imports = {
  choices: operation(instanceRefSchema, (ref, { projects }) => ({
    saved: projects.readOptions(ref),
    columnRoles: COLUMN_ROLES,
    measures: MEASURES,
  })),
  preview: operation(trialSchema, preview),
  stopPreview: operation(trialSchema, (trial) => previewing.get(JSON.stringify(trial))?.abort()),
  /** Both give the workbook's path, or null if the user chose none. */
  saveTemplate: operation(noInput, async (_, services) => {
    const path = await chooseOutput(services, 'Save the template', { name: 'Campaign.xlsx' });
    if (path === null) return null;
    await services.tasks.job(`Saving ${basename(path)}`, 'saveTemplate', path);
    services.events.changed('instances');
    return path;
  }),
  saveAsWorkbook: operation(trialSchema, async ({ readOptions, ...ref }, services) => {
    const { tasks, instances, events } = services;
    const source = instances.source(ref, readOptions);
    const { file } = source;
    const name = `${describeName(file).stem} as read.xlsx`;
    const path = await chooseOutput(services, 'Save as a workbook', { name, sources: [file] });
    if (path === null) return null;
    const { instance } = await tasks.job(`Reading ${basename(file)}`, 'loadInstance', source);
    await tasks.job(`Saving ${basename(path)}`, 'saveInstance', { path, instance });
    events.changed('instances');
    return path;
  }),
};
