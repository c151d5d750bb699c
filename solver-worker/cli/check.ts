import type { Command } from 'commander';
import { readPlanCsv } from '../formats/plan-csv';
import { checkPlan, type CheckReport } from '../model/checker';
import { productLabel, type Instance } from '../model/instance';
import { examples } from './arguments';
import { EXIT_FAILURE } from './failure';
import { instanceOpener, type OpenFlags } from './instance-opener';
import { addReadFlags, readSideFile } from './read-flags';
import { plural, showCount, showMoney } from './terminal/figures';
import { printLine } from './terminal/output';
import { wholeTable, type TextField } from './terminal/text-table';

interface Flags extends OpenFlags {
  readonly json?: boolean;
}

const EXAMPLES = examples(
  'check spring.txt plans/spring.decomposition.csv',
  'check spring.xlsx hand-made.csv --scenario tighter.json --json',
);

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .summary('recount a plan, and name each rule that it breaks')
    .description(
      'Recounts a plan, and names each rule that it breaks, with the amount. The exit status ' +
        'is 0 only if it keeps them all.',
    )
    .argument('<instance>', 'the instance that the plan is for')
    .argument('<plan.csv>', 'the header client,product and a row for each offer, numbered from 1')
    .option('--scenario <file>', 'judge the plan under this what-if')
    .option('--json', 'print the report as one line of JSON');
  addReadFlags(command).addHelpText('after', EXAMPLES).action(check);
}

async function check(instancePath: string, planPath: string, flags: Flags): Promise<void> {
  const instance = await (await instanceOpener(flags)).open(instancePath);
  const plan = await readSideFile(flags, (options) => readPlanCsv(planPath, instance, options));
  const report = checkPlan(instance, plan);
  if (flags.json) printLine(JSON.stringify(report));
  else printLine([verdict(report), totals(report), productTable(instance, report)].join('\n\n'));
  if (!report.feasible) process.exitCode = EXIT_FAILURE;
}

function verdict({ feasible, violations, violationCount }: CheckReport): string {
  if (feasible) return 'The plan is feasible: it keeps every rule.';
  const unlisted = violationCount - violations.length;
  return [
    `The plan is infeasible: it breaks ${plural(violationCount, 'rule')}.`,
    ...violations.map(({ message }) => `  ${message}`),
    ...(unlisted > 0 ? [`  And ${showCount(unlisted)} more.`] : []),
  ].join('\n');
}

function totals(report: CheckReport): string {
  const { profit, revenue, offerCost, fixedCost, offers, clientsReached } = report;
  return (
    `Profit ${showMoney(profit)}, from ${plural(offers, 'offer')} to ` +
    `${plural(clientsReached, 'client')}.\nRevenue ${showMoney(revenue)}, offer costs ` +
    `${showMoney(offerCost)}, fixed costs ${showMoney(fixedCost)}.`
  );
}

function productTable(instance: Instance, { products }: CheckReport): string {
  const fields: TextField<number>[] = [
    { header: 'Product', words: true, text: (j) => productLabel(instance, j) },
    { header: 'Status', words: true, text: (j) => (products[j].open ? 'open' : 'closed') },
    { header: 'Offers', text: (j) => showCount(products[j].offers) },
    { header: 'Minimum', text: (j) => showCount(instance.minOffers[j]) },
    { header: 'Spend', text: (j) => showMoney(products[j].spend) },
    { header: 'Budget', text: (j) => showMoney(instance.budget[j]) },
    { header: 'Contribution', text: (j) => showMoney(products[j].contribution) },
  ];
  return wholeTable(fields, [...products.keys()]);
}
