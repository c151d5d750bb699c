// Brings a project of an earlier release up to date while its files are still as they were solved.
import { isDeepStrictEqual } from 'node:util';
import { CancelledError, messageOf, UserError } from '../../model/errors';
import type { Instance } from '../../model/instance';
import { countsOnPositions, nameProducts, type Scenario } from '../../model/scenario';
import { instanceNameOf } from '../instances/campaign-paths';
import { findMonths } from '../months/find-months';
import type { Workspace } from '../workspace';

/** A scenario that has never run is tried on every campaign only in a project this small. */
const MOST_CAMPAIGNS_READ = 10;

const upgraded = new WeakMap<Workspace['projects'], Map<string, Promise<void>>>();

/** Once for each launch and folder. It never rejects: what cannot be done now is tried next time. */
export function upgradeProject(projectId: string, workspace: Workspace): Promise<void> {
  const { projects, notices } = workspace;
  const begun = upgraded.get(projects) ?? new Map<string, Promise<void>>();
  const key = JSON.stringify([projectId, projects.get(projectId).folder]);
  const upgrade =
    begun.get(key) ??
    findMonths(projectId, workspace)
      .then(() => keepDataOfRuns(projectId, workspace))
      .then(() => compareReadings(projectId, workspace))
      .then(() => nameScenarioProducts(projectId, workspace))
      .then(() => copyOptOutsOfMonths(projectId, workspace))
      .catch((error) => void (error instanceof CancelledError || notices.add(messageOf(error))));
  upgraded.set(projects, begun.set(key, upgrade));
  return upgrade;
}

/** Next month's scores may overwrite the files that hold them. */
async function copyOptOutsOfMonths(projectId: string, { projects, optOuts }: Workspace) {
  for (const [path, month] of Object.entries(projects.file(projectId).campaigns)) {
    // One that cannot be read says so when a month is solved.
    if (month.monthSince === undefined || month.optOutsRead) continue;
    await optOuts.catchUp({ projectId, path }).catch(() => {});
  }
}

async function keepDataOfRuns(projectId: string, { runStore, runs, tasks }: Workspace) {
  const lacking = (await runStore.list(projectId)).filter(({ snapshot }) => snapshot === null);
  if (lacking.length === 0) return;
  // Runs of one file follow each other, so that it is read once.
  lacking.sort((a, b) => a.path.localeCompare(b.path));
  await tasks.run('Keeping the data of earlier runs', async ({ signal, onProgress }) => {
    for (const [done, { id: runId }] of lacking.entries()) {
      if (signal.aborted) throw new CancelledError();
      onProgress(done / lacking.length);
      // A run whose file has changed says so on its own page.
      await runs.open({ projectId, runId }).catch((error) => {
        if (error instanceof CancelledError) throw error;
      });
    }
  });
}

/** A run of the second release keeps its plan, but is out of date if its files now mean something else. */
async function compareReadings(projectId: string, workspace: Workspace) {
  const { runStore, instances, snapshots, pool } = workspace;
  const all = await runStore.list(projectId);
  const unchecked = all.filter((it) => !it.terms && it.planPer === 'offer' && !it.readingCompared);
  for (const { id: runId, path, snapshot, fingerprint } of unchecked.sort((a, b) =>
    a.path.localeCompare(b.path),
  )) {
    const source = instances.source({ projectId, path }, fingerprint.readOptions);
    if (!snapshot || !(await instances.isUnchanged(source, fingerprint))) continue;
    const orNull = (error: unknown) => {
      if (!(error instanceof UserError) || error instanceof CancelledError) throw error;
      return null;
    };
    const then = await snapshots
      .load<Instance>(projectId, snapshot, 'the data of this run')
      .catch(orNull);
    if (!then) continue;
    const now = await instances.loadSource(source).catch(orNull);
    const isSame = now && (await pool.run('isSameProblem', { then, now: now.instance }));
    await runStore.amend(
      { projectId, runId },
      { readingCompared: true, ...(!isSame && { readDifferently: true }) },
    );
  }
}

async function nameScenarioProducts(projectId: string, workspace: Workspace) {
  const { projects } = workspace;
  for (const scenario of projects.scenarios(projectId).filter(countsOnPositions)) {
    const [first, ...others] = await meaningsOf(scenario, projectId, workspace);
    const isUnedited = projects.scenarios(projectId).includes(scenario);
    if (!first || !isUnedited || countsOnPositions(first.named)) continue;
    await projects.saveScenario(projectId, first.named, scenario.name);
    for (const { named, path } of others) {
      const name = `${scenario.name} (${instanceNameOf(path)})`;
      await projects.saveScenario(projectId, { ...named, name }, name);
    }
  }
}

/** What the scenario's numbers meant in each campaign that it ran on, the latest first. */
async function meaningsOf(scenario: Scenario, projectId: string, workspace: Workspace) {
  const meanings: { path: string; named: Scenario }[] = [];
  const add = (path: string, named: Scenario) => {
    if (!meanings.some((it) => isDeepStrictEqual(it.named, named))) meanings.push({ path, named });
  };
  const seen = new Set<string>();
  for (const run of await workspace.runs.list(projectId)) {
    if (run.scenario?.name !== scenario.name || !run.viewable || seen.has(run.path)) continue;
    if (seen.add(run.path).size > MOST_CAMPAIGNS_READ) break;
    const opened = await workspace.runs.open({ projectId, runId: run.id }).catch(() => null);
    if (opened) add(run.path, nameProducts(scenario, opened.original));
  }
  if (meanings.length > 0) return meanings;

  const { rows } = await workspace.catalogue.list(projectId);
  if (rows.length > MOST_CAMPAIGNS_READ) return [];
  for (const { path } of rows) {
    const loaded = await workspace.instances.load({ projectId, path }).catch(() => null);
    if (loaded) add(path, nameProducts(scenario, loaded.instance));
  }
  // Where they disagree, its first solve settles what it means.
  return meanings.length === 1 ? meanings : [];
}
