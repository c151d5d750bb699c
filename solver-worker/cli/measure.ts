import { InvalidArgumentError, Option, type Command } from 'commander';
import { exportRunWorkbook } from '../exports/run-workbook';
import { assertWritable } from '../files/atomic-write';
import { writeScenarioFile } from '../formats/scenario-file';
import { correctedScenario, forecast, type MeasuredMonth } from '../measuring/forecast';
import { measure } from '../measuring/measure';
import type { Measurement } from '../measuring/measurement';
import { readLists } from '../measuring/read-lists';
import { readSales, type SalesOptions } from '../measuring/read-sales';
import { UserError } from '../model/errors';
import { nameKey, suggestion } from '../model/lookup';
import { solvedRun } from '../workspace/results/exported-run';
import { loadResults, measuredMonths } from '../workspace/results/measured-results';
import type { Workspace } from '../workspace/workspace';
import { examples, parseAmount, parseShare } from './arguments';
import { parseWorkbookPath } from './batch/workbook-path';
import { reportFailure } from './failure';
import { withProjectFile } from './project/project-file';
import { parseDate } from './project/settings-flags';
import { parseEncoding } from './read-flags';
import { measurementText } from './terminal/measurement-text';
import { printLine } from './terminal/output';

interface Flags extends SalesOptions {
  readonly sales: string[];
  readonly sent?: string[];
  readonly control?: string[];
  readonly household?: string;
  readonly spend?: number;
  readonly fixedCost?: number;
  readonly campaign?: string;
  readonly out?: string;
  readonly corrected?: string;
  readonly json?: boolean;
}

const EXAMPLES = examples(
  'measure Spring.offerplan --sales march.csv --out march.xlsx',
  'measure --sent mail/*.mailing*.csv --control mail/*.control-group.csv --sales march.csv',
  'measure --sent sent.csv --control held.csv --sales orders.parquet --margin 40% --to 2027-04-04 --json',
);

export function addMeasureCommand(program: Command): void {
  const decimal = new Option('--decimal <mark>', 'the decimal mark, where 3.000 is ambiguous');
  const dateOrder = new Option('--date-order <order>', 'day or month first, as in 03/04/2027');
  program
    .command('measure')
    .summary('set what a mailing earned beside what it promised')
    .description(
      'Compares the sales of the clients who were sent to with those of the control group, and ' +
        'gives the lift and the realised profit, each with a 95% interval.',
    )
    .argument('[project]', 'measure its last sent plan, and store the results in it')
    .requiredOption(
      '--sales <file>',
      'all sales: client and amount, and perhaps product and date; may be repeated',
      (file, files: string[] = []) => [...files, file],
    )
    .option('--margin <share>', 'the profit in an amount, as 40% (default: all of it)', parseMargin)
    .option('--from <date>', 'the first day that counts (default: that of the mailing)', parseDate)
    .option('--to <date>', 'the last day that counts', parseDate)
    .option('--segment <column>', "show results by this column of the clients'")
    .option('--json', 'print the results as one line of JSON')
    .option('--corrected <file.json>', 'write a what-if on corrected scores', parseScenarioPath)
    .optionsGroup('For a project:')
    .option('--campaign <name>', 'measure this campaign, and not the last one sent')
    .option(
      '--out <file.xlsx>',
      "write its plan's workbook, with the results in the brief",
      parseWorkbookPath,
    )
    .optionsGroup('For exported lists:')
    .option('--sent <file...>', 'the lists that went out')
    .option('--control <file...>', "the control group's file")
    .option('--household <column>', 'the column that the control group was drawn by')
    .option('--spend <amount>', 'the cost of all offers, for lists without money', parseAmount)
    .option('--fixed-cost <amount>', 'costs beside those of the offers', parseAmount)
    .optionsGroup('When the file of sales is ambiguous:')
    .option('--client-column <header>', 'its column of client IDs')
    .option('--amount-column <header>', 'its column of amounts')
    .addOption(decimal.choices(['point', 'comma']))
    .addOption(dateOrder.choices(['dmy', 'mdy']))
    .option('--encoding <name>', 'the encoding of its text, such as windows-1251', parseEncoding)
    .addHelpText('after', EXAMPLES)
    .action(async (project: string | undefined, flags: Flags) =>
      print(
        await (project === undefined ? measureLists(flags) : measureProject(project, flags)),
        flags,
      ),
    );
}

async function measureLists(flags: Flags): Promise<Measurement> {
  const { sent, control = [], household, fixedCost, dateOrder, corrected } = flags;
  if (!sent) throw new UserError('Name a project, or with --sent the lists that went out.');
  refuseFlags(flags, ['campaign', 'out'], 'a project');
  const { mailing, notes } = await readLists(
    { sent, control },
    { household, fixedCost, dateOrder },
  );
  const results = measure(mailing, await readSales(flags.sales, mailing, flags), flags);
  if (corrected) await writeCorrected(corrected, mailing.offers.product.names, [results]);
  if (fixedCost === undefined && results.spend !== null) {
    notes.push('Lists hold no fixed costs, so none are deducted. Give any with --fixed-cost.');
  }
  return { ...results, notes: [...results.notes, ...notes] };
}

function measureProject(file: string, flags: Flags): Promise<Measurement> {
  refuseFlags(flags, ['sent', 'control', 'household', 'spend', 'fixedCost'], 'exported lists');
  const { sales: files, campaign, out, corrected } = flags;
  if (out) assertWritable(out);
  return withProjectFile(file, { write: true }, async (workspace, projectId) => {
    const ref = { projectId, runId: sentPlanNamed(campaign, projectId, workspace).runId };
    const { measurement, scales } = await loadResults({ ...ref, files, options: flags }, workspace);
    if (out) await exportRunWorkbook(out, await solvedRun(ref, workspace));
    if (corrected) {
      const products = scales.map(({ product }) => product);
      await writeCorrected(
        corrected,
        products,
        measuredMonths(workspace.history.list(projectId), products),
      );
    }
    return measurement;
  });
}

function sentPlanNamed(
  name: string | undefined,
  projectId: string,
  { history, projects }: Workspace,
) {
  const sent = history.list(projectId);
  if (sent.length === 0) throw new UserError('No plan of this project is marked as sent.');
  const names = sent.map(({ path }) => projects.campaignName({ projectId, path }));
  const at = name === undefined ? 0 : names.findIndex((own) => nameKey(own) === nameKey(name));
  if (name === undefined || at >= 0) return sent[at];
  throw new UserError(`No campaign "${name}" was sent.${suggestion(name, names)}`);
}

function refuseFlags(flags: Flags, names: (keyof Flags)[], theirs: string): void {
  const given = names.find((name) => flags[name] !== undefined);
  const flag = given?.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`);
  if (flag) throw new UserError(`--${flag} is only for ${theirs}.`);
}

/** The results are worth printing even where they correct nothing. */
async function writeCorrected(path: string, products: readonly string[], months: MeasuredMonth[]) {
  const promises = products.map((product) => ({ product, expectedReturn: 0 }));
  const likely = forecast(promises, 0, months);
  if (likely) return writeScenarioFile(path, correctedScenario(null, likely));
  reportFailure(
    new UserError(`These results cannot correct the scores, so ${path} was not written.`),
  );
}

function parseScenarioPath(text: string): string {
  if (/\.json$/i.test(text)) return text;
  throw new InvalidArgumentError('Expected a name that ends in .json.');
}

function print(results: Measurement, { json }: Flags): void {
  printLine(json ? JSON.stringify(results) : measurementText(results));
  for (const warning of results.warnings) console.error(`Warning: ${warning}`);
  for (const note of results.notes) console.error(`Note: ${note}`);
}

function parseMargin(text: string): number {
  return /^(100\s*%|1(\.0*)?)$/.test(text.trim()) ? 1 : parseShare(text);
}
