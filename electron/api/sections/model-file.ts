import { basename } from 'node:path';
import { z } from 'zod';
import { MODEL_FORMATS } from '../../../solver-worker/exports/model-file/export-model';
import { describeName } from '../../../solver-worker/formats/instance-name';
import { applyScenario, scenarioSchema } from '../../../solver-worker/model/scenario';
import { instanceRefSchema } from '../../../solver-worker/workspace/storage/project';
import { chooseOutput } from '../choose-output';
import { operation } from '../operation';

export const modelFile = {
  /** Gives the file's path, or null if the user chose none. */
  save: operation(
    instanceRefSchema.extend({
      format: z.enum(MODEL_FORMATS),
      scenario: scenarioSchema.optional(),
    }),
    async ({ format, scenario, ...ref }, services) => {
      const { file } = services.instances.source(ref);
      const loaded = await services.catalogue.load(ref);
      const instance = scenario ? applyScenario(loaded.instance, scenario) : loaded.instance;
      const name = `${describeName(file).stem}${scenario ? ` - ${scenario.name}` : ''}.${format}`;
      const path = await chooseOutput(services, 'Export the model', { name, sources: [file] });
      if (path === null) return null;
      const label = `Exporting ${basename(path)}`;
      await services.tasks.job(label, 'exportModel', { path, instance, format });
      return path;
    },
  ),
};
