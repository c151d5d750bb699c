// Solves a project's latest campaign, under its rules, opt-outs and history.
import { join } from 'node:path';
import type { Command } from 'commander';
import { exportRunWorkbook } from '../../exports/run-workbook';
import { assertWritable, prepareFolder } from '../../files/atomic-write';
import { portableName } from '../../files/portable-name';
import { writePlanCsv } from '../../formats/plan-csv';
import { readScenarioFile } from '../../formats/scenario-file';
import { UserError } from '../../model/errors';
import { onTopOf } from '../../model/scenario-edits';
import type { Scenario } from '../../model/scenario';
import { asStored, withCorrections } from '../../workspace/instances/instance-library';
import { latestCampaign, planOrder } from '../../workspace/months/campaigns';
import { compareMonths } from '../../workspace/months/compare';
import { checkSending, writeLists } from '../../workspace/months/sending';
import { solvedRun } from '../../workspace/results/exported-run';
import { LiveRun } from '../../workspace/runs/live-run';
import type { InstanceRef, RunRef } from '../../workspace/storage/project';
import type { Workspace } from '../../workspace/workspace';
import { printRun } from '../batch/print-run';
import type { RunFileFlags } from '../batch/run-files';
import { RunReport } from '../batch/run-report';
import { referenceOf } from '../batch/sources';
import { readOptionsOf, readSideFile, type ReadFlags } from '../read-flags';
import { methodsOf, settingsOf, type SolveFlags } from '../solve-flags';
import { plural, showMoney } from '../terminal/figures';
import { reviewLines } from '../terminal/review-lines';
import { describeUpdate, notesAbout, StatusLine } from '../terminal/status-line';
import { withProjectFile } from './project-file';
import { listSettingsOf } from './settings-flags';

const PROGRESS_MS = 100;

export interface MonthSolve {
  /** As the user named it. */
  readonly file: string;
  readonly ref: InstanceRef;
  readonly flags: SolveFlags & { readonly json?: boolean; readonly reference?: string };
  /** On top of the project's rules. */
  readonly whatIf?: Scenario | null;
  readonly signal: AbortSignal;
  /** Leaves stdout to the caller. */
  readonly isQuiet?: boolean;
}

export async function solveProject(file: string, command: Command): Promise<void> {
  const flags = command.opts<SolveFlags & RunFileFlags & { json?: boolean; currency?: string }>();
  const { scenario, plans, mailingLists, out } = flags;
  const whatIf =
    scenario === undefined
      ? null
      : await readSideFile(flags, (it) => readScenarioFile(scenario, it));
  for (const folder of [plans, mailingLists]) if (folder !== undefined) prepareFolder(folder);
  if (out) assertWritable(out);

  await withProjectFile(file, { write: true }, async (workspace, projectId, signal) => {
    const { path, name } = await latestCampaign(projectId, workspace);
    const ref = { projectId, path };
    const lists = listSettingsOf(command, workspace.projects.settings(projectId).lists);
    await correctReading(ref, flags, workspace);
    const { runRef, run, finish } = await solveMonth(
      { file, ref, flags, whatIf, signal },
      workspace,
    );
    const [{ plan }, stem] = [run.result, `${portableName(name)}.${run.method}`];
    const lines: string[] = [];
    if (plan && plans !== undefined) {
      await writePlanCsv(join(plans, `${stem}.csv`), run.instance, plan);
      lines.push(`Wrote 1 plan to ${plans}`);
    }
    if (plan && mailingLists !== undefined) {
      const place = {
        ...{ folder: mailingLists, controlApart: flags.controlApart },
        ...{ file: `${stem}.mailing.csv`, controlStem: `${stem}.control-group` },
      };
      const check = await checkSending({ ...runRef, lists }, workspace);
      const files = await writeLists({ ...runRef, lists }, place, workspace);
      const written = plural(files.filter((it) => !it.isControlGroup).length, 'mailing list');
      lines.push(
        ...reviewLines(check),
        `Wrote ${written} to ${mailingLists}, and did not mark the plan as sent`,
      );
    }
    if (out) {
      const reference = await referenceOf(flags);
      const { sending, currency, date, likely } = await solvedRun(runRef, workspace);
      const shown = { ...run, sending, date, likely, currency: flags.currency ?? currency };
      await exportRunWorkbook(out, shown, { reference });
      lines.push(`Wrote ${out}`);
    }
    finish(lines);
  });
}

/** Flags on how files are read hold for that campaign from then on, and for the months after it. */
export async function correctReading(ref: InstanceRef, flags: ReadFlags, { projects }: Workspace) {
  const said = asStored(await readOptionsOf(flags));
  if (Object.keys(said).length === 0) return;
  await projects.setReadOptions(ref, withCorrections(projects.readOptions(ref), said));
}

/** Stores the run and prints it. `finish` prints the closing lines. */
export async function solveMonth(
  { file, ref, flags, whatIf, signal, isQuiet }: MonthSolve,
  workspace: Workspace,
) {
  const { projects, runner, history, pool } = workspace;
  const [method, ...others] = methodsOf(flags);
  if (others.length > 0) throw new UserError('A project is solved with one method at a time.');
  const settings = settingsOf(flags);
  const { threads, ...options } = settings;
  const planned = await planOrder(ref, { method, options }, workspace);
  const order = whatIf
    ? { ...planned, role: 'what-if' as const, scenario: onTopOf(planned.scenario, whatIf) }
    : planned;
  const campaign = projects.campaignName(ref);
  const { date } = history.calendar(ref, order.insteadOf);
  console.error(`Solving ${campaign} of ${file} for ${date} with ${method}`);
  if (order.insteadOf) {
    notesAbout(file)(
      `${campaign} has been sent, so this is a what-if in that plan's place. "offerplan project next" begins the next month.`,
    );
  }

  const [live, status] = [new LiveRun(), new StatusLine(1)];
  signal.addEventListener('abort', () => live.stop());
  try {
    await status.during(`${campaign} (${method})`, (show) => {
      const showProgress = () => {
        const last = live.history.at(-1);
        if (last) show(describeUpdate(last));
      };
      const timer = setInterval(showProgress, PROGRESS_MS);
      return runner.run(order, threads, live).finally(() => clearInterval(timer));
    });
    const runRef: RunRef = { projectId: ref.projectId, runId: order.id };
    const solved = { ...(await solvedRun(runRef, workspace)), instancePath: file };
    solved.instance.notes.forEach(notesAbout(campaign));
    if (isQuiet && solved.result.plan) return { runRef, run: solved, finish: () => {} };
    const compared = await compareMonths(runRef, workspace);
    const { json = false } = flags;
    const report = new RunReport({
      json,
      sources: [solved],
      methods: [method],
      reference: await referenceOf(flags),
    });
    const details = {
      campaign,
      date,
      lastMonth: compared && { ...compared.last, reasons: compared.reasons },
    };
    const run = await printRun(
      solved,
      { pool, signal, status, options: settings },
      { report, showsRules: !json, details },
    );
    const comparison = compared ? comparisonLines(compared) : [];
    return {
      runRef,
      run,
      finish: (lines: string[] = []) => report.finish([...comparison, ...lines]),
    };
  } finally {
    status.close();
  }
}

function comparisonLines({
  last,
  now,
  reasons,
}: NonNullable<Awaited<ReturnType<typeof compareMonths>>>) {
  const change = `${showMoney(Math.abs(now.profit - last.profit))} ${now.profit < last.profit ? 'less' : 'more'}`;
  return [
    `That is ${change} than the plan of ${last.name}, sent on ${last.date}.`,
    ...reasons.map(({ sentence }) => `  ${sentence}`),
  ];
}
