// Next month: a campaign on new scores, in the same file or in another.
import { resolve } from 'node:path';
import { readOptionsSchema } from '../../solver-worker/formats/read-options';
import { dayOfDate } from '../../solver-worker/model/attribute';
import { CancelledError, UserError } from '../../solver-worker/model/errors';
import type { Scenario } from '../../solver-worker/model/scenario';
import { bytesHeldBy } from '../memory-cache';
import type { CoreServices } from '../services';
import type { InstanceRef } from '../storage/project';
import { placeOf } from './campaign-paths';
import { adviseDialog } from './reading-advice';

export interface Refresh extends InstanceRef {
  /** Null if the campaign's own file has been overwritten. */
  readonly file: string | null;
  /** Tables of the old campaign not to take along to another file. */
  readonly leaveOut: readonly string[];
  /** The run to compare with. Null for the latest. */
  readonly since: string | null;
}

/** The campaign's runs, and then those of the campaigns that it was refreshed from. */
async function runsBehind({ projectId, path }: InstanceRef, { runStore, projects }: CoreServices) {
  const paths = new Set([path]);
  for (const each of paths) {
    const { follows } = projects.campaign({ projectId, path: each });
    if (follows !== undefined) paths.add(follows);
  }
  const runs = await runStore.list(projectId);
  return [...paths].flatMap((each) => runs.filter((run) => run.path === each));
}

/** Rules live in scenarios, and would be forgotten if each month's solve began without one. */
export async function usualScenario(ref: InstanceRef, services: CoreServices) {
  const saved = services.projects.scenarios(ref.projectId);
  const savedAs = (used: Scenario | null) => saved.find(({ name }) => name === used?.name);
  const runs = await runsBehind(ref, services);
  return runs.map(({ scenario }) => savedAs(scenario)).find((it) => it?.rules?.length) ?? null;
}

async function targetOf(refresh: Refresh, { instances, projects, pool }: CoreServices) {
  const from = instances.source(refresh);
  const [to = null] =
    refresh.file === null ? [] : await pool.run('findCampaigns', resolve(refresh.file));
  if (to === null || to === from.file) {
    return { path: refresh.path, source: from, tables: [], isNew: false, elsewhere: undefined };
  }
  const request = { from, to, leaveOut: refresh.leaveOut };
  const { readOptions, tables } = await pool.run('carryOver', request);
  const place = placeOf(refresh.projectId, to, projects);
  return { ...place, source: { file: to, readOptions }, tables, isNew: true };
}

function unlessRefused(error: unknown): UserError {
  if (error instanceof UserError && !(error instanceof CancelledError)) return error;
  throw error;
}

/** The data as it was last solved or, failing that, as the old file still holds it. */
async function baselineOf(refresh: Refresh, isNew: boolean, services: CoreServices) {
  const { projectId, since } = refresh;
  const runs = await runsBehind(refresh, services);
  const run = runs.find(({ id }) => id === since) ?? runs.at(0);
  const opened =
    run && (await services.runs.open({ projectId, runId: run.id }).catch(unlessRefused));
  if (opened && !(opened instanceof UserError)) {
    return { instance: opened.original, solvedAt: opened.run.finishedAt };
  }
  const loaded = isNew && (await services.instances.load(refresh).catch(unlessRefused));
  return loaded && !(loaded instanceof UserError)
    ? { instance: loaded.instance, solvedAt: null }
    : null;
}

/** Changes nothing. */
export async function previewRefresh(refresh: Refresh, services: CoreServices) {
  const { instances, projects, history, tasks } = services;
  const { path, source, tables, isNew } = await targetOf(refresh, services);
  const scenario = await usualScenario(refresh, services);
  const startDate = history.nextStartDate(refresh.projectId);
  const hasTypedTables = Object.keys(source.readOptions.typed ?? {}).length > 0;
  const common = { path, tables, hasTypedTables, scenario, startDate };
  const loaded = await instances.loadSource(source).catch(unlessRefused);
  if (loaded instanceof UserError) {
    return { ...common, problem: adviseDialog(loaded.fault), found: null };
  }
  const baseline = await baselineOf(refresh, isNew, services);
  const used = new Set((await runsBehind(refresh, services)).map((run) => run.scenario?.name));
  const comparison = {
    before: baseline?.instance ?? null,
    after: loaded.instance,
    sent: await history.contacts(refresh.projectId),
    startDay: dayOfDate(startDate),
    scenarios: projects.scenarios(refresh.projectId).filter(({ name }) => used.has(name)),
  };
  const bytes = bytesHeldBy(comparison);
  const found = await tasks.job('Comparing the data', 'compareData', comparison, bytes);
  return { ...common, problem: null, found: { ...found, solvedAt: baseline?.solvedAt ?? null } };
}

/** Another file becomes a campaign beside the old one, which keeps its runs. Gives its path. */
export async function applyRefresh(refresh: Refresh, startDate: string, services: CoreServices) {
  const { path, source, isNew, elsewhere } = await targetOf(refresh, services);
  const ref = { projectId: refresh.projectId, path };
  if (isNew)
    await services.projects.setReadOptions(ref, readOptionsSchema.parse(source.readOptions));
  const origin = isNew && { opened: true, file: elsewhere, follows: refresh.path };
  await services.projects.editCampaign(ref, { ...origin, startDate });
  for (const topic of ['runs', 'history']) services.events.changed(topic);
  return path;
}
