import { InvalidArgumentError, Option, type Command } from 'commander';
import { measure } from '../measuring/measure';
import type { Measurement } from '../measuring/measurement';
import { readLists } from '../measuring/read-lists';
import { readSales, type SalesOptions } from '../measuring/read-sales';
import { dayOfDate } from '../model/attribute';
import { UserError } from '../model/errors';
import { examples, parseAmount, parseShare } from './arguments';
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
  readonly json?: boolean;
}

const EXAMPLES = examples(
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
    .action(async (flags: Flags) => print(await measureLists(flags), flags));
}

async function measureLists(flags: Flags): Promise<Measurement> {
  const { sent, control = [], household, fixedCost, dateOrder } = flags;
  if (!sent) throw new UserError('Name the lists that went out, with --sent.');
  const { mailing, notes } = await readLists(
    { sent, control },
    { household, fixedCost, dateOrder },
  );
  const results = measure(mailing, await readSales(flags.sales, mailing, flags), flags);
  return { ...results, notes: [...results.notes, ...notes] };
}

function print(results: Measurement, { json }: Flags): void {
  printLine(json ? JSON.stringify(results) : measurementText(results));
  for (const warning of results.warnings) console.error(`Warning: ${warning}`);
  for (const note of results.notes) console.error(`Note: ${note}`);
}

function parseMargin(text: string): number {
  return /^(100\s*%|1(\.0*)?)$/.test(text.trim()) ? 1 : parseShare(text);
}

function parseDate(text: string): string {
  if (Number.isNaN(dayOfDate(text)))
    throw new InvalidArgumentError('Expected a date such as 2027-03-04.');
  return text;
}
