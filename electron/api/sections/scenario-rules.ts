// What the rule editor asks about a campaign. Each answer may take a pass over all its offers.
import { basename, dirname } from 'node:path';
import { z } from 'zod';
import { refusalToWrite } from '../../../solver-worker/files/file-errors';
import { isSameFile } from '../../../solver-worker/files/same-file';
import { isNamedAsRules } from '../../../solver-worker/formats/campaign';
import { describeName } from '../../../solver-worker/formats/instance-name';
import type { Instance } from '../../../solver-worker/model/instance';
import { ruleSchema } from '../../../solver-worker/model/rule-schema';
import { scenarioSchema } from '../../../solver-worker/model/scenario';
import type { JobInput } from '../../../solver-worker/threads/jobs';
import { estimateDataBytes } from '../../../solver-worker/threads/memory';
import { RecentCache } from '../../../solver-worker/workspace/recent-cache';
import type { Services } from '../../services';
import {
  instanceRefSchema,
  type InstanceRef,
} from '../../../solver-worker/workspace/storage/project';
import { chooseOutput } from '../choose-output';
import { operation } from '../operation';

const ANSWERS_KEPT = 200;

/** The window asks all its questions again whenever it regains the focus. */
const answers = new WeakMap<Instance, RecentCache<unknown>>();

/** Of the campaign as a solve would find it: with dates, and with the plans that were sent. */
async function ask<Name extends 'describeRuleChoices' | 'findValues' | 'ruleReach'>(
  { history, pool }: Services,
  ref: InstanceRef,
  job: Name,
  question: Omit<JobInput<Name>, 'instance'>,
) {
  const instance = await history.instanceOf(ref);
  const known = answers.get(instance) ?? new RecentCache(ANSWERS_KEPT);
  answers.set(instance, known);
  const input = { ...question, instance } as JobInput<Name>;
  const run = () => pool.run(job, input, { sharedBytes: estimateDataBytes(instance) });
  return known.get(JSON.stringify([job, question]), run) as ReturnType<typeof run>;
}

export const ruleOperations = {
  ruleChoices: operation(instanceRefSchema, (ref, services) =>
    ask(services, ref, 'describeRuleChoices', {}),
  ),
  values: operation(
    instanceRefSchema.extend({ attribute: z.string(), search: z.string() }),
    ({ attribute, search, ...ref }, services) =>
      ask(services, ref, 'findValues', { attribute, search }),
  ),
  reach: operation(instanceRefSchema.extend({ rule: ruleSchema }), ({ rule, ...ref }, services) =>
    ask(services, ref, 'ruleReach', { rule }),
  ),
  /** Gives the workbook's path, or null if the user chose none. */
  saveRules: operation(
    instanceRefSchema.extend({
      scenario: scenarioSchema,
      builtIn: z.array(z.object({ name: z.string(), sentence: z.string() })),
    }),
    async ({ scenario, builtIn, ...ref }, services) => {
      const { file } = services.instances.source(ref);
      const named = `${describeName(file).stem} scenario.xlsx`;
      const name = isNamedAsRules(named) ? 'Scenario.xlsx' : named;
      const path = await chooseOutput(services, 'Save the rules', { name, sources: [file] });
      if (path === null) return null;
      const isBeside = [file, dirname(file)].some((folder) => isSameFile(dirname(path), folder));
      if (isBeside && isNamedAsRules(basename(path))) {
        const why = `beside the scores, that name would be taken for a table of the campaign. Choose another folder, or a name such as "${name}"`;
        throw refusalToWrite(path, why);
      }
      const book = { path, scenario, builtIn };
      await services.tasks.job(`Saving ${basename(path)}`, 'saveRules', book);
      return path;
    },
  ),
  /** From any workbook with sheets of rules, that of a result included. */
  loadRules: operation(instanceRefSchema, async (ref, { dialogs, projects, tasks }) => {
    const filters = [{ name: 'Workbook or CSV', extensions: ['xlsx', 'xlsm', 'csv'] }];
    const file = await dialogs.chooseFile('Load rules', filters);
    if (file === null) return null;
    const { decimal, dateOrder } = projects.readOptions(ref);
    const source = { file, readOptions: { decimal, dateOrder } };
    const name = basename(file);
    return { name, ...(await tasks.job(`Reading ${name}`, 'loadRules', source)) };
  }),
};
