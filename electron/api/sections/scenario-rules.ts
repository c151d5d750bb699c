// What the rule editor asks about a campaign. Each answer may take a pass over all its offers.
import { basename } from 'node:path';
import { z } from 'zod';
import { describeName } from '../../../solver-worker/formats/instance-name';
import { ruleSchema } from '../../../solver-worker/model/rule-schema';
import { estimateDataBytes } from '../../../solver-worker/threads/memory';
import type { Services } from '../../services';
import { instanceRefSchema, type InstanceRef } from '../../storage/project';
import { chooseOutput } from '../choose-output';
import { operation } from '../operation';

async function campaignOf(ref: InstanceRef, { history }: Services) {
  const instance = await history.instanceOf(ref);
  return { instance, controls: { sharedBytes: estimateDataBytes(instance) } };
}

export const ruleOperations = {
  ruleChoices: operation(instanceRefSchema, async (ref, services) => {
    const { instance, controls } = await campaignOf(ref, services);
    return services.pool.run('describeRuleChoices', instance, controls);
  }),
  values: operation(
    instanceRefSchema.extend({ attribute: z.string(), search: z.string() }),
    async ({ attribute, search, ...ref }, services) => {
      const { instance, controls } = await campaignOf(ref, services);
      return services.pool.run('findValues', { instance, attribute, search }, controls);
    },
  ),
  reach: operation(
    instanceRefSchema.extend({ rule: ruleSchema }),
    async ({ rule, ...ref }, services) => {
      const { instance, controls } = await campaignOf(ref, services);
      return services.pool.run('ruleReach', { instance, rule }, controls);
    },
  ),
  /** Gives the workbook's path, or null if the user chose none. */
  saveRules: operation(
    instanceRefSchema.extend({ rules: z.array(ruleSchema) }),
    async ({ rules, ...ref }, services) => {
      const { file } = services.instances.source(ref);
      const name = `${describeName(file).stem} rules.xlsx`;
      const path = await chooseOutput(services, 'Save the rules', { name, sources: [file] });
      if (path !== null)
        await services.tasks.job(`Saving ${basename(path)}`, 'saveRules', { path, rules });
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
