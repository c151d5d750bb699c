import { api } from '../api/client';
import { refresh, useAction } from '../api/queries';
import { navigate, useProject } from '../shared/navigation';

/** Goes to a run that was just queued. */
export async function showRun(runId: string): Promise<void> {
  await refresh('queue');
  navigate({ page: 'run', runId });
}

/** Solves a campaign under the project's rules, opt-outs and history, and goes to the run. */
export function useSolve(path: string): () => void {
  const projectId = useProject().id;
  const solve = useAction(async () => showRun(await api.campaigns.solve({ projectId, path })));
  return () => solve.busy || solve.run();
}
