import { api } from '../api/client';
import { refresh, useAction } from '../api/queries';
import { navigate, useProject } from '../shared/navigation';

/** Goes to a run that was just queued. */
export async function showRun(runId: string): Promise<void> {
  await refresh('queue');
  navigate({ page: 'run', runId });
}

/** Queues a batch. A month that was sent is solved as a what-if, so that it does not count against itself. */
export async function queueRuns(batch: Parameters<typeof api.queue.add>[0]): Promise<string[]> {
  const campaigns = batch.basis ? [] : await api.campaigns.list({ projectId: batch.projectId });
  const sent = campaigns.flatMap(({ path, plan }) =>
    plan?.sent && batch.paths.includes(path) ? plan : [],
  );
  const paths = batch.paths.filter((path) => !sent.some((plan) => plan.path === path));
  const batches = [
    ...(paths.length > 0 ? [{ ...batch, paths }] : []),
    ...sent.map(({ id, path }) => ({ ...batch, paths: [path], basis: id })),
  ];
  return (await Promise.all(batches.map((it) => api.queue.add(it)))).flat();
}

/** Solves a campaign under the project's rules, opt-outs and history, and goes to the run. */
export function useSolve(path: string): () => void {
  const projectId = useProject().id;
  const solve = useAction(async () => showRun(await api.campaigns.solve({ projectId, path })));
  return () => solve.busy || solve.run();
}
