import { basename, dirname } from 'node:path';
import { z } from 'zod';
import { describeName } from '../../../solver-worker/formats/instance-name';
import { PAIR_RULES, usualPairCount } from '../../../solver-worker/generators/pair-rules';
import { pairScenario, variantName } from '../../../solver-worker/generators/variant';
import { productLabel } from '../../../solver-worker/model/instance';
import { applyScenario, nameProducts } from '../../../solver-worker/model/scenario';
import { assertSolveFits } from '../../../solver-worker/threads/memory';
import { instanceRefSchema } from '../../../solver-worker/workspace/storage/project';
import { chooseOutput } from '../choose-output';
import { operation } from '../operation';

const product = z.int().nonnegative();
const searchSchema = instanceRefSchema.extend({ rule: z.enum(PAIR_RULES) });
const foundSchema = searchSchema.extend({ pairs: z.array(z.tuple([product, product]).readonly()) });

function unusedName(wanted: string, taken: string[]): string {
  let name = wanted;
  for (let copy = 2; taken.includes(name); copy++) name = `${wanted} (${copy})`;
  return name;
}

export const pairs = {
  /** A null count asks for the usual number. */
  find: operation(
    searchSchema.extend({ count: z.int().positive().nullable() }),
    async ({ rule, count: asked, ...ref }, { catalogue, tasks }) => {
      const { instance } = await catalogue.load(ref);
      if (rule !== 'euclidean') assertSolveFits(instance);
      const count = asked ?? usualPairCount(instance.products);
      const found = await tasks.job('Finding pairs', 'findPairs', { instance, rule, count });
      const named = found.pairs.map((scored) => ({
        ...scored,
        names: scored.pair.map((member) => productLabel(instance, member)),
      }));
      return { pairs: named, unproven: found.unproven, runsShort: named.length < count };
    },
  ),
  saveScenario: operation(foundSchema, async ({ rule, pairs, ...ref }, services) => {
    const { projects, instances, catalogue } = services;
    const { instance } = await catalogue.load(ref);
    const plain = nameProducts(pairScenario(rule, pairs), instance);
    const taken = projects.scenarios(ref.projectId).map(({ name }) => name);
    const { stem } = describeName(instances.source(ref).file);
    const scenario = { ...plain, name: unusedName(`${plain.name} of ${stem}`, taken) };
    await projects.saveScenario(ref.projectId, scenario);
    return scenario;
  }),
  /** Gives the file's path, or null if the user chose none. */
  saveVariant: operation(foundSchema, async ({ rule, pairs, ...ref }, services) => {
    const { file } = services.instances.source(ref);
    const loaded = await services.catalogue.load(ref);
    const instance = applyScenario(loaded.instance, pairScenario(rule, pairs));
    const output = {
      name: variantName(file, instance, rule),
      folder: dirname(file),
      sources: [file],
    };
    const path = await chooseOutput(services, 'Save the variant', output);
    if (path === null) return null;
    await services.tasks.job(`Saving ${basename(path)}`, 'saveInstance', { path, instance });
    services.events.changed('instances');
    return path;
  }),
};
