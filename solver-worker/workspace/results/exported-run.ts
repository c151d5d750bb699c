import { figuresOf, type RunHeading } from '../../benchmark/run-record';
import type { BatchRun, SolvedRun } from '../../exports/run';
import { messageOf } from '../../model/errors';
import type { Workspace } from '../workspace';
import type { RunRef } from '../storage/project';
import type { RunSummary } from '../storage/run';
import { outlookOf } from './measured-results';

type Order = Pick<RunSummary, 'path' | 'method' | 'scenario'>;

export function headingFor(projectId: string, run: Order, { projects }: Workspace): RunHeading {
  const campaign = { projectId, path: run.path };
  return {
    instanceName: projects.campaignName(campaign),
    instancePath: projects.campaignFile(campaign),
    method: run.method,
    scenarioName: run.scenario?.name ?? null,
  };
}

export async function solvedRun(ref: RunRef, workspace: Workspace): Promise<SolvedRun> {
  const { run, instance, plan, leftOut } = await workspace.runs.open(ref);
  const result = { ...figuresOf(run), plan, sensitivities: run.sensitivities };
  const notes = [...(run.warnings ?? []), ...instance.notes];
  const controlGroup = run.controlGroup ?? run.terms?.standingGroup;
  const sending = controlGroup || leftOut ? { controlGroup, leftOut: leftOut?.offers } : undefined;
  const currency = workspace.projects.settings(ref.projectId).currency ?? undefined;
  const sent = workspace.history.find(ref);
  return {
    sending,
    currency,
    date: sent?.firstDate ?? run.startDate ?? run.terms?.date,
    results: sent?.results?.measurement,
    likely: sent ? undefined : (await outlookOf(ref, workspace))?.profit,
    ...headingFor(ref.projectId, run, workspace),
    instance: { ...instance, notes },
    result,
  };
}

/** A run that cannot be opened keeps its row, with the reason for its figures. */
export async function batchRun(
  run: RunSummary,
  { projectId, withPlans }: { projectId: string; withPlans: boolean },
  workspace: Workspace,
): Promise<BatchRun> {
  const heading = headingFor(projectId, run, workspace);
  if (!withPlans && run.viewable) {
    const notes = [...(run.warnings ?? []), ...(run.notes ?? [])];
    return { ...heading, result: figuresOf(run), goal: run.goal, notes };
  }
  return solvedRun({ projectId, runId: run.id }, workspace).catch((error) => ({
    ...heading,
    error: messageOf(error),
  }));
}
