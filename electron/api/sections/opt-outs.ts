import { z } from 'zod';
import { readOptionsSchema } from '../../../solver-worker/formats/read-options';
import { addOptOuts, summariseOptOuts } from '../../../solver-worker/workspace/months/add-opt-outs';
import {
  instancePathSchema,
  instanceRefSchema,
  projectRefSchema,
  snapshotIdSchema,
} from '../../../solver-worker/workspace/storage/project';
import { noInput, operation } from '../operation';

export const optOuts = {
  list: operation(projectRefSchema, ({ projectId }, { optOuts }) => optOuts.list(projectId)),
  summary: operation(instanceRefSchema, summariseOptOuts),
  choose: operation(noInput, (_, { dialogs }) =>
    dialogs.chooseFile('Choose a list of opt-outs', []),
  ),
  add: operation(
    projectRefSchema.extend({
      file: z.string().min(1),
      path: instancePathSchema.optional(),
      readOptions: readOptionsSchema.optional(),
    }),
    addOptOuts,
  ),
  remove: operation(
    projectRefSchema.extend({ id: snapshotIdSchema }),
    ({ projectId, id }, { optOuts }) => optOuts.remove(projectId, id),
  ),
  allow: operation(
    projectRefSchema.extend({ clients: z.array(z.string().trim().min(1)).min(1) }),
    ({ projectId, clients }, { optOuts }) => optOuts.allow(projectId, clients),
  ),
  /** For a question that a kept list raises in a later month. */
  answer: operation(
    projectRefSchema.extend({ question: z.string(), answer: z.string() }),
    ({ projectId, question, answer }, { optOuts }) =>
      optOuts.answer(projectId, { [question]: answer }),
  ),
};
