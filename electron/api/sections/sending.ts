import { checkSending, send } from '../../../solver-worker/workspace/months/sending';
import {
  dateSchema,
  listSettingsSchema,
  runRefSchema,
} from '../../../solver-worker/workspace/storage/project';
import { saveInNewFolder } from '../choose-output';
import { operation } from '../operation';

const sendingSchema = runRefSchema.extend({
  date: dateSchema.optional(),
  lists: listSettingsSchema.optional(),
});

export const sending = {
  check: operation(sendingSchema, checkSending),
  /** Null if the user chose no place. */
  send: operation(sendingSchema, async (request, services) => {
    const { projects, runStore } = services;
    const campaign = { projectId: request.projectId, path: (await runStore.get(request)).path };
    const source = { name: projects.campaignName(campaign), file: projects.campaignFile(campaign) };
    return saveInNewFolder(source, services, (folder) => send(request, folder, services));
  }),
};
