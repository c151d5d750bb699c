import { z } from 'zod';
import { readOptionsSchema } from '../../../solver-worker/formats/read-options';
import { applyRefresh, previewRefresh } from '../../../solver-worker/workspace/instances/refresh';
import { isLarge } from '../../../solver-worker/workspace/runs/run-size';
import {
  dateSchema,
  idSchema,
  instanceRefSchema,
  projectRefSchema,
} from '../../../solver-worker/workspace/storage/project';
import { noInput, operation } from '../operation';

const refreshSchema = instanceRefSchema.extend({
  file: z.string().min(1).nullable(),
  leaveOut: z.array(z.string()),
  productRows: z.array(z.array(z.string())).optional(),
  since: idSchema.nullable(),
});

export const instances = {
  list: operation(projectRefSchema, ({ projectId }, { catalogue }) => catalogue.list(projectId)),
  describe: operation(instanceRefSchema, async (ref, { catalogue, pool }) => {
    const { instance } = await catalogue.load(ref);
    return pool.run('describeInstance', instance, { releaseThread: isLarge(instance) });
  }),
  setReadOptions: operation(
    instanceRefSchema.extend({ readOptions: readOptionsSchema }),
    async ({ readOptions, ...ref }, { projects, events }) => {
      await projects.setReadOptions(ref, readOptions);
      events.changed('runs');
    },
  ),
  chooseScores: operation(noInput, (_, { dialogs }) =>
    dialogs.chooseFile('Choose the new scores', []),
  ),
  previewRefresh: operation(refreshSchema, previewRefresh),
  refresh: operation(
    refreshSchema.extend({ startDate: dateSchema }),
    ({ startDate, ...refresh }, services) => applyRefresh(refresh, startDate, services),
  ),
};
