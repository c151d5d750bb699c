import { z } from 'zod';
import {
  idSchema,
  projectRefSchema,
  runRefSchema,
} from '../../../solver-worker/workspace/storage/project';
import { operation } from '../operation';

export const runs = {
  list: operation(projectRefSchema, ({ projectId }, { runs }) => runs.list(projectId)),
  get: operation(runRefSchema, (ref, { runs }) => runs.get(ref)),
  remove: operation(
    projectRefSchema.extend({ runIds: z.array(idSchema) }),
    async ({ projectId, runIds }, { storedData, queue }) => {
      // Otherwise the stored queue would take these runs for unfinished ones.
      await queue.save();
      return storedData.removeRuns(projectId, runIds);
    },
  ),
};
