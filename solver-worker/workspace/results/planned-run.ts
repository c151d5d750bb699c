import { UserError } from '../../model/errors';
import { isLarge } from '../runs/run-size';
import type { Workspace } from '../workspace';
import type { RunRef } from '../storage/project';

/** A run that has a plan, with the controls for a worker job on it. */
export async function openPlannedRun({ projectId, runId }: RunRef, { runs }: Workspace) {
  const { run, instance, plan } = await runs.open({ projectId, runId });
  if (!plan) throw new UserError('This run has no plan, because its rules clash.');
  return {
    run,
    instance,
    plan,
    prices: run.sensitivities,
    controls: { releaseThread: isLarge(instance) },
  };
}
