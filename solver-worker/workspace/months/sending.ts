// One check before a plan goes out, and the one act of writing its lists and marking it as sent.
import { join } from 'node:path';
import type { ControlGroup } from '../../exports/control-group';
import { portableName } from '../../files/portable-name';
import { UserError } from '../../model/errors';
import type { Plan } from '../../model/plan';
import { applyChanges } from '../../model/scenario';
import { unlessRefused } from '../instances/reading-advice';
import { bytesHeldBy } from '../memory-cache';
import { lastSpread } from '../results/measured-results';
import { today, type Sending } from '../runs/sent-history';
import type { ListSettings, RunRef, SentPlan } from '../storage/project';
import type { Run, Staleness } from '../storage/run';
import type { Workspace } from '../workspace';
import { keepRules, makeMonth } from './campaigns';
import { rulesDigest } from '../digest';
import { findMonths } from './find-months';
import { inProject } from './solve-inputs';
import { hasStandingGroup, standingChoice, termsOf } from './terms';

export interface SendingRequest extends RunRef {
  /** The month's own date and the project's settings, if absent. */
  readonly date?: string;
  readonly lists?: ListSettings;
}

/** How a date stands to what was sent. Mailings that last some days may overlap, but not begin together. */
export function judgeDate(date: string, sent: readonly SentPlan[]) {
  const latest = (side: 'firstDate' | 'lastDate') =>
    sent.reduce((last, plan) => (plan[side] > last ? plan[side] : last), '');
  const [began, ended] = [latest('firstDate'), latest('lastDate')];
  const warnings = [
    date <= began &&
      `${date} is not after the last mailing, on ${began}. Rules that rest clients between contacts count from this date.`,
    date <= ended && `The last mailing runs until ${ended}, so this one overlaps it.`,
    date < today() && `${date} is in the past.`,
  ];
  return {
    isAfterLastMailing: date > began,
    dateWarning: warnings.find((it) => it !== false) ?? null,
  };
}

/** The plan's offers that opt-outs have forbidden since it was solved. It looks at their files again. */
export async function optedOutSince(ref: RunRef, workspace: Workspace, date?: string) {
  const { runs, optOuts, history, cache, pool } = workspace;
  await findMonths(ref.projectId, workspace);
  const { run, instance, plan, leftOut } = await runs.open(ref);
  if (!plan) throw new UserError('This run has no plan, because its rules clash.');
  const campaign = { projectId: ref.projectId, path: run.path };
  await optOuts.catchUp(campaign);
  const day = date ?? history.calendarOf(ref.projectId, run).date;
  // An opt-out may hold only between two dates, so on another day every list counts afresh.
  const applied = run.terms?.date === day ? run.terms.optOuts : [];
  const inForce = optOuts.inForce(campaign, day, (id) => !applied.includes(id));
  const earlier = history.find(ref) ? leftOut : null;
  const late = { instance, plan, inForce, earlier };
  return cache.get(['late', ref.runId, inForce, earlier && run.leftOut], () =>
    pool.run('lateOptOuts', late, { sharedBytes: bytesHeldBy(instance) }),
  );
}

/** Remembers whom a run's lists left out, for its history, its workbook and its results. */
export async function recordLeftOut(ref: RunRef, leftOut: Plan | null, workspace: Workspace) {
  const { runStore, snapshots, storedData, history } = workspace;
  if (history.find(ref)) return;
  const before = (await runStore.get(ref)).leftOut;
  await runStore.amend(ref, { leftOut: leftOut && (await snapshots.keep(ref.projectId, leftOut)) });
  await storedData.dropIfUnused(ref.projectId, [before]);
}

async function prepare(request: SendingRequest, workspace: Workspace) {
  const { projects, runs, history, pool } = workspace;
  const ref = { projectId: request.projectId, runId: request.runId };
  await findMonths(ref.projectId, workspace);
  const opened = await runs.open(ref);
  const { run, instance, plan, report } = opened;
  if (!plan || !report) throw new UserError('This run has no plan, because its rules clash.');
  const campaign = { projectId: ref.projectId, path: run.path };
  const own = history.find(ref);
  const date = own?.firstDate ?? request.date ?? history.startDate(campaign);
  const lists = request.lists ?? projects.settings(ref.projectId).lists;
  const { leftOut, ...late } = await optedOutSince(ref, workspace, date);

  const controls = { sharedBytes: bytesHeldBy(instance) };
  const { control, ...choices } = lists;
  const draw = async (): Promise<ControlGroup | null> => {
    if (own) return own.controlGroup;
    if (run.terms?.standingGroup || !control) return run.terms?.standingGroup ?? null;
    // A standing group that the plan was not solved without comes off it, like any other.
    const choice = { ...control, standing: control.kind === 'standing' };
    // Lists of this plan may have gone out already, with the group that they had.
    const earlier = run.controlGroup;
    const isOpen = !choice.standing && choice.seed === undefined && choice.by === undefined;
    if (isOpen && earlier?.share === choice.share && !earlier.standing) return earlier;
    const mailing = `Mailing ${history.list(ref.projectId).length + 1}`;
    return pool.run('settleControlGroup', { instance, plan, choice, mailing }, controls);
  };
  const stem = portableName(projects.campaignName(campaign));
  const listing = {
    ...{ instance, plan, totals: report, ...choices },
    ...{ controlGroup: await draw(), leftOut: leftOut?.offers, controlApart: true },
    ...{ file: `${stem} mailing list.csv`, controlStem: `${stem} control group` },
  };
  return { ref, campaign, opened, own, date, lists, late, leftOut, listing, controls };
}

type Prepared = Awaited<ReturnType<typeof prepare>>;

/** Whether sending makes the run's rules the project's: it is a what-if on today's rules. */
function keepsRules(ref: RunRef, run: Run, { projects }: Workspace): boolean {
  const project = projects.file(ref.projectId);
  const rules = rulesDigest(project.rules);
  const isOnToday = termsOf(run, project).rules === rules;
  return run.role === 'what-if' && isOnToday && rulesDigest(run.scenario) !== rules;
}

/** The run's offers under today's rules and history, on the day that they go out. */
async function asOfToday(prepared: Prepared, workspace: Workspace) {
  const { projects, history, pool, instances, runs } = workspace;
  const { ref, campaign, opened, own, date, controls } = prepared;
  if (own) return opened.instance;
  const { run } = opened;
  const scenario = keepsRules(ref, run, workspace)
    ? run.scenario
    : projects.settings(ref.projectId).rules;
  let { original } = opened;
  if ((await runs.get(ref)).changedSince.includes('data')) {
    // The campaign's own table of rules may be what has changed.
    const loaded = await instances.load(campaign).catch(unlessRefused);
    if (!(loaded instanceof UserError)) original = { ...original, rules: loaded.instance.rules };
  }
  const data = { instance: original, fingerprint: run.fingerprint };
  const calendar = { date, sent: history.list(ref.projectId) };
  const { past } = await history.pastFor(campaign, data, scenario, calendar);
  const instance = inProject({ ...opened, original, past });
  if (scenario) await pool.run('checkScenario', { instance, scenario }, controls);
  return scenario ? applyChanges(instance, scenario) : instance;
}

/** Changes nothing but the project's copies of opt-outs. */
export async function checkSending(request: SendingRequest, workspace: Workspace) {
  const { projects, history, pool, runs } = workspace;
  const prepared = await prepare(request, workspace);
  const { ref, campaign, opened, own, date, lists, late, listing, controls } = prepared;
  const { run } = opened;
  const spread = lastSpread(ref.projectId, workspace);
  const review = await asOfToday(prepared, workspace)
    .then((today) => pool.run('reviewSending', { ...listing, today, spread }, controls))
    .catch(async (error) => {
      const message = `Today's rules cannot be checked on this plan. ${unlessRefused(error).message}`;
      const review = await pool.run('reviewSending', listing, controls);
      return { ...review, brokenRules: [{ name: 'Rules', message }, ...review.brokenRules] };
    });

  const stored = (await runs.get(ref)).changedSince;
  const changedSince: Staleness[] = stored.filter((it) => it !== 'date' && it !== 'control-group');
  if (!own && run.startDate !== null && run.startDate !== date) changedSince.push('date');
  if (!own && !hasStandingGroup(run, standingChoice({ lists }))) changedSince.push('control-group');
  const { sentRun } = projects.campaign(campaign);
  const planned = { instance: opened.original, plan: listing.plan };
  const ownDate = await pool.run('firstDateOfPlan', planned, controls);
  return {
    ...{ date: ownDate ?? date, lists, changedSince, optedOutSince: late, ...review },
    /** The offers carry their dates, so the one that the user gives changes nothing. */
    hasOwnDates: ownDate !== null,
    ...(own
      ? { isAfterLastMailing: true, dateWarning: null }
      : judgeDate(ownDate ?? date, history.list(ref.projectId))),
    alreadySent: own ?? ((sentRun && history.find({ ...ref, runId: sentRun })) || null),
    keepsRules: keepsRules(ref, run, workspace),
    controlGroup: listing.controlGroup,
    preview: await pool.run('previewMailingList', listing, controls),
  };
}

export type SendingCheck = Awaited<ReturnType<typeof checkSending>>;

/** Where lists go. Unless it says otherwise, they are named after the campaign, with the control group apart. */
export interface ListPlace {
  readonly folder: string;
  readonly file?: string;
  readonly controlStem?: string;
  readonly controlApart?: boolean;
}

/** Less those who have opted out since the solve. The run remembers whom its lists lack. */
export async function writeLists(
  request: SendingRequest,
  { folder, ...names }: ListPlace,
  workspace: Workspace,
) {
  const { tasks, runStore } = workspace;
  const { ref, own, leftOut, listing } = await prepare(request, workspace);
  const job = { ...listing, ...names, file: join(folder, names.file ?? listing.file) };
  const files = await tasks.job('Writing the lists', 'exportMailingList', job, bytesHeldBy(job));
  await recordLeftOut(ref, leftOut, workspace);
  if (!own) await runStore.amend(ref, { controlGroup: listing.controlGroup });
  return files;
}

/**
 * Writes the lists into `folder`, then marks the plan as sent and keeps the settings. A plan that
 * was sent before only has its lists written again.
 */
export async function send(request: SendingRequest, folder: string, workspace: Workspace) {
  const { projects, history, runStore, trash } = workspace;
  const ref = { projectId: request.projectId, runId: request.runId };
  const files = await writeLists(request, { folder }, workspace);
  const own = history.find(ref);
  if (own) return { folder, files, sent: own, ...trash.undoBy(async () => {}) };

  const { path, controlGroup } = await runStore.get(ref);
  const startDate = request.date ?? history.startDate({ ...ref, path });
  const marked = await markSent(ref, { startDate, controlGroup }, workspace);
  if (request.lists) await projects.changeSettings(ref.projectId, { lists: request.lists });
  return { folder, files, ...marked };
}

/** For lists that were written another way. Next month starts from the rules that were sent. */
export async function markSent(ref: RunRef, sending: Sending, workspace: Workspace) {
  const { history, runStore, trash } = workspace;
  await findMonths(ref.projectId, workspace);
  const run = await runStore.get(ref);
  const campaign = { projectId: ref.projectId, path: run.path };
  const isKept = keepsRules(ref, run, workspace);
  await makeMonth(campaign, workspace);
  const sent = await history.markSent(ref, sending);
  const kept = isKept && (await keepRules(ref, workspace));
  const undo = trash.undoBy(async () => {
    await history.unmark(ref);
    if (kept) await trash.undo(kept.undo);
  });
  return { sent, ...undo };
}
