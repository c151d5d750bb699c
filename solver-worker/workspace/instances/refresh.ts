// Next month: a campaign on new scores, in the same file or in another.
import { basename, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { NEW_CLIENTS } from '../../formats/campaign';
import { bytesIn, stampOf } from '../../formats/fingerprint';
import { readOptionsSchema, type ReadOptions } from '../../formats/read-options';
import { dayOfDate } from '../../model/attribute';
import { CancelledError, UserError } from '../../model/errors';
import type { Scenario } from '../../model/scenario';
import type { NewProducts } from '../../projects/new-products';
import { lossWarnings } from '../../projects/safeguards';
import type { InstanceSource } from '../../threads/jobs/instances';
import { bytesHeldBy } from '../memory-cache';
import { lostSinceLastData, runsBehind } from '../runs/earlier-runs';
import type { Workspace } from '../workspace';
import type { InstanceRef } from '../storage/project';
import { placeOf } from './campaign-paths';
import { asStored } from './instance-library';
import { adviseDialog } from './reading-advice';

export interface Refresh extends InstanceRef {
  /** Null if the campaign's own file has been overwritten. */
  readonly file: string | null;
  /** Tables of the old campaign not to take along to another file. */
  readonly leaveOut: readonly string[];
  /** For the new products: rows of the table that lacks them. */
  readonly productRows?: readonly string[][];
  /** The run to compare with. Null for the latest. */
  readonly since: string | null;
}

/** Rules live in scenarios, and would be forgotten if each month's solve began without one. */
export async function usualScenario(ref: InstanceRef, workspace: Workspace) {
  const saved = workspace.projects.scenarios(ref.projectId);
  const savedAs = (used: Scenario | null) => saved.find(({ name }) => name === used?.name);
  const runs = await runsBehind(ref, workspace);
  return runs.map(({ scenario }) => savedAs(scenario)).find((it) => it?.rules?.length) ?? null;
}

async function targetOf(refresh: Refresh, { instances, projects, pool, tasks }: Workspace) {
  const { projectId, leaveOut } = refresh;
  const from = instances.source(refresh);
  const [to = null] =
    refresh.file === null ? [] : await pool.run('findCampaigns', resolve(refresh.file));
  if (to === null || to === from.file) {
    const place = { path: refresh.path, elsewhere: undefined };
    return { ...place, source: from, tables: [], isWhole: true, isNew: false };
  }
  const request = { from, to, leaveOut, keptIn: projects.tablesFolder(projectId) };
  const carried = await tasks.job(
    'Taking the tables along',
    'carryOver',
    request,
    sizeOf(from.file),
  );
  const { readOptions, ...rest } = carried;
  // In the form that a solve will ask for, so that the scores are read only once.
  const stored = instances.source(refresh, readOptionsSchema.parse(asStored(readOptions)));
  const source = { file: to, readOptions: stored.readOptions };
  return { ...placeOf(projectId, to, projects), ...rest, source, isNew: true };
}

const sizeOf = (file: string) => bytesIn(stampOf(file) ?? '0');

function withProductRows(options: ReadOptions, found: NewProducts, rows: readonly string[][]) {
  const { table, form } = found;
  const cells = options.typed?.[table];
  if (!form || !cells) return options;
  const edited = cells.flatMap((row, at) => [
    ...(form.goneLines.includes(at + 1) ? [] : [row]),
    ...(at + 1 === form.lastLine ? rows : []),
  ]);
  return { ...options, typed: { ...options.typed, [table]: edited } };
}

/** New scores nearly always bring new clients, so a refresh takes them in without asking. */
async function withNewClients(source: InstanceSource, workspace: Workspace) {
  const read = (it: InstanceSource) => workspace.instances.loadSource(it).catch(unlessRefused);
  const loaded = await read(source);
  const remedies = loaded instanceof UserError ? loaded.fault.remedies : [];
  if (!remedies.some(({ kind }) => kind === 'new-clients')) return { source, loaded };
  const { keptIn, ...options } = source.readOptions;
  // In the form that a solve will ask for.
  const readOptions = readOptionsSchema.parse({ ...options, newClients: true });
  const wider = { ...source, readOptions: keptIn ? { ...readOptions, keptIn } : readOptions };
  return { source: wider, loaded: await read(wider) };
}

/** The new scores as read, with the rows that the user has given for their new products. */
async function readTarget(refresh: Refresh, workspace: Workspace) {
  const { tasks } = workspace;
  const target = await targetOf(refresh, workspace);
  const read = await withNewClients(target.source, workspace);
  const { file, readOptions } = read.source;
  const search = { file, readOptions, isRefused: read.loaded instanceof UserError };
  const label = `Looking for new products in ${basename(file)}`;
  const found = await tasks.job(label, 'findNewProducts', search, sizeOf(file));
  const newProducts = found?.names.length ? found : null;
  const rows = (newProducts && refresh.productRows) ?? [];
  const isEdited = found?.form && rows.length + found.form.goneLines.length > 0;
  if (!isEdited) return { ...target, ...read, newProducts };
  const source = { file, readOptions: withProductRows(readOptions, found, rows) };
  return { ...target, ...(await withNewClients(source, workspace)), newProducts };
}

function unlessRefused(error: unknown): UserError {
  if (error instanceof UserError && !(error instanceof CancelledError)) return error;
  throw error;
}

/** The data as it was last solved or, failing that, as the old file still holds it. */
async function baselineOf(refresh: Refresh, isNew: boolean, workspace: Workspace) {
  const { projectId, since } = refresh;
  const runs = await runsBehind(refresh, workspace);
  const run = runs.find(({ id }) => id === since) ?? runs.at(0);
  const opened =
    run && (await workspace.runs.open({ projectId, runId: run.id }).catch(unlessRefused));
  if (opened && !(opened instanceof UserError)) {
    return { instance: opened.original, solvedAt: opened.run.finishedAt };
  }
  const loaded = isNew && (await workspace.instances.load(refresh).catch(unlessRefused));
  return loaded && !(loaded instanceof UserError)
    ? { instance: loaded.instance, solvedAt: null }
    : null;
}

/** Changes no campaign. */
export async function previewRefresh(refresh: Refresh, workspace: Workspace) {
  const { projects, history, tasks } = workspace;
  const { source, isNew, loaded, ...target } = await readTarget(refresh, workspace);
  const { path, tables, isWhole, newProducts } = target;
  const scenario = await usualScenario(refresh, workspace);
  const startDate = history.nextStartDate(refresh.projectId);
  const hasTypedTables = Object.keys(source.readOptions.typed ?? {}).length > 0;
  const common = { path, tables, isWhole, newProducts, hasTypedTables, scenario, startDate };
  if (loaded instanceof UserError) {
    return { ...common, problem: adviseDialog(loaded.fault), found: null };
  }
  const baseline = await baselineOf(refresh, isNew, workspace);
  const used = new Set((await runsBehind(refresh, workspace)).map((run) => run.scenario?.name));
  const comparison = {
    before: baseline?.instance ?? null,
    after: loaded.instance,
    sent: await history.contacts(refresh.projectId),
    startDay: dayOfDate(startDate),
    scenarios: projects.scenarios(refresh.projectId).filter(({ name }) => used.has(name)),
  };
  const bytes = bytesHeldBy(comparison);
  const found = await tasks.job('Comparing the data', 'compareData', comparison, bytes);
  const lost = await lostSinceLastData(refresh, loaded.fingerprint, loaded.optOuts, workspace);
  const isOfNewClients = (note: string) => note.startsWith(NEW_CLIENTS);
  const remarks = {
    solvedAt: baseline?.solvedAt ?? null,
    lostOptOuts: lossWarnings(lost.filter(({ kind }) => kind === 'opt-out')).at(0) ?? null,
    newClients: found.notes.find(isOfNewClients) ?? null,
    notes: found.notes.filter((note) => !isOfNewClients(note)),
  };
  return { ...common, problem: null, found: { ...found, ...remarks } };
}

/** Another file becomes a campaign beside the old one, which keeps its runs. Gives its path. */
export async function applyRefresh(refresh: Refresh, startDate: string, workspace: Workspace) {
  const { path, source, isNew, elsewhere } = await readTarget(refresh, workspace);
  const ref = { projectId: refresh.projectId, path };
  const readOptions = asStored(source.readOptions);
  if (isNew || !isDeepStrictEqual(readOptions, asStored(workspace.projects.readOptions(ref)))) {
    await workspace.projects.setReadOptions(ref, readOptions);
    await workspace.storedData.dropUnusedTables(refresh.projectId);
  }
  const origin = isNew && { opened: true, file: elsewhere, follows: refresh.path };
  await workspace.projects.editCampaign(ref, { ...origin, startDate });
  for (const topic of ['runs', 'history']) workspace.events.changed(topic);
  return path;
}
