import { z } from 'zod';
import { readOptionsSchema } from '../../../solver-worker/formats/read-options';
import { scenarioSchema } from '../../../solver-worker/model/scenario';
import {
  getCampaign,
  keepRules,
  listCampaigns,
  planOrder,
  removeCampaign,
  whatIfOrder,
} from '../../../solver-worker/workspace/months/campaigns';
import { compareMonths, explainChange } from '../../../solver-worker/workspace/months/compare';
import { planNext, previewNext } from '../../../solver-worker/workspace/months/next-month';
import type { StoredOrder } from '../../../solver-worker/workspace/runs/queue-file';
import {
  dateSchema,
  instanceRefSchema,
  projectNameSchema,
  projectRefSchema,
  runRefSchema,
} from '../../../solver-worker/workspace/storage/project';
import { methodSchema, runOptionsSchema } from '../../../solver-worker/workspace/storage/run';
import type { Services } from '../../services';
import { noInput, operation } from '../operation';

const solving = { method: methodSchema.optional(), options: runOptionsSchema.optional() };

const nextSchema = projectRefSchema.extend({
  file: z.string().min(1),
  date: dateSchema.optional(),
  leaveOut: z.array(z.string()).optional(),
  productRows: z.array(z.array(z.string())).optional(),
  readOptions: readOptionsSchema.optional(),
});

/** Gives the ID that the run will have. */
async function enqueue(order: StoredOrder, { queue }: Services): Promise<string> {
  await queue.add([order]);
  return order.id;
}

export const campaigns = {
  list: operation(projectRefSchema, ({ projectId }, services) =>
    listCampaigns(projectId, services),
  ),
  get: operation(instanceRefSchema, getCampaign),
  change: operation(
    instanceRefSchema.extend({ name: projectNameSchema.optional(), date: dateSchema.optional() }),
    ({ name, date, ...ref }, { projects }) =>
      projects.editCampaign(ref, { ...(name && { name }), ...(date && { startDate: date }) }),
  ),
  solve: operation(instanceRefSchema.extend(solving), async (input, services) =>
    enqueue(
      await planOrder({ projectId: input.projectId, path: input.path }, input, services),
      services,
    ),
  ),
  whatIf: operation(
    runRefSchema.extend({ scenario: scenarioSchema, ...solving }),
    async (input, services) =>
      enqueue(await whatIfOrder(input, input.scenario, input, services), services),
  ),
  keep: operation(runRefSchema, keepRules),
  remove: operation(instanceRefSchema, removeCampaign),
  chooseScores: operation(noInput, (_, { dialogs }) =>
    dialogs.chooseFile('Choose the new scores', []),
  ),
  previewNext: operation(nextSchema, previewNext),
  planNext: operation(
    nextSchema.extend({
      date: dateSchema,
      name: projectNameSchema.optional(),
      solve: z.boolean().default(true),
    }),
    async ({ solve, ...next }, services) => {
      const ref = await planNext(next, services);
      const runId = solve ? await enqueue(await planOrder(ref, {}, services), services) : null;
      return { path: ref.path, runId };
    },
  ),
  compare: operation(runRefSchema, compareMonths),
  explainChange: operation(runRefSchema, explainChange),
};
