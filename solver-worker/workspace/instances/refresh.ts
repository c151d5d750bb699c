// Next month: a campaign on new scores, in the same file or in another.
import { basename, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { NEW_CLIENTS } from '../../formats/campaign';
import { bytesIn, stampOf } from '../../formats/fingerprint';
import { readOptionsSchema, type ReadOptions } from '../../formats/read-options';
import { dateText, dayOfDate } from '../../model/attribute';
import { UserError } from '../../model/errors';
import type { Scenario } from '../../model/scenario';
import type { NewProducts } from '../../projects/new-products';
import { lossWarnings } from '../../projects/safeguards';
import type { InstanceSource } from '../../threads/jobs/instances';
import { rulesDigest } from '../digest';
import { bytesHeldBy } from '../memory-cache';
import { makeMonth } from '../months/campaigns';
import { findMonths } from '../months/find-months';
import { lostSinceLastData, runsBehind } from '../runs/earlier-runs';
import { today } from '../runs/sent-history';
import type { CampaignSettings, InstanceRef } from '../storage/project';
import type { Workspace } from '../workspace';
import { placeOf } from './campaign-paths';
import { asStored, withCorrections } from './instance-library';
import { adviseDialog, unlessRefused } from './reading-advice';

export interface Refresh extends InstanceRef {
  /** Null if the campaign's own file has been overwritten. */
  readonly file: string | null;
  /** Tables of the old campaign not to take along to another file. */
  readonly leaveOut: readonly string[];
  /** For the new products: rows of the table that lacks them. */
  readonly productRows?: readonly string[][];
  /** The run to compare with. Null for the latest. */
  readonly since: string | null;
  /** When the new offers go out. */
  readonly date?: string;
  /** What the user says of the new scores, on top of how the old ones were read. */
  readonly readOptions?: ReadOptions;
}

/** The rules to propose for a campaign: the project's, or else the saved ones that it last had. */
export async function usualScenario(ref: InstanceRef, workspace: Workspace) {
  await findMonths(ref.projectId, workspace);
  const { rules, scenarios: saved } = workspace.projects.file(ref.projectId);
  if (rules) return saved.find((it) => rulesDigest(it) === rulesDigest(rules)) ?? rules;
  const savedAs = (used: Scenario | null) => saved.find(({ name }) => name === used?.name);
  const runs = await runsBehind(ref, workspace);
  return runs.map(({ scenario }) => savedAs(scenario)).find((it) => it?.rules?.length) ?? null;
}

async function targetOf(
  refresh: Refresh,
  { instances, projects, optOuts, pool, tasks }: Workspace,
) {
  const { projectId, leaveOut } = refresh;
  const from = instances.source(refresh);
  const [to = null] =
    refresh.file === null ? [] : await pool.run('findCampaigns', resolve(refresh.file));
  if (to === null || to === from.file) {
    const place = { path: refresh.path, elsewhere: undefined };
    return { ...place, source: from, tables: [], isWhole: true, isNew: false };
  }
  const refusal = await optOuts.catchUp(refresh).catch(unlessRefused);
  const hasOptOuts = !refusal && projects.campaign(refresh).optOutsRead !== undefined;
  const request = { from, to, leaveOut, hasOptOuts, keptIn: projects.tablesFolder(projectId) };
  const carried = await tasks.job(
    'Taking the tables along',
    'carryOver',
    request,
    sizeOf(from.file),
  );
  const { readOptions, ...rest } = carried;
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

function corrected(source: InstanceSource, refresh: Refresh, { instances }: Workspace) {
  if (!refresh.readOptions) return source;
  const options = withCorrections(source.readOptions, refresh.readOptions);
  return { file: source.file, readOptions: instances.source(refresh, options).readOptions };
}

/** New scores nearly always bring new clients, so a refresh takes them in without asking. */
async function withNewClients(source: InstanceSource, workspace: Workspace) {
  const read = (it: InstanceSource) => workspace.instances.loadSource(it).catch(unlessRefused);
  const loaded = await read(source);
  const remedies = loaded instanceof UserError ? loaded.fault.remedies : [];
  if (!remedies.some(({ kind }) => kind === 'new-clients')) return { source, loaded };
  const wider = { ...source, readOptions: { ...source.readOptions, newClients: true } };
  return { source: wider, loaded: await read(wider) };
}

/** The new scores as read, with the rows that the user has given for their new products. */
export async function readTarget(refresh: Refresh, workspace: Workspace) {
  const { tasks } = workspace;
  await findMonths(refresh.projectId, workspace);
  await makeMonth(refresh, workspace);
  const target = await targetOf(refresh, workspace);
  const read = await withNewClients(corrected(target.source, refresh, workspace), workspace);
  const { file, readOptions } = read.source;
  const search = { file, readOptions, isRefused: read.loaded instanceof UserError };
  const label = `Looking for new products in ${basename(file)}`;
  const found = await tasks.job(
    label,
    'findNewProducts',
    search,
    search.isRefused ? sizeOf(file) : 0,
  );
  const newProducts = found?.names.length ? found : null;
  const rows = (newProducts && refresh.productRows) ?? [];
  const isEdited = found?.form && rows.length + found.form.goneLines.length > 0;
  if (!isEdited) return { ...target, ...read, newProducts };
  const source = { file, readOptions: withProductRows(readOptions, found, rows) };
  return { ...target, ...(await withNewClients(source, workspace)), newProducts };
}

/** The data as it was last solved or, failing that, as the old file still holds it. */
async function baselineOf(refresh: Refresh, isNew: boolean, workspace: Workspace) {
  const { projectId, since } = refresh;
  const runs = await runsBehind(refresh, workspace);
  const run = runs.find(({ id }) => id === since) ?? runs.at(0);
  const opened =
    run && (await workspace.runs.open({ projectId, runId: run.id }).catch(unlessRefused));
  if (opened && !(opened instanceof UserError)) {
    return {
      instance: opened.original,
      eligible: opened.instance.eligible,
      solvedAt: opened.run.finishedAt,
    };
  }
  const loaded = isNew && (await workspace.instances.load(refresh).catch(unlessRefused));
  return loaded && !(loaded instanceof UserError)
    ? { instance: loaded.instance, eligible: loaded.instance.eligible, solvedAt: null }
    : null;
}

/** A month after the latest campaign, but never before today or within the last mailing. */
export function proposeDate(projectId: string, { history, projects }: Workspace): string {
  const dates = Object.values(projects.file(projectId).campaigns).flatMap(
    (it) => it.startDate ?? [],
  );
  const last = [...dates, ...history.list(projectId).map((it) => it.firstDate)].sort().at(-1);
  if (last === undefined) return today();
  const [year, month, day] = last.split('-').map(Number);
  const daysInNext = new Date(Date.UTC(year, month + 1, 0)).getUTCDate();
  const next = new Date(Date.UTC(year, month, Math.min(day, daysInNext)))
    .toISOString()
    .slice(0, 10);
  const afterLast = dateText(dayOfDate(history.lastMailing(projectId) ?? last) + 1);
  return [next, afterLast, today()].sort()[2];
}

/** Changes no campaign. */
export async function previewRefresh(refresh: Refresh, workspace: Workspace) {
  const { history, tasks } = workspace;
  const { source, isNew, loaded, ...target } = await readTarget(refresh, workspace);
  const { path, tables, isWhole, newProducts } = target;
  const scenario = await usualScenario(refresh, workspace);
  const startDate = refresh.date ?? proposeDate(refresh.projectId, workspace);
  const hasTypedTables = Object.keys(source.readOptions.typed ?? {}).length > 0;
  const common = { path, tables, isWhole, newProducts, hasTypedTables, scenario, startDate };
  if (loaded instanceof UserError) {
    return { ...common, problem: adviseDialog(loaded.fault), fault: loaded.fault, found: null };
  }
  const baseline = await baselineOf(refresh, isNew, workspace);
  const narrowed = await workspace.inputs
    .exclusions(refresh, loaded, startDate)
    .catch(unlessRefused);
  if (narrowed instanceof UserError) {
    return { ...common, problem: adviseDialog(narrowed.fault), fault: narrowed.fault, found: null };
  }
  const comparison = {
    before: baseline?.instance ?? null,
    eligibleBefore: baseline?.eligible,
    after: loaded.instance,
    sent: await history.contacts(refresh.projectId),
    startDay: dayOfDate(startDate),
    scenarios: scenario ? [scenario] : [],
    eligible: narrowed.exclusions?.eligible,
  };
  const bytes = bytesHeldBy(comparison);
  const found = await tasks.job('Comparing the data', 'compareData', comparison, bytes);
  const lost = await lostSinceLastData(refresh, loaded.fingerprint, loaded.optOuts, workspace);
  const isOfNewClients = (note: string) => note.startsWith(NEW_CLIENTS);
  const remarks = {
    /** Clients whom only the project's opt-outs keep out. */
    keptOut: narrowed.keptOut,
    solvedAt: baseline?.solvedAt ?? null,
    lostOptOuts: lossWarnings(lost.filter(({ kind }) => kind === 'opt-out')).at(0) ?? null,
    newClients: found.notes.find(isOfNewClients) ?? null,
    notes: found.notes.filter((note) => !isOfNewClients(note)),
  };
  return { ...common, problem: null, fault: null, found: { ...found, ...remarks } };
}

/** Another file becomes a campaign beside the old one, which keeps its runs. Gives its path. */
export async function applyRefresh(refresh: Refresh, startDate: string, workspace: Workspace) {
  const { path, source, isNew, elsewhere } = await readTarget(refresh, workspace);
  const ref = { projectId: refresh.projectId, path };
  const origin = isNew && { opened: true, file: elsewhere, follows: refresh.path };
  await beginMonth(ref, source.readOptions, { ...origin, startDate }, workspace);
  return path;
}

export async function beginMonth(
  ref: InstanceRef,
  options: ReadOptions,
  settings: CampaignSettings,
  { projects, storedData }: Workspace,
): Promise<void> {
  const readOptions = asStored(options);
  if (!isDeepStrictEqual(readOptions, asStored(projects.readOptions(ref)))) {
    await projects.setReadOptions(ref, readOptions);
    await storedData.dropUnusedTables(ref.projectId);
  }
  const anew = { monthSince: Date.now(), sentRun: undefined, removed: undefined };
  await projects.editCampaign(ref, { ...settings, ...anew });
}
