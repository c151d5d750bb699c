import { describeRuleChoices, findValues } from '../../analysis/rule-choices';
import { ruleReach } from '../../analysis/rule-reach';
import { exportModel, type ModelFormat } from '../../exports/model-file/export-model';
import { writeTemplate } from '../../formats/campaign';
import {
  readScenarioWorkbook,
  writeScenarioWorkbook,
  type ScenarioBook,
} from '../../formats/scenario-workbook';
import { formatOfName, writeInstance } from '../../formats/write-instance';
import { PairFinder, type PairOptions } from '../../generators/find-pairs';
import type { PairRule } from '../../generators/pair-rules';
import { writeInstances, type GenerateRequest } from '../../generators/write-instances';
import type { Instance } from '../../model/instance';
import type { Rule } from '../../model/rule';
import type { Watch } from '../../model/watch';
import type { JobContext } from '../../parallel/job';
import type { InstanceSource } from './instances';

type Context = JobContext<number>;

interface Output {
  readonly path: string;
  readonly instance: Instance;
}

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

/** Jobs behind the generator, cannibal pairs, model files, importing tables and the rule editor. */
export const TOOL_JOBS = {
  generate: generateJob,
  findPairs: findPairsJob,
  saveInstance: ({ path, instance }: Output, context: Context) =>
    writeInstance(path, instance, formatOfName(path), watchOf(context)),
  exportModel: ({ path, instance, format }: Output & { format: ModelFormat }, context: Context) =>
    exportModel(path, instance, format, watchOf(context)),
  saveTemplate: (path: string) => writeTemplate(path),
  describeRuleChoices: ({ instance }: { instance: Instance }) => describeRuleChoices(instance),
  findValues: (asked: { instance: Instance; attribute: string; search: string }) =>
    findValues(asked.instance, asked.attribute, asked.search),
  ruleReach: ({ instance, rule }: { instance: Instance; rule: Rule }) => ruleReach(instance, rule),
  saveRules: ({ path, ...book }: ScenarioBook & { path: string }) =>
    writeScenarioWorkbook(path, book),
  loadRules: ({ file, readOptions }: InstanceSource) => readScenarioWorkbook(file, readOptions),
};
