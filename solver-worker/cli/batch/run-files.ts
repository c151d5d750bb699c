// The files that each run leaves: its plan and its mailing lists.
import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Option, type Command } from 'commander';
import { settleControlGroup } from '../../exports/control-group';
import { refuseInput, replaceableFiles, type InputTest } from '../../exports/file-set';
import {
  chosenColumns,
  exportMailingList,
  MAILING_STYLES,
  type ListChoices,
  type ListFile,
  type MailingStyle,
} from '../../exports/mailing-list';
import type { SolvedRun } from '../../exports/run';
import { reviewSending, type SendingReview } from '../../exports/sending';
import { prepareFolder } from '../../files/atomic-write';
import { isSameFile } from '../../files/same-file';
import { sourceFiles } from '../../formats/open-instance';
import { writePlanCsv } from '../../formats/plan-csv';
import { UserError } from '../../model/errors';
import type { Instance } from '../../model/instance';
import { parseInteger, parseNames, parseShare } from '../arguments';
import { reportFailure } from '../failure';
import type { OpenFlags } from '../instance-opener';
import { readOptionsOf } from '../read-flags';
import { plural } from '../terminal/figures';
import { reviewLines } from '../terminal/review-lines';
import type { Source } from './sources';

export interface ListFlags {
  readonly mailingStyle: MailingStyle;
  readonly mailingColumns?: string[];
  readonly splitBy?: string[];
  readonly controlGroup?: number;
  readonly controlSeed?: number;
  readonly controlBy?: string;
  readonly money?: boolean;
}

export interface RunFileFlags extends OpenFlags, ListFlags {
  readonly reference?: string;
  readonly out?: string;
  readonly plans?: string;
  readonly mailingLists?: string;
  readonly controlApart?: boolean;
}

export function addMailingFlags(command: Command): Command {
  command
    .optionsGroup('Mailing lists:')
    .option('--mailing-lists <folder>', 'write each plan with IDs, names and amounts');
  return addListFlags(command).option(
    '--control-apart',
    "put the control group's file in a folder of its own",
  );
}

/** What the lists hold, and who is held out of them. */
export function addListFlags(command: Command): Command {
  const style = new Option('--mailing-style <style>', 'the program that will open the lists');
  return command
    .addOption(style.choices(MAILING_STYLES).default('excel'))
    .option('--mailing-columns <names>', 'client columns that go along, as Name,Email', parseNames)
    .option(
      '--split-by <names>',
      'a file for each product, channel, date or other column',
      parseNames,
    )
    .option('--control-group <share>', 'hold out this share of the clients, as 10%', parseShare)
    .option(
      '--control-seed <number>',
      'the same seed holds out the same clients (default: a fresh draw for each plan)',
      parseInteger,
    )
    .option(
      '--control-by <column>',
      'hold out whole households of this column, or draw by "client"',
    )
    .option('--no-money', 'leave costs and expected amounts out of the lists');
}

function listChoicesOf(flags: RunFileFlags): ListChoices {
  const { mailingStyle: style, mailingColumns: columns, splitBy, controlGroup: share } = flags;
  const { controlSeed: seed, controlBy, money } = flags;
  if ((seed ?? controlBy) !== undefined && share === undefined) {
    const flag = seed === undefined ? '--control-by' : '--control-seed';
    throw new UserError(`${flag} needs --control-group, such as --control-group 10%.`);
  }
  if (flags.mailingLists === undefined && (columns ?? splitBy ?? share)) {
    const flag = columns ? '--mailing-columns' : splitBy ? '--split-by' : '--control-group';
    throw new UserError(`${flag} needs --mailing-lists, with the folder for the lists.`);
  }
  const by = controlBy?.toLowerCase() === 'client' ? null : controlBy;
  const controlGroup = share === undefined ? null : { share, seed, by };
  return { style, columns, splitBy, money, controlGroup };
}

export class RunFiles {
  private plansWritten = 0;
  private readonly listsWritten: ListFile[] = [];
  private readonly reviews: [instanceName: string, SendingReview][] = [];

  private constructor(
    private readonly flags: RunFileFlags,
    private readonly choices: ListChoices,
    readonly isInput: InputTest,
  ) {}

  /** Creates the folders, and refuses before any solving what could not be written after it. */
  static async prepare(
    flags: RunFileFlags,
    sources: readonly Source[],
    methods: readonly string[],
  ) {
    const { plans, mailingLists } = flags;
    const files = new RunFiles(flags, listChoicesOf(flags), await inputTest(flags, sources));
    if (plans !== undefined) prepareFolder(plans);
    if (mailingLists !== undefined) prepareFolder(mailingLists);
    for (const stem of sources.flatMap((source) => methods.map((it) => stemOf(source, it)))) {
      if (plans !== undefined) refuseInput(planPath(plans, stem), files.isInput);
      if (mailingLists !== undefined)
        replaceableFiles(listPath(mailingLists, stem), [], files.isInput);
    }
    return files;
  }

  /** Refuses a campaign that lacks a column which the lists need, before it is solved. */
  requireColumns(instance: Instance): Instance {
    chosenColumns(instance, this.choices);
    return instance;
  }

  /** Draws the run's control group, which its lists and its workbook then share. */
  withSending(run: SolvedRun): SolvedRun {
    const { instance, totals, result } = run;
    const { plan } = result;
    if (!plan || !this.choices.controlGroup) return run;
    const sending = { controlGroup: settleControlGroup(instance, plan, this.choices.controlGroup) };
    this.reviews.push([run.instanceName, reviewSending({ instance, plan, totals }, sending)]);
    return { ...run, sending };
  }

  /** A failure is reported, and does not cost the run its row or its place in the workbook. */
  async save(run: SolvedRun): Promise<void> {
    const { instance, totals } = run;
    const { plan } = run.result;
    if (!plan) return;
    const { plans, mailingLists } = this.flags;
    const stem = stemOf(run, run.method);
    if (plans !== undefined) {
      const writing = writePlanCsv(planPath(plans, stem), instance, plan);
      await writing.then(() => this.plansWritten++, reportFailure);
    }
    if (mailingLists !== undefined) {
      // Without "mailing" in its name, no pattern for the lists to send takes in the control group.
      const options = {
        ...this.choices,
        ...run.sending,
        controlApart: this.flags.controlApart,
        controlStem: `${stem}.control-group`,
        isInput: this.isInput,
      };
      const writing = exportMailingList(
        listPath(mailingLists, stem),
        { instance, plan, totals },
        options,
      );
      await writing.then((files) => this.listsWritten.push(...files), reportFailure);
    }
  }

  describe(): string[] {
    const { plansWritten, listsWritten, reviews, flags } = this;
    const control = listsWritten.filter((file) => file.isControlGroup);
    const lists = listsWritten.length - control.length;
    const heldOut = plural(
      control.reduce((total, file) => total + file.clients, 0),
      'client',
    );
    const where = control.length === 1 ? control[0].name : 'the control-group files';
    return [
      ...(plansWritten ? [`Wrote ${plural(plansWritten, 'plan')} to ${flags.plans}`] : []),
      ...(lists ? [`Wrote ${plural(lists, 'mailing list')} to ${flags.mailingLists}`] : []),
      ...(control.length ? [`Held out ${heldOut}, listed in ${where}`] : []),
      ...(reviews.length === 1
        ? reviewLines(reviews[0][1])
        : reviews.flatMap(([name, { brokenRules }]) =>
            brokenRules.map(({ message }) => `The lists of ${name} break a rule. ${message}`),
          )),
    ];
  }
}

const stemOf = ({ instanceName }: Source, method: string) => `${instanceName}.${method}`;
const planPath = (folder: string, stem: string) => join(folder, `${stem}.csv`);
const listPath = (folder: string, stem: string) => join(folder, `${stem}.mailing.csv`);

/** Knows the instances, the files that flags name, and the tables of campaigns in an output folder. */
async function inputTest(flags: RunFileFlags, sources: readonly Source[]): Promise<InputTest> {
  const { plans, mailingLists, out, scenario, reference, mapping } = flags;
  const folders = [plans, mailingLists, out && dirname(out)].flatMap((it) => it ?? []);
  const inputs = [scenario, reference, mapping].flatMap((it) => it ?? []);
  const options = await readOptionsOf(flags);
  for (const { instancePath: path } of sources) {
    const isNear = folders.some((it) => isSameFile(it, path) || isSameFile(it, dirname(path)));
    // One that cannot be read is reported when its turn comes.
    inputs.push(path, ...(isNear ? await sourceFiles(path, options).catch(() => []) : []));
  }
  const sizeOf = (path: string) => statSync(path, { throwIfNoEntry: false })?.size;
  const sizes = inputs.map(sizeOf);
  return (path) => {
    const size = sizeOf(path);
    return inputs.some((input, at) => sizes[at] === size && isSameFile(input, path));
  };
}
