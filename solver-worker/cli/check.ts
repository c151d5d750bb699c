import type { Command } from 'commander';
import { ruleStandings } from '../analysis/rule-standings';
import { goalOf } from '../exports/run';
import { checkListedPlan, readListedPlan } from '../formats/plan-csv';
import type { CheckReport } from '../model/checker';
import { productLabel, type Instance } from '../model/instance';
import { shownObjective } from '../model/objective';
import { examples } from './arguments';
import { EXIT_FAILURE } from './failure';
import { instanceOpener, type OpenFlags } from './instance-opener';
import { addReadFlags, readSideFile } from './read-flags';
import { plural, showCount, showMoney } from './terminal/figures';
import { printLine } from './terminal/output';
import { ruleTable } from './terminal/rule-table';
import { wholeTable, type TextField } from './terminal/text-table';

interface Flags extends OpenFlags {
  readonly json?: boolean;
}

const EXAMPLES = examples(
  'check spring.txt plans/spring.decomposition.csv',
  'check spring mail/spring.decomposition.mailing.csv',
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
    .argument('<plan.csv...>', 'a plan or a mailing list; several files count as one plan')
    .option('--scenario <file>', 'judge the plan under this what-if')
    .option('--json', 'print the report as one line of JSON');
  addReadFlags(command).addHelpText('after', EXAMPLES).action(check);
}

async function check(instancePath: string, planPaths: string[], flags: Flags): Promise<void> {
  const instance = await (await instanceOpener(flags)).open(instancePath);
  const listed = await readSideFile(flags, (options) =>
    readListedPlan(planPaths, instance, { ...options, dateOrder: flags.dateOrder }),
  );
  const report = checkListedPlan(instance, listed);
  printLine(
    flags.json ? JSON.stringify({ ...report, notes: instance.notes }) : inWords(instance, report),
  );
  if (!report.feasible) process.exitCode = EXIT_FAILURE;
}

function inWords(instance: Instance, report: CheckReport): string {
  const goal = goalOf(instance);
  const objective = goal
    ? `\nObjective ${showMoney(shownObjective(goal, report.objective))}: ${goal}.`
    : '';
  const hasOwnRules = instance.rules.some((rule) => !rule.off);
  return [
    verdict(report),
    totals(report) + objective,
    ...(hasOwnRules ? [ruleTable(ruleStandings(instance, report, null))] : []),
    productTable(instance, report),
  ].join('\n\n');
}

function verdict({ feasible, violations, violationCount, rules }: CheckReport): string {
  const missed = rules.filter(({ shortfall }) => shortfall > 0).length;
  if (feasible && missed > 0) {
    return `The plan is feasible: it keeps every hard rule, and misses ${plural(missed, 'soft rule')}.`;
  }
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
