// A campaign is one month, with one current plan and its what-ifs.
import { randomUUID } from 'node:crypto';
import { DEFAULT_OPTIONS } from '../../methods/method';
import { DEFAULT_METHOD, type MethodName } from '../../methods/names';
import { UserError } from '../../model/errors';
import type { Instance } from '../../model/instance';
import type { Scenario } from '../../model/scenario';
import type { StoredOrder } from '../runs/queue-file';
import type { InstanceRef, RunRef, SentPlan } from '../storage/project';
import { runOptionsSchema, type RunOptions, type RunSummary } from '../storage/run';
import type { Undo } from '../storage/trash';
import type { Workspace } from '../workspace';
import { RULES_NAME, rulesDigest } from '../digest';
import { findMonths } from './find-months';
import { termsOf } from './terms';

export interface Campaign {
  readonly path: string;
  readonly name: string;
  /** Null until it is given or the plan is sent. */
  readonly date: string | null;
  readonly follows: string | null;
  /** The one that was sent, or else the one that fits the project best today. */
  readonly plan: RunSummary | null;
  /** The newest comes first in both. */
  readonly whatIfs: RunSummary[];
  readonly earlierPlans: RunSummary[];
  readonly sent: SentPlan | null;
  /** The ID of a plan that is waiting or being solved. */
  readonly solving: string | null;
}

/** The latest month comes first, and campaigns that were never solved last. */
export async function listCampaigns(projectId: string, workspace: Workspace): Promise<Campaign[]> {
  const { projects, catalogue, runs } = workspace;
  await findMonths(projectId, workspace);
  const all = await runs.list(projectId);
  const { campaigns } = projects.file(projectId);
  const months = Object.keys(campaigns).filter((path) => campaigns[path].monthSince !== undefined);
  const paths = new Set([
    ...(await catalogue.recentPaths(projectId)),
    ...months,
    ...all.map(({ path }) => path),
  ]);
  const listed = [...paths]
    .filter((path) => !projects.campaign({ projectId, path }).removed)
    .map((path) => describe({ projectId, path }, all, workspace));
  const since = ({ path }: Campaign) => projects.campaign({ projectId, path }).monthSince ?? 0;
  const solved = ({ plan, whatIfs }: Campaign) => (plan ?? whatIfs.at(0))?.finishedAt ?? 0;
  return listed.sort((a, b) => since(b) - since(a) || solved(b) - solved(a));
}

export async function getCampaign(ref: InstanceRef, workspace: Workspace): Promise<Campaign> {
  await findMonths(ref.projectId, workspace);
  return describe(ref, await workspace.runs.list(ref.projectId), workspace);
}

export async function latestCampaign(projectId: string, workspace: Workspace): Promise<Campaign> {
  const [latest] = await listCampaigns(projectId, workspace);
  if (!latest) throw new UserError('This project has no campaign.');
  return latest;
}

function describe(ref: InstanceRef, all: RunSummary[], workspace: Workspace): Campaign {
  const { projects, history, queue } = workspace;
  const { projectId, path } = ref;
  const { startDate, follows = null, sentRun } = projects.campaign(ref);
  const own = all.filter((run) => run.path === path);
  const plans = own.filter(({ role }) => role === 'plan');
  const sent = (sentRun && history.find({ projectId, runId: sentRun })) || null;
  const plan = sent ? (own.find(({ id }) => id === sent.runId) ?? null) : fittest(plans);
  const isSolving = ({ state, role, ...order }: ReturnType<typeof queue.list>[number]) =>
    order.path === path && role === 'plan' && (state === 'waiting' || state === 'running');
  return {
    ...{ path, name: projects.campaignName(ref), follows, plan, sent },
    date: sent?.firstDate ?? startDate ?? null,
    whatIfs: own.filter((run) => run !== plan && run.role === 'what-if'),
    earlierPlans: plans.filter((run) => run !== plan),
    solving: queue.list(projectId).find(isSolving)?.id ?? null,
  };
}

/** Of those that are up to date the best, and otherwise the latest. `plans` has the newest first. */
function fittest(plans: RunSummary[]): RunSummary | null {
  const sound = plans.filter(({ outOfDate }) => !outOfDate);
  const alike = sound.filter(({ startDate }) => startDate === sound[0].startDate);
  const worth = ({ objective }: RunSummary) => objective ?? -Infinity;
  const proof = ({ status }: RunSummary) => Number(status === 'optimal');
  const best = alike.reduce(
    (best, run) => ((worth(run) - worth(best) || proof(run) - proof(best)) > 0 ? run : best),
    alike[0],
  );
  return best ?? plans.at(0) ?? null;
}

/** From now on its opt-outs hold for the whole project. */
export async function makeMonth(ref: InstanceRef, { projects }: Workspace): Promise<void> {
  if (projects.campaign(ref).monthSince !== undefined) return;
  await projects.editCampaign(ref, { monthSince: Date.now(), name: projects.campaignName(ref) });
}

export interface Solving {
  readonly method?: MethodName;
  readonly options?: RunOptions;
}

/** What solves a month under its project's rules. For one that was sent, that is a what-if. */
export async function planOrder(ref: InstanceRef, how: Solving, workspace: Workspace) {
  const { projects } = workspace;
  await findMonths(ref.projectId, workspace);
  await makeMonth(ref, workspace);
  const { sentRun: insteadOf } = projects.campaign(ref);
  const scenario = projects.settings(ref.projectId).rules;
  return orderOf(ref, how, { scenario, role: insteadOf ? 'what-if' : 'plan', insteadOf });
}

export async function whatIfOrder(
  ref: RunRef,
  scenario: Scenario,
  how: Solving,
  workspace: Workspace,
) {
  const { path } = await workspace.runStore.get(ref);
  return orderOf({ ...ref, path }, how, { scenario, role: 'what-if', basis: ref.runId });
}

function orderOf(
  { projectId, path }: InstanceRef,
  { method = DEFAULT_METHOD, options = runOptionsSchema.parse(DEFAULT_OPTIONS) }: Solving,
  what: Pick<StoredOrder, 'scenario' | 'role' | 'basis' | 'insteadOf'>,
): StoredOrder {
  return { id: randomUUID(), projectId, path, method, options, problem: null, ...what };
}

/** Makes a run's rules the project's, and the run its month's plan. */
export async function keepRules(ref: RunRef, workspace: Workspace): Promise<Undo> {
  const { projects, runStore, history, runs, trash } = workspace;
  const { projectId } = ref;
  await findMonths(projectId, workspace);
  const [run, project] = [await runStore.get(ref), projects.file(projectId)];
  const moved = run.scenario?.limits && (await runs.open(ref)).instance.rules;
  const rules = run.scenario && {
    ...(moved ? withMovesMade(run.scenario, moved) : run.scenario),
    name: RULES_NAME,
  };
  const { date } = history.calendarOf(projectId, run);
  await projects.changeSettings(projectId, { rules });
  const terms = { ...termsOf(run, project), date, rules: rulesDigest(rules) };
  await runStore.amend(ref, { role: 'plan', terms });
  return trash.undoBy(async () => {
    await projects.changeSettings(projectId, { rules: project.rules });
    await runStore.amend(ref, { role: run.role, terms: run.terms });
  });
}

/** A limit that was moved goes into its rule, or a later edit of the rule would have no effect. */
function withMovesMade(scenario: Scenario, moved: Instance['rules']): Scenario {
  const { limits = [], rules = [], ...rest } = scenario;
  const made = rules.map((rule) => {
    const now = moved.find(({ name }) => name === rule.name);
    const isMoved = limits.some((move) => move.rule === rule.name);
    if (!isMoved || rule.kind !== 'limit' || now?.kind !== 'limit') return rule;
    const bounds = (['min', 'max'] as const).filter((side) => now[side] !== undefined);
    const isPlain = bounds.every(
      (side) => typeof now[side] === 'number' || now[side] === rule[side],
    );
    return isPlain ? { ...rule, ...Object.fromEntries(bounds.map((it) => [it, now[it]])) } : rule;
  });
  const settled = made.flatMap((rule, at) => (rule === rules[at] ? [] : rule.name));
  const left = limits.filter((move) => !settled.includes(move.rule));
  return { ...rest, rules: made, ...(left.length > 0 && { limits: left }) };
}

/** Hides it and removes its runs. Its files, its opt-outs and what it sent all stay. */
export async function removeCampaign(ref: InstanceRef, workspace: Workspace): Promise<Undo> {
  const { projects, runStore, trash, queue } = workspace;
  const isOwn = ({ path }: { path: string }) => path === ref.path;
  await queue.stop(
    queue
      .list(ref.projectId)
      .filter(isOwn)
      .map(({ id }) => id),
  );
  const runIds = (await runStore.list(ref.projectId)).filter(isOwn).map(({ id }) => id);
  await projects.editCampaign(ref, { removed: true });
  const { undo } = await workspace.storedData.removeRuns(ref.projectId, runIds);
  return trash.undoBy(async () => {
    await trash.undo(undo);
    await projects.editCampaign(ref, { removed: undefined });
  });
}
