import { z } from 'zod';
import {
  projectRefSchema,
  snapshotIdSchema,
} from '../../../solver-worker/workspace/storage/project';
import { operation } from '../operation';

export const storage = {
  usage: operation(projectRefSchema, ({ projectId }, { storedData }) =>
    storedData.usage(projectId),
  ),
  free: operation(
    projectRefSchema.extend({ snapshots: z.array(snapshotIdSchema) }),
    async ({ projectId, snapshots }, { storedData, trash, events }) => {
      await storedData.free(projectId, snapshots);
      trash.empty();
      events.changed('runs');
    },
  ),
};
