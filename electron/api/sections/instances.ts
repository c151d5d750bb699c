import { readOptionsSchema } from '../../../solver-worker/formats/read-options';
import { isLarge } from '../../runs/run-size';
import { instanceRefSchema, projectRefSchema } from '../../storage/project';
import { operation } from '../operation';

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
};
