import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { PRESET_NAMES, presetSpecs } from '../../../solver-worker/generators/presets';
import { completeSpec, type SpecInput } from '../../../solver-worker/generators/spec';
import { plannedPaths } from '../../../solver-worker/generators/write-instances';
import { UserError } from '../../../solver-worker/model/errors';
import type { Services } from '../../services';
import { projectRefSchema } from '../../../solver-worker/workspace/storage/project';
import { noInput, operation } from '../operation';

/** NaN stands for a field that holds no number, which `completeSpec` words for the user. */
const presetSchema = z.strictObject({
  preset: z.enum(PRESET_NAMES),
  seed: z.number().or(z.nan()),
  asReleased: z.boolean(),
});

const orderSchema = z.object({
  /** `completeSpec` checks a spec. */
  what: z.union([presetSchema, z.custom<SpecInput>((spec) => 'family' in Object(spec))]),
  variants: z.boolean(),
  destination: z.union([projectRefSchema, z.object({ chosenFolder: z.string() })]).nullable(),
});

export type GenerateOrder = z.input<typeof orderSchema>;

/** The window may only write where the user has pointed. */
const chosenFolders = new Set<string>();

function folderOf({ destination }: GenerateOrder, { projects }: Services): string {
  if (destination && 'projectId' in destination) {
    return join(projects.get(destination.projectId).folder, 'Generated');
  }
  if (destination && chosenFolders.has(destination.chosenFolder)) return destination.chosenFolder;
  throw new UserError('Choose a folder for the new campaigns.');
}

function requestOf(order: GenerateOrder, services: Services) {
  const { what, variants } = order;
  const specs = 'preset' in what ? presetSpecs(what.preset, what) : [completeSpec(what)];
  return { specs, variants, folder: folderOf(order, services) };
}

export const generator = {
  chooseFolder: operation(noInput, async (_, { dialogs }) => {
    const folder = await dialogs.chooseFolder('Choose a folder for the new campaigns');
    if (folder !== null) chosenFolders.add(folder);
    return folder;
  }),
  /** What an order would write. */
  plan: operation(orderSchema, (order, services) => {
    const paths = plannedPaths(requestOf(order, services));
    const existing = paths.filter((path) => existsSync(path)).length;
    return { firstName: basename(paths[0]), count: paths.length, existing };
  }),
  run: operation(orderSchema.extend({ overwrite: z.boolean() }), async (order, services) => {
    const request = { ...requestOf(order, services), overwrite: order.overwrite };
    try {
      const report = await services.tasks.job('Generating campaigns', 'generate', request);
      return { ...report, folder: request.folder };
    } finally {
      // Even a cancelled order may have finished some.
      for (const topic of ['generator', 'instances', 'runs']) services.events.changed(topic);
    }
  }),
};
