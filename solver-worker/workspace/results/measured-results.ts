// The results of a project's sent plans, and what they say about its next plan.
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import {
  correctedScenario,
  forecast,
  scalesOf,
  type Forecast,
  type MeasuredMonth,
} from '../../measuring/forecast';
import type { Mailing } from '../../measuring/mailing';
import type { SalesOptions } from '../../measuring/read-sales';
import { dayOfDate } from '../../model/attribute';
import { CancelledError, UserError } from '../../model/errors';
import { productLabel } from '../../model/instance';
import { nameKey } from '../../model/lookup';
import type { Scenario } from '../../model/scenario';
import { bytesHeldBy } from '../memory-cache';
import type { RunRef, SentPlan, StoredResults } from '../storage/project';
import type { Undo } from '../storage/trash';
import type { Workspace } from '../workspace';

export interface ResultsRequest extends RunRef {
  readonly files: readonly string[];
  readonly options: SalesOptions;
}

function sentPlan(ref: RunRef, { history }: Workspace): SentPlan {
  const sent = history.find(ref);
  if (!sent) throw new UserError('This plan is not marked as sent, so it has no results.');
  return sent;
}

/** An earlier release kept no mailing with a sent plan, so there it comes from the plan's run. */
export async function mailingFor(ref: RunRef, workspace: Workspace): Promise<Mailing> {
  const { snapshots, runStore, runs, pool } = workspace;
  const { mailing, firstDate, lastDate, controlGroup } = sentPlan(ref, workspace);
  if (mailing)
    return snapshots.load<Mailing>(ref.projectId, mailing, `the mailing of ${firstDate}`);
  const opened = runStore.has(ref) ? await runs.open(ref) : null;
  if (!opened?.plan) {
    throw new UserError(
      'The run of this plan was deleted, so its control group is no longer known. ' +
        'Its exported lists can still be measured on the command line.',
    );
  }
  const { instance, plan } = opened;
  const days = [dayOfDate(firstDate), dayOfDate(lastDate)] as const;
  const request = { instance, plan, sending: { controlGroup }, days };
  return pool.run('mailingOf', request, { sharedBytes: bytesHeldBy(instance) });
}

/** What the user must be asked about a file of sales, and what to propose. */
export async function previewResults(
  { files, options, ...ref }: ResultsRequest,
  workspace: Workspace,
) {
  const { results, firstDate } = sentPlan(ref, workspace);
  const mailing = await mailingFor(ref, workspace);
  const last = results ?? workspace.history.list(ref.projectId).find((it) => it.results)?.results;
  const request = { mailing, file: files[0], options };
  return {
    ...(await workspace.tasks.job(`Looking at ${basename(files[0])}`, 'previewSales', request)),
    from: results?.measurement.window?.from ?? firstDate,
    to: results?.measurement.window?.to ?? null,
    /** Null until the project has results. */
    margin: last?.measurement.margin ?? null,
  };
}

/** Measures a sent plan, and keeps the results with it in place of any that it had. */
export async function loadResults(
  { files, options, ...ref }: ResultsRequest,
  workspace: Workspace,
) {
  const { history, projects, runStore, tasks } = workspace;
  const mailing = await mailingFor(ref, workspace);
  const before = sentBefore(ref, workspace);
  // Past contacts only sharpen the check that the groups were alike, so their loss stops nothing.
  const contacts = await history.contacts(ref.projectId, before).catch((error) => {
    if (!(error instanceof UserError) || error instanceof CancelledError) throw error;
    return [];
  });
  const earlier = contacts.map(({ clientIds }) => clientIds);
  const label = `Reading ${basename(files[0])}`;
  const measurement = await tasks.job(label, 'measureSales', { mailing, earlier, files, options });
  const scenario = runStore.has(ref)
    ? (await runStore.get(ref)).scenario
    : projects.settings(ref.projectId).rules;
  const results: StoredResults = {
    measurement,
    source: files.map((file) => basename(file)).join(', '),
    loadedAt: Date.now(),
    scales: scalesOf(mailing.offers.product.names, scenario),
  };
  await store(ref, results, workspace);
  return results;
}

export async function removeResults(ref: RunRef, workspace: Workspace): Promise<Undo> {
  const { results } = sentPlan(ref, workspace);
  await store(ref, undefined, workspace);
  return workspace.trash.undoBy(() => store(ref, results, workspace));
}

async function store(ref: RunRef, results: StoredResults | undefined, workspace: Workspace) {
  await workspace.projects.editSent(ref, { results });
  workspace.events.changed('measuring');
}

/** The latest comes first. For a plan that is not sent, these are all. */
function sentBefore({ projectId, runId }: RunRef, { history }: Workspace): SentPlan[] {
  const sent = history.list(projectId);
  return sent.slice(sent.findIndex((plan) => plan.runId === runId) + 1);
}

/** The results of those plans whose campaigns had any of these products. */
export function measuredMonths(
  sent: readonly SentPlan[],
  products: readonly string[],
): MeasuredMonth[] {
  const wanted = new Set(products.map(nameKey));
  return sent
    .flatMap(({ results }) => results ?? [])
    .filter(({ scales }) => scales.some(({ product }) => wanted.has(nameKey(product))))
    .map(({ measurement, scales }) => ({ evidence: measurement.evidence, scales }));
}

export interface Outlook extends Forecast {
  /** The run's own rules, on corrected scores. */
  readonly whatIf: Scenario;
  /** The run was solved on just those. */
  readonly isCorrected: boolean;
}

/** What a plan is likely to earn, going by earlier results for its products. Null without any. */
export async function outlookOf(ref: RunRef, workspace: Workspace): Promise<Outlook | null> {
  const before = sentBefore(ref, workspace);
  if (!before.some(({ results }) => results)) return null;
  const { run, instance, report } = await workspace.runs.open(ref);
  if (!report || report.offers === 0) return null;
  const names = report.products.map((_, product) => productLabel(instance, product));
  const months = measuredMonths(before, names);
  const scales = scalesOf(names, run.scenario);
  const promises = scales.map(({ product, scale }, at) => ({
    product,
    expectedReturn: scale > 0 ? report.products[at].revenue / scale : 0,
  }));
  const likely = forecast(promises, report.offerCost + report.fixedCost, months);
  if (!likely) return null;
  const whatIf = correctedScenario(run.scenario, likely);
  return { ...likely, whatIf, isCorrected: isDeepStrictEqual(scalesOf(names, whatIf), scales) };
}

/** How much one client's sales varied in the latest results that can be trusted. */
export function lastSpread(projectId: string, { history }: Workspace): number | null {
  const spreads = history
    .list(projectId)
    .flatMap(({ results }) => results?.measurement.spread ?? []);
  return spreads.at(0) ?? null;
}
