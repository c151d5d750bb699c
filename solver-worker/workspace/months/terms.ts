// What a project gives a solve besides its data, and which of that has changed since a run.
import type { ControlChoice } from '../../exports/control-group';
import type { KeptList, ProjectFile } from '../storage/project';
import type { Run, Staleness, Terms } from '../storage/run';
import { rulesDigest } from '../digest';

const campaignIn = ({ campaigns }: ProjectFile, path: string) =>
  Object.hasOwn(campaigns, path) ? campaigns[path] : {};

/**
 * The lists that were added, and those found in any month. A campaign that is no month, such as
 * one of a folder of benchmarks, keeps its lists to itself.
 */
export function listsFor(project: ProjectFile, path: string): KeptList[] {
  const holding = project.optOuts.lists.filter(
    ({ campaign, removed }) =>
      !removed &&
      (campaign === null ||
        campaign === path ||
        campaignIn(project, campaign).monthSince !== undefined),
  );
  // Of two copies of one list the later counts, as it may have put a client on again.
  return [...new Map(holding.map((list) => [list.id, list])).values()];
}

/** Whether a list was only ever found in campaigns that sent nothing and that `path` does not follow. */
export function isForeign(project: ProjectFile, id: string, path: string): boolean {
  const own = new Set([null, path, ...project.sent.map((plan) => plan.path)]);
  for (const each of own) if (each !== null) own.add(campaignIn(project, each).follows ?? null);
  return !project.optOuts.lists.some((it) => it.id === id && !it.removed && own.has(it.campaign));
}

export function standingChoice({
  lists: { control },
}: Pick<ProjectFile, 'lists'>): ControlChoice | null {
  if (control?.kind !== 'standing') return null;
  return { share: control.share, seed: control.seed, by: control.by, standing: true };
}

/** Whether a run left out the standing group that is asked for, or none if none is. */
export function hasStandingGroup(run: Run, wanted: ControlChoice | null): boolean {
  const group = run.terms?.standingGroup ?? null;
  if (!group || !wanted) return !group && !wanted;
  const { share, seed = group.seed, by = group.by } = wanted;
  return share === group.share && seed === group.seed && (by ?? undefined) === group.by;
}

/** For a run of an earlier release, as far as they can be told. Its date is null if none mattered. */
export function termsOf(
  run: Run,
  project: ProjectFile,
): Omit<Terms, 'date'> & { date: string | null } {
  if (run.terms) return run.terms;
  const own = project.optOuts.lists.filter(({ campaign }) => campaign === run.path);
  return {
    rules: rulesDigest(run.role === 'plan' ? run.scenario : project.rules),
    date: run.startDate,
    sent: project.sent.flatMap(({ runId, markedAt }) => (markedAt < run.finishedAt ? runId : [])),
    looksBack: run.past !== null,
    optOuts: own.flatMap(({ id, removed }) => (removed ? [] : id)),
    allowed: 0,
    standingGroup: null,
  };
}

const isSameSet = (one: readonly string[], other: readonly string[]) =>
  one.every((it) => other.includes(it)) && other.every((it) => one.includes(it));

/** All but its data. Once a month is sent, its runs are a record of what held then. */
export function changedTerms(run: Run, project: ProjectFile): Staleness[] {
  const { sentRun, startDate } = campaignIn(project, run.path);
  if (sentRun !== undefined || project.sent.some(({ runId }) => runId === run.id)) return [];
  const then = termsOf(run, project);
  const saved = project.scenarios.find(({ name }) => name === run.scenario?.name);
  const isEdited =
    run.role === 'what-if' && saved && rulesDigest(saved) !== rulesDigest(run.scenario);
  const lists = listsFor(project, run.path).map(({ id }) => id);
  const changes: [Staleness, unknown][] = [
    ['rules', then.rules !== rulesDigest(project.rules) || isEdited],
    [
      'opt-outs',
      !isSameSet(then.optOuts, lists) || then.allowed !== project.optOuts.allowed.length,
    ],
    ['date', run.startDate && startDate && startDate !== run.startDate],
    [
      'history',
      then.looksBack &&
        !isSameSet(
          then.sent,
          project.sent.map(({ runId }) => runId),
        ),
    ],
    ['control-group', !hasStandingGroup(run, standingChoice(project))],
  ];
  return changes.flatMap(([what, hasChanged]) => (hasChanged ? what : []));
}
