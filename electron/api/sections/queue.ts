import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { DEFAULT_OPTIONS } from '../../../solver-worker/methods/method';
import { DEFAULT_METHOD, METHOD_NAMES } from '../../../solver-worker/methods/names';
import { scenarioSchema } from '../../../solver-worker/model/scenario';
import { usualScenario } from '../../../solver-worker/workspace/instances/refresh';
import {
  idSchema,
  instancePathSchema,
  projectRefSchema,
  runRefSchema,
} from '../../../solver-worker/workspace/storage/project';
import {
  methodSchema,
  roleSchema,
  runOptionsSchema,
} from '../../../solver-worker/workspace/storage/run';
import { noInput, operation } from '../operation';

const batchSchema = projectRefSchema.extend({
  paths: z.array(instancePathSchema).min(1),
  methods: z.array(methodSchema).min(1).default([DEFAULT_METHOD]),
  options: runOptionsSchema.prefault(DEFAULT_OPTIONS),
  scenario: scenarioSchema.nullable().default(null),
  basis: idSchema.optional(),
  role: roleSchema.optional(),
});

export const queue = {
  /** With `path`, also the scenario that holds that campaign's rules. */
  choices: operation(
    projectRefSchema.extend({ path: instancePathSchema.optional() }),
    async ({ projectId, path }, services) => ({
      methods: METHOD_NAMES,
      defaultMethod: DEFAULT_METHOD,
      defaultOptions: runOptionsSchema.parse(DEFAULT_OPTIONS),
      scenarios: services.projects.scenarios(projectId),
      usualScenario: path ? await usualScenario({ projectId, path }, services) : null,
    }),
  ),
  /** Queues each instance with each method, and gives the IDs that the runs will have. */
  add: operation(batchSchema, async ({ paths, methods, ...common }, { projects, queue }) => {
    projects.get(common.projectId);
    const orders = paths.flatMap((path) =>
      methods.map((method) => ({ ...common, id: randomUUID(), path, method, problem: null })),
    );
    await queue.add(orders);
    return orders.map(({ id }) => id);
  }),
  list: operation(projectRefSchema, ({ projectId }, { queue }) => queue.list(projectId)),
  /** Null once the run has finished. */
  find: operation(
    runRefSchema,
    ({ projectId, runId }, { queue }) =>
      queue.list(projectId).find(({ id }) => id === runId) ?? null,
  ),
  progress: operation(noInput, (_, { queue }) => queue.progress()),
  resume: operation(z.array(idSchema), (ids, { queue }) => queue.resume(ids)),
  stop: operation(z.array(idSchema), (ids, { queue }) => queue.stop(ids)),
  stopAll: operation(noInput, (_, { queue }) => queue.stopAll()),
};
