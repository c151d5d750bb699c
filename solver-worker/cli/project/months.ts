// `project new`, `next` and `set`: a project's months, and what it holds for all of them.
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { chosenColumns } from '../../exports/mailing-list';
import { assertAbsent } from '../../files/keep-existing';
import { stampOf } from '../../formats/fingerprint';
import { findInstances } from '../../formats/scan';
import { UserError } from '../../model/errors';
import { applyScenario } from '../../model/scenario';
import { placeOf } from '../../workspace/instances/campaign-paths';
import { addOptOuts, summariseOptOuts } from '../../workspace/months/add-opt-outs';
import {
  latestCampaign,
  listCampaigns,
  makeMonth,
  removeCampaign,
} from '../../workspace/months/campaigns';
import { monthName, planNext, previewNext, saysWhen } from '../../workspace/months/next-month';
import type { InstanceRef } from '../../workspace/storage/project';
import type { Workspace } from '../../workspace/workspace';
import { examples } from '../arguments';
import { addReadFlags, readOptionsOf, type ReadFlags } from '../read-flags';
import { addSolveFlags, type SolveFlags } from '../solve-flags';
import { plural } from '../terminal/figures';
import { printLine } from '../terminal/output';
import { addedLine } from './opt-outs';
import { withProjectFile } from './project-file';
import { addSettingFlags, parseDate, settingsFrom } from './settings-flags';
import { correctReading, solveMonth } from './solve';

interface MonthFlags extends ReadFlags {
  readonly date?: string;
  readonly name?: string;
  readonly optOutList?: string[];
}

const DATE_HELP = 'when its first offers go out, as 2027-03-04 or "today"';

function addMonthFlags(command: Command): Command {
  return command
    .option('--name <name>', "the campaign's name", (text) => text.trim().slice(0, 200))
    .option(
      '--opt-out-list <file>',
      'add this list of opt-outs; may be repeated',
      (file, files: string[] = []) => [...files, file],
    );
}

export function addNewCommand(project: Command): void {
  const command = project
    .command('new')
    .summary('make a project from its first scores')
    .argument('<project>', 'the file to make, ending in .offerplan')
    .argument('<scores>', "the first month's file or folder, which is copied into the project")
    .option('--date <date>', DATE_HELP, parseDate)
    .option('--force', 'replace the file if it exists');
  addReadFlags(addSettingFlags(addMonthFlags(command)))
    .addHelpText(
      'after',
      examples('project new Spring.offerplan january --date 2027-01-11 --rules rules.csv'),
    )
    .action(async (file: string, scores: string, flags: MonthFlags & { force?: boolean }) => {
      if (!flags.force) assertAbsent([file]);
      const summary = await withProjectFile(
        file,
        { write: true, create: true },
        async (workspace, projectId) => {
          // Another command may have made it while this one waited for its turn.
          if (!flags.force) assertAbsent([file]);
          const { path, elsewhere } = placeOf(
            projectId,
            await oneCampaignAt(scores),
            workspace.projects,
          );
          const ref = { projectId, path };
          await workspace.projects.editCampaign(ref, { opened: true, file: elsewhere });
          if (flags.date && !saysWhen(workspace.projects.campaignName(ref))) {
            await workspace.projects.editCampaign(ref, { name: monthName(flags.date, []) });
          }
          await makeMonth(ref, workspace);
          await change(ref, command, workspace);
          await watchOriginal(ref, workspace);
          return summariseOptOuts(ref, workspace);
        },
      );
      printLine(`Made ${file}.`);
      printLine(
        summary.clients === 0
          ? 'Nobody in it has opted out. "offerplan project opt-outs" adds a list.'
          : `${plural(summary.clients, 'client')} opted out, by ${summary.sources.map(({ name }) => name).join(', ')}.`,
      );
    });
}

export function addSetCommand(project: Command): void {
  const command = project
    .command('set')
    .summary("change the rules, the list settings, or the latest campaign's date")
    .argument('<project>')
    .option('--date <date>', DATE_HELP, parseDate);
  addReadFlags(addSettingFlags(addMonthFlags(command)))
    .addHelpText(
      'after',
      examples('project set Spring.offerplan --rules rules.csv --control-group 10%'),
    )
    .action(async (file: string, { date }: MonthFlags) => {
      await withProjectFile(file, { write: true }, async (workspace, projectId) => {
        const { path, name, sent } = await latestCampaign(projectId, workspace);
        if (sent && date)
          throw new UserError(`${name} was sent on ${sent.firstDate}, so its date stays.`);
        await change({ projectId, path }, command, workspace);
      });
      printLine(`Changed ${file}.`);
    });
}

interface NextFlags extends MonthFlags, SolveFlags {
  readonly date: string;
  readonly solve: boolean;
  readonly asIs?: boolean;
  readonly json?: boolean;
}

export function addNextCommand(project: Command): void {
  const command = project
    .command('next')
    .summary('plan the next month from new scores')
    .description(
      "Adds a month with the project's rules, opt-outs and history, and last month's columns and " +
        'costs. It then solves it, and says how it differs from the last plan that was sent.',
    )
    .argument('<project>')
    .argument('<scores>', 'the new file or folder, which is copied into the project')
    .requiredOption('--date <date>', DATE_HELP, parseDate)
    .option('--no-solve', 'only add the month')
    .option('--as-is', 'allow a date that is not after the last mailing')
    .option('--json', 'print the run as a line of JSON');
  addReadFlags(addSolveFlags(addSettingFlags(addMonthFlags(command)), 'method'))
    .addHelpText('after', examples('project next Spring.offerplan february --date 2027-02-08'))
    .action((file: string, scores: string, flags: NextFlags) =>
      withProjectFile(file, { write: true }, async (workspace, projectId, signal) => {
        const ref = await beginNext(projectId, await oneCampaignAt(scores), flags, workspace);
        await change(ref, command, workspace);
        if (flags.solve) (await solveMonth({ file, ref, flags, signal }, workspace)).finish();
        else console.error(`Added ${workspace.projects.campaignName(ref)} for ${flags.date}.`);
      }),
    );
}

async function beginNext(projectId: string, file: string, flags: NextFlags, workspace: Workspace) {
  const { date } = flags;
  // So a scheduler can run the command again, with the same scores or with mended ones.
  const [latest] = await listCampaigns(projectId, workspace);
  if (latest?.follows && latest.date === date && !latest.sent) {
    await removeCampaign({ projectId, path: latest.path }, workspace);
  }
  const next = { projectId, file, date, readOptions: await readOptionsOf(flags) };
  const { dateWarning, isAfterLastMailing, fault, unsent, found, newProducts, from } =
    await previewNext(next, workspace);
  if (!isAfterLastMailing && !flags.asIs)
    throw new UserError(`${dateWarning} Give a later --date, or allow it with --as-is.`);
  if (fault) {
    const advice = newProducts
      ? ` Put a table of products that lists ${newProducts.names.join(', ')} beside the scores.`
      : '';
    throw new UserError({ ...fault, cause: fault.cause + advice });
  }
  const warnings = [
    dateWarning,
    unsent && `${unsent} was never marked as sent, so no rule counts its contacts.`,
    found?.isSame && `These scores are the same as those of ${from.name}.`,
    found?.lostOptOuts,
  ];
  for (const warning of warnings) if (warning) console.error(`warning: ${warning}`);
  const ref = await planNext(next, workspace);
  await watchOriginal(ref, workspace);
  return ref;
}

/** Applies the flags, and refuses what the campaign could not be solved under. */
async function change(ref: InstanceRef, command: Command, workspace: Workspace): Promise<void> {
  const { projects, history } = workspace;
  const { projectId } = ref;
  const flags = command.opts<MonthFlags>();
  const { date, name } = flags;
  await projects.editCampaign(ref, { ...(date && { startDate: date }), ...(name && { name }) });
  await correctReading(ref, flags, workspace);
  const settings = await settingsFrom(command, projects.settings(projectId));
  await projects.changeSettings(projectId, settings);
  const instance = await history.instanceOf(ref);
  if (settings.rules) applyScenario(instance, settings.rules);
  chosenColumns(instance, { ...settings.lists, controlGroup: settings.lists.control });
  for (const file of flags.optOutList ?? []) {
    const { answers, encoding } = await readOptionsOf(flags);
    const added = await addOptOuts({ ...ref, file, readOptions: { answers, encoding } }, workspace);
    console.error(addedLine(added));
  }
  await workspace.optOuts.catchUp(ref);
}

async function oneCampaignAt(scores: string): Promise<string> {
  const { instances, problems } = await findInstances([resolve(scores)]);
  if (instances.length === 1) return instances[0];
  if (problems.length > 0) throw new UserError(problems[0].fault);
  throw new UserError(
    instances.length === 0
      ? `Found no campaign in ${scores}. Name a file itself to see why it was passed over.`
      : `${scores} holds ${instances.length} campaigns, such as ${instances[0]}. Name one of them.`,
  );
}

/** The project gets a copy of the files, but a late opt-out will be written into the original. */
async function watchOriginal(ref: InstanceRef, { projects, optOuts }: Workspace): Promise<void> {
  const file = projects.campaignFile(ref);
  await optOuts.watch(ref.projectId, {
    file,
    stamp: stampOf(file) ?? '',
    readOptions: {},
    campaign: ref.path,
  });
}
