// What the rule editor asks about a campaign. Each answer may take a pass over all its offers.
import { z } from 'zod';
import { ruleSchema } from '../../../solver-worker/model/rule-schema';
import { estimateDataBytes } from '../../../solver-worker/threads/memory';
import type { Services } from '../../services';
import { instanceRefSchema, type InstanceRef } from '../../storage/project';
import { operation } from '../operation';

async function campaignOf(ref: InstanceRef, { catalogue }: Services) {
  const { instance } = await catalogue.load(ref);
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
};
