import { dirname, extname, join, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { assertAbsent } from '../files/keep-existing';
import { makeFolder } from '../files/make-folder';
import { readPlanCsv } from '../formats/plan-csv';
import { writeScenarioFile } from '../formats/scenario-file';
import { formatOfName, lossesOf } from '../formats/write-instance';
import { DEFAULT_PAIR_SECONDS } from '../generators/find-pairs';
import {
  PAIR_RULES,
  usualPairCount,
  type PairRule,
  type ScoredPair,
} from '../generators/pair-rules';
import { pairScenario, variantName } from '../generators/variant';
import { checkPlan } from '../model/checker';
import { UserError } from '../model/errors';
import { productLabel, type Instance } from '../model/instance';
import { nameProducts } from '../model/scenario';
import { examples, parsePositiveInteger, parsePositiveNumber } from './arguments';
import { assertNotInput, instanceOpener, type OpenFlags } from './instance-opener';
import { addReadFlags, readSideFile } from './read-flags';
import { runJob } from './run-job';
import { plural, showCount, showMoney } from './terminal/figures';
import { printLine } from './terminal/output';
import { wholeTable, type TextField } from './terminal/text-table';

interface Flags extends OpenFlags {
  readonly rule: PairRule;
  readonly count?: number;
  readonly plan?: string;
  readonly timeLimit?: number;
  readonly out?: string;
  readonly force?: boolean;
}

const EXAMPLES = examples(
  'pairs spring.txt --rule euclidean',
  'pairs spring.txt --rule similarity --out similar.json      (a scenario)',
  'pairs spring.txt --rule dissimilarity --out variants       (variants/spring-DISSIMILARITY.txt)',
);

export function addPairsCommand(program: Command): void {
  const command = program
    .command('pairs')
    .summary('find cannibal pairs, and save them as a scenario or a variant')
    .description(
      'Finds pairs of products of which only one may open. The euclidean rule pairs products ' +
        'with the closest margins. The similarity and dissimilarity rules pair those that share ' +
        'the most, or the fewest, clients in the best plan without pairs.',
    )
    .argument('<instance>', 'a text file, a workbook or a folder of CSV files')
    .addOption(new Option('--rule <name>', 'how to pair').choices(PAIR_RULES).default('euclidean'))
    .option('--count <n>', 'how many pairs (default: one for five products)', parsePositiveInteger)
    .option('--plan <plan.csv>', 'use this plan instead of solving')
    .option(
      '--time-limit <seconds>',
      `for solving (default: ${DEFAULT_PAIR_SECONDS})`,
      parsePositiveNumber,
    )
    .option('--out <path>', 'a scenario (.json), a variant (.txt, .xlsx), or a folder for one')
    .option('--force', 'replace a variant that is already in that folder');
  addReadFlags(command).addHelpText('after', EXAMPLES).action(findPairs);
}

async function findPairs(source: string, flags: Flags): Promise<void> {
  const { rule, timeLimit } = flags;
  const instance = await (await instanceOpener(flags)).open(source);
  const target = targetOf(source, instance, flags);
  if (target !== undefined) await assertNotInput(target, source, flags);
  const count = flags.count ?? usualPairCount(instance.products);
  const plan = await givenPlan(instance, flags);
  const search = { instance, rule, count, plan, timeLimit };
  const { pairs, unproven } = await runJob('Finding pairs', 'findPairs', search);

  printLine(pairs.length > 0 ? pairTable(instance, rule, pairs) : 'No pairs.');
  if (unproven) console.error('warning: the time limit left the plan behind these pairs unproven.');
  if (pairs.length < count) {
    const pool =
      rule === 'euclidean' ? 'there are too few products' : 'the plan opens too few products';
    console.error(`warning: ${pool} for ${plural(count, 'pair')}.`);
  }
  if (target === undefined) return console.error('Add --out to save a scenario or a variant.');
  await save(target, instance, rule, pairs);
  console.error(`Wrote ${target}.`);
}

/** Settled before the search, so that a refusal comes at once. */
function targetOf(
  source: string,
  instance: Instance,
  { out, rule, force }: Flags,
): string | undefined {
  if (out === undefined) return undefined;
  const namesFile = /\.(json|txt|xlsx)$/i.test(out);
  const path = namesFile ? out : join(out, variantName(resolve(source), instance, rule));
  if (!namesFile && !force) assertAbsent([path]);
  return path;
}

async function givenPlan(instance: Instance, flags: Flags) {
  const { plan: path, rule } = flags;
  if (path === undefined) return undefined;
  if (rule === 'euclidean') throw new UserError('The euclidean rule uses no plan: drop --plan.');
  const plan = await readSideFile(flags, (options) => readPlanCsv(path, instance, options));
  const [violation] = checkPlan({ ...instance, pairs: [] }, plan).violations;
  if (violation) throw new UserError(`${path} is not a feasible plan. ${violation.message}`);
  return plan;
}

function pairTable(instance: Instance, rule: PairRule, pairs: ScoredPair[]): string {
  const fields: TextField<ScoredPair>[] = [
    { header: 'Either', words: true, text: ({ pair }) => productLabel(instance, pair[0]) },
    { header: 'Or', words: true, text: ({ pair }) => productLabel(instance, pair[1]) },
    rule === 'euclidean'
      ? { header: 'Distance', text: ({ score }) => showMoney(score) }
      : { header: 'Shared clients', text: ({ score }) => showCount(score) },
  ];
  return wholeTable(fields, pairs);
}

async function save(path: string, instance: Instance, rule: PairRule, found: ScoredPair[]) {
  const pairs = found.map(({ pair }) => pair);
  makeFolder(dirname(path));
  if (extname(path).toLowerCase() === '.json') {
    return writeScenarioFile(path, nameProducts(pairScenario(rule, pairs), instance));
  }
  await runJob('Writing the variant', 'saveInstance', { path, instance: { ...instance, pairs } });
  for (const loss of lossesOf(instance, formatOfName(path))) console.error(`warning: ${loss}`);
}
