import { exportModel, type ModelFormat } from '../../exports/model-file/export-model';
import { writeInstanceText } from '../../formats/text/write';
import { PairFinder, type PairOptions } from '../../generators/find-pairs';
import type { PairRule } from '../../generators/pair-rules';
import { writeInstances, type GenerateRequest } from '../../generators/write-instances';
import type { Instance } from '../../model/instance';
import type { Watch } from '../../model/watch';
import type { JobContext } from '../job';

type Context = JobContext<number>;

const watchOf = ({ report, stopRequested }: Context): Watch => ({
  onProgress: report,
  stopRequested,
});

/** Reports how far it is, and the path of each instance as it is finished. */
function generateJob(request: GenerateRequest, context: JobContext<number | string>) {
  return writeInstances(request, { ...watchOf(context), onWritten: context.report });
}

async function findPairsJob(
  { instance, rule, ...options }: { instance: Instance; rule: PairRule } & PairOptions,
  context: Context,
) {
  const finder = new PairFinder(instance, options);
  return { pairs: await finder.find(rule, watchOf(context)), unproven: finder.unproven };
}

/** Jobs behind the generator, cannibal pairs, model files and importing tables. */
export const TOOL_JOBS = {
  generate: generateJob,
  findPairs: findPairsJob,
  writeVariant: (input: { path: string; instance: Instance }, context: Context) =>
    writeInstanceText(input.path, input.instance, watchOf(context)),
  exportModel: (
    input: { path: string; instance: Instance; format: ModelFormat },
    context: Context,
  ) => exportModel(input.path, input.instance, input.format, watchOf(context)),
};
