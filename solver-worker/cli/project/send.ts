import { join } from 'node:path';
import type { Command } from 'commander';
import { prepareFolder, removeLeftover } from '../../files/atomic-write';
import { CancelledError, UserError } from '../../model/errors';
import { latestCampaign } from '../../workspace/months/campaigns';
import {
  checkSending,
  markSent,
  send,
  type SendingCheck,
  type SendingRequest,
} from '../../workspace/months/sending';
import type { Staleness } from '../../workspace/storage/run';
import type { Workspace } from '../../workspace/workspace';
import { examples } from '../arguments';
import { addSolveFlags, type SolveFlags } from '../solve-flags';
import { plural } from '../terminal/figures';
import { printLine } from '../terminal/output';
import { reviewLines } from '../terminal/review-lines';
import { withProjectFile } from './project-file';
import { addListSettingFlags, listSettingsOf, parseDate } from './settings-flags';
import { solveMonth } from './solve';

interface Flags extends SolveFlags {
  readonly mailingLists?: string;
  readonly date?: string;
  readonly check?: boolean;
  readonly markOnly?: boolean;
  readonly undo?: boolean;
  readonly solveAgain?: boolean;
  readonly asIs?: boolean;
  readonly again?: boolean;
  readonly json?: boolean;
}

export const CHANGES: Record<Staleness, string> = {
  data: 'its data',
  rules: 'the rules',
  'opt-outs': 'the opt-outs',
  date: 'its date',
  history: 'the history',
  'control-group': 'the standing control group',
};

export function addSendCommand(project: Command): void {
  const command = project
    .command('send')
    .summary('check the plan, write its lists and mark it as sent')
    .description(
      "Checks the latest campaign's plan against today's opt-outs, rules and date. It leaves out " +
        'whoever has opted out since, writes the lists, and adds them to the history.',
    )
    .argument('<project>')
    .option('--mailing-lists <folder>', 'where the lists go')
    .option('--check', 'only show what would be sent')
    .option('--mark-only', 'mark the lists that "solve --mailing-lists" wrote as sent')
    .option('--undo', 'take the plan out of the history again')
    .option(
      '--date <date>',
      "when the first offers go out (default: the campaign's date)",
      parseDate,
    )
    .option('--solve-again', 'solve first if there is no plan, or if anything has changed since')
    .option('--as-is', 'send although the plan is out of date, or its date is not after the last')
    .option('--again', 'write the lists of a plan that was already sent')
    .option('--json', 'print the check as JSON');
  addSolveFlags(addListSettingFlags(command), 'method')
    .addHelpText(
      'after',
      examples(
        'project send Spring.offerplan --check',
        'project send Spring.offerplan --mailing-lists mail --split-by channel --control-group 10%',
      ),
    )
    .action(async (file: string, flags: Flags) => {
      const { mailingLists, check, markOnly, undo } = flags;
      if (
        [mailingLists, markOnly, undo].filter(Boolean).length !== 1 &&
        !(check && !markOnly && !undo)
      ) {
        throw new UserError(
          'Choose one of --mailing-lists FOLDER, --check, --mark-only and --undo.',
        );
      }
      if (undo) return printLine(await withProjectFile(file, { write: true }, unsend));
      const written: string[] = [];
      const sending = withProjectFile(file, { write: !check }, (workspace, projectId, signal) =>
        sendLatest({ file, projectId, command, signal, written }, workspace),
      );
      const outcome = await sending.catch((error) => {
        // Lists that the history lacks must not go out.
        written.forEach(removeLeftover);
        throw error;
      });
      print(outcome, flags);
    });
}

async function unsend(workspace: Workspace, projectId: string): Promise<string> {
  const { name, sent } = await latestCampaign(projectId, workspace);
  if (!sent) throw new UserError(`${name}, the latest campaign, is not marked as sent.`);
  await workspace.history.unmark({ projectId, runId: sent.runId });
  return `Took the plan of ${name} out of the history.`;
}

interface Job {
  readonly file: string;
  readonly projectId: string;
  readonly command: Command;
  readonly signal: AbortSignal;
  /** Gets the paths of the lists. */
  readonly written: string[];
}

async function sendLatest(job: Job, workspace: Workspace) {
  const flags = job.command.opts<Flags>();
  const { mailingLists: folder } = flags;
  const { campaign, request, check } = await checkLatest(job, workspace);
  if (flags.check) return { campaign, check, files: [], isMarked: false };
  if (!flags.asIs) refuseIfUnsound(campaign, check);
  if (folder === undefined) {
    const { controlGroup } = await workspace.runStore.get(request);
    const sending = {
      startDate: check.date,
      controlGroup: controlGroup ?? (check.controlGroup?.standing ? check.controlGroup : null),
    };
    const { sent } = await markSent(request, sending, workspace);
    return {
      campaign,
      check: { ...check, ...sent.figures, ...sending, power: null },
      files: [],
      isMarked: true,
    };
  }
  prepareFolder(folder);
  const files = (await send(request, folder, workspace)).files.map((it) => ({
    ...it,
    path: join(folder, it.name),
  }));
  if (!check.alreadySent) job.written.push(...files.map(({ path }) => path));
  return { campaign, check, files, isMarked: true };
}

async function checkLatest({ file, projectId, command, signal }: Job, workspace: Workspace) {
  const { projects } = workspace;
  const flags = command.opts<Flags>();
  const { path, name: campaign, plan, sent } = await latestCampaign(projectId, workspace);
  const ref = { projectId, path };
  if (sent && !(plan && (flags.check || (flags.again && !flags.markOnly)))) {
    throw new UserError(
      `${campaign}, the latest campaign, was sent on ${sent.firstDate}. "offerplan project next" begins the next month, and --again writes its lists once more.`,
    );
  }
  const lists = listSettingsOf(command, projects.settings(projectId).lists);
  const checked = async (runId: string) => {
    const request: SendingRequest = { projectId, runId, date: flags.date, lists };
    return { campaign, request, check: await checkSending(request, workspace) };
  };
  const mayResolve = flags.solveAgain && !sent && !flags.markOnly;
  if (plan && !(mayResolve && plan.status === 'infeasible')) {
    const found = await checked(plan.id);
    const { changedSince, optedOutSince } = found.check;
    if (!mayResolve || changedSince.length + optedOutSince.offers === 0) return found;
  } else if (!mayResolve) {
    throw new UserError(
      `${campaign} has no plan yet. Run "offerplan solve ${file}", or add --solve-again.`,
    );
  }
  if (flags.date) await projects.editCampaign(ref, { startDate: flags.date });
  await projects.changeSettings(projectId, { lists });
  const { runRef } = await solveMonth({ file, ref, flags, signal, isQuiet: true }, workspace);
  if (signal.aborted) throw new CancelledError();
  return checked(runRef.runId);
}

/** Late opt-outs are no reason to refuse, as the lists leave them out. */
function refuseIfUnsound(
  campaign: string,
  { changedSince, isAfterLastMailing, dateWarning, alreadySent }: SendingCheck,
) {
  if (alreadySent) return;
  if (!isAfterLastMailing)
    throw new UserError(`${dateWarning} Give a later --date, or allow it with --as-is.`);
  const changes = changedSince.filter((it) => it !== 'opt-outs').map((it) => CHANGES[it]);
  if (changes.length === 0) return;
  throw new UserError(
    `The plan of ${campaign} is out of date: ${new Intl.ListFormat('en-GB').format(changes)} changed since it was solved. ` +
      'Nothing was sent. Add --solve-again, or send it with --as-is.',
  );
}

function print(
  { campaign, check, files, isMarked }: Awaited<ReturnType<typeof sendLatest>>,
  flags: Flags,
): void {
  const {
    date,
    planned,
    leftOut,
    heldOut,
    sent,
    brokenRules,
    changedSince,
    optedOutSince,
    controlGroup,
  } = check;
  if (check.dateWarning) console.error(`warning: ${check.dateWarning}`);
  if (flags.json) {
    const figures = { planned, leftOut, heldOut, sent, optedOutSince, brokenRules, changedSince };
    return printLine(
      JSON.stringify({ campaign, date, ...figures, controlGroup, files, marked: isMarked }),
    );
  }
  const { clients, examples } = optedOutSince;
  const changes = changedSince.filter((it) => it !== 'opt-outs').map((it) => CHANGES[it]);
  const lines = [
    `${campaign}, for ${date}\n`,
    ...reviewLines(check),
    clients > 0 &&
      !flags.markOnly &&
      `${plural(clients, 'client')} opted out since this plan, such as ${examples.join(', ')}. The lists leave them out.`,
    changes.length > 0 && `Changed since this plan: ${changes.join(', ')}.`,
    ...files.map(({ path }) => `Wrote ${path}`),
    isMarked && !check.alreadySent && 'Marked as sent.',
  ];
  for (const line of lines) if (line) printLine(line);
}
