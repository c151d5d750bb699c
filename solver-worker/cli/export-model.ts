import { extname, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { MODEL_FORMATS, type ModelFormat } from '../exports/model-file/export-model';
import { assertWritable } from '../files/atomic-write';
import { assertAbsent } from '../files/keep-existing';
import { describeName } from '../formats/instance-name';
import { UserError } from '../model/errors';
import { examples } from './arguments';
import { assertNotInput, instanceOpener, type OpenFlags } from './instance-opener';
import { addReadFlags } from './read-flags';
import { runJob } from './run-job';
import { printLine } from './terminal/output';

interface Flags extends OpenFlags {
  readonly out?: string;
  readonly format?: ModelFormat;
  readonly force?: boolean;
}

const EXAMPLES = examples(
  'export-model spring.txt --out spring.lp',
  'export-model spring.xlsx --scenario tighter.json --out tighter.mps',
);

export function addExportModelCommand(program: Command): void {
  const format = new Option('--format <name>', 'default: the extension of --out, or else lp');
  const command = program
    .command('export-model')
    .summary('write the model as LP or MPS, for another solver')
    .description(
      'Writes the whole integer model, whose optimum is the best possible profit. x_i_j offers ' +
        'product j to client i, and y_j opens product j.',
    )
    .argument('<instance>', 'a text file, a workbook or a folder of CSV files')
    .option('--out <file>', "default: the instance's name, in the current folder")
    .addOption(format.choices(MODEL_FORMATS))
    .option('--scenario <file>', 'write the model under this what-if')
    .option('--force', 'replace a file of the default name');
  addReadFlags(command).addHelpText('after', EXAMPLES).action(exportModel);
}

function formatOf({ out, format }: Flags): ModelFormat {
  if (out === undefined) return format ?? 'lp';
  const named = MODEL_FORMATS.find((name) => extname(out).toLowerCase() === `.${name}`);
  if (format && named && format !== named) {
    throw new UserError(
      `Solvers would misread ${out} in the ${format} format: end it in .${format}.`,
    );
  }
  const chosen = format ?? named;
  if (chosen) return chosen;
  throw new UserError(`Cannot tell the format of ${out}: end it in .lp or .mps, or give --format.`);
}

async function exportModel(source: string, flags: Flags): Promise<void> {
  const format = formatOf(flags);
  const path = flags.out ?? `${describeName(resolve(source)).stem}.${format}`;
  if (!flags.out && !flags.force) assertAbsent([path]);
  await assertNotInput(path, source, flags);
  assertWritable(path);
  const instance = await (await instanceOpener(flags)).open(source);
  await runJob('Writing the model', 'exportModel', { path, instance, format });
  printLine(path);
}
