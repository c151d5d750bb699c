import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { Option, type Command } from 'commander';
import { assertAbsent } from '../files/keep-existing';
import { makeFolder } from '../files/make-folder';
import { isSameFile } from '../files/same-file';
import {
  mayBeTable,
  type OfferLayout,
  templateInstance,
  writeTemplate,
  campaignFilesIn,
} from '../formats/campaign';
import { openInstance, sourceFiles } from '../formats/open-instance';
import {
  formatOfName,
  INSTANCE_FORMATS,
  lossesOf,
  writeInstance,
  type InstanceFormat,
} from '../formats/write-instance';
import { UserError } from '../model/errors';
import type { Watch } from '../model/watch';
import { examples } from './arguments';
import { addReadFlags, readOptionsOf, type ReadFlags } from './read-flags';
import { plural } from './terminal/figures';
import { stopController } from './terminal/interrupt';
import { printLine } from './terminal/output';
import { describeFraction, notesAbout, StatusLine } from './terminal/status-line';

interface Flags extends ReadFlags {
  readonly to?: InstanceFormat;
  readonly layout: OfferLayout;
  readonly force?: boolean;
}

const layoutOption = () =>
  new Option(
    '--layout <layout>',
    'a row per client (wide) where the offers fit that, or per offer (long)',
  )
    .choices(['wide', 'long'])
    .default('wide');

export function addConvertCommands(program: Command): void {
  const command = program
    .command('convert')
    .summary('convert between instance text, a workbook and CSV files')
    .description('Writes an instance in another format, and says what that format cannot hold.')
    .argument('<source>', 'an instance text file, a workbook, or a folder of CSV files')
    .argument('<target>', 'a .txt file, an .xlsx file, or a folder for CSV files')
    .addOption(
      new Option('--to <format>', "if the target's name does not say").choices(INSTANCE_FORMATS),
    )
    .addOption(layoutOption())
    .option('--force', 'replace the tables that are already in the target folder');
  const uses = examples(
    'convert spring.txt spring.xlsx',
    'convert spring.xlsx spring-tables --layout long',
    'convert spring-tables spring.txt --decimal comma',
  );
  addReadFlags(command).addHelpText('after', uses).action(convert);

  const schema = program
    .command('schema')
    .summary('print how a campaign is read, as JSON that --mapping takes')
    .argument('<campaign>', 'a workbook, a folder of table files, or one of those files');
  addReadFlags(schema).action(async (path: string, flags: ReadFlags) => {
    const instance = await openInstance(path, await readOptionsOf(flags));
    if (!instance.schema) throw new UserError(`${path} is instance text, which has no schema.`);
    printLine(JSON.stringify(instance.schema, null, 2));
  });

  program
    .command('template')
    .description('write a small filled-in campaign to type over')
    .argument('<target>', 'an .xlsx file, or a folder for CSV files')
    .addOption(layoutOption())
    .addHelpText(
      'after',
      examples('template my-campaign.xlsx', 'template my-campaign --layout long'),
    )
    .action(template);
}

async function convert(source: string, target: string, flags: Flags): Promise<void> {
  const format = flags.to ?? formatOfName(target);
  const options = await readOptionsOf(flags);
  refuseToReplace(await sourceFiles(source, options), target);
  if (format === 'csv' && !flags.force) assertAbsent(campaignFilesIn(target));
  const { signal } = stopController();
  const status = new StatusLine(1);
  const step = <T>(label: string, work: (watch: Watch) => Promise<T>) =>
    status.during(label, (detail) =>
      work({
        onProgress: (fraction) => detail(describeFraction(fraction)),
        stopRequested: () => signal.aborted,
      }),
    );

  const run = async () => {
    const instance = await step('Reading', (watch) =>
      openInstance(source, { ...options, ...watch, onNote: notesAbout(source) }),
    );
    makeFolder(dirname(target));
    const { layout } = flags;
    await step('Writing', (watch) => writeInstance(target, instance, format, { layout, ...watch }));
    return instance;
  };
  const instance = await run().finally(() => status.close());
  const size = `${plural(instance.clients, 'client')} and ${plural(instance.products, 'product')}`;
  printLine(`Wrote ${size} to ${target}.`);
  for (const loss of lossesOf(instance, format)) printLine(loss);
}

/** Titles, notes and unused tables are not written, so converting in place would lose them. */
function refuseToReplace(sources: string[], target: string): void {
  const folders = sources
    .map((file) => dirname(file))
    .filter((_, at) => sources.length > 1 || mayBeTable(basename(sources[at])));
  if ([...sources, ...new Set(folders)].some((place) => isSameFile(place, target))) {
    throw new UserError(`Writing to ${target} would replace the source. Choose another target.`);
  }
}

async function template(target: string, { layout }: Flags): Promise<void> {
  const format = formatOfName(target);
  // It is meant to be typed over, so one that is there already may hold hours of work.
  const taken = (format === 'csv' ? campaignFilesIn(target) : [target]).find(existsSync);
  if (taken) {
    throw new UserError(`${taken} is there already. Choose another name, or delete it first.`);
  }
  if (format === 'xlsx') await writeTemplate(target, { layout });
  else await writeInstance(target, templateInstance(), format, { layout });
  printLine(`Wrote ${target}. Replace its example with your own campaign.`);
}
