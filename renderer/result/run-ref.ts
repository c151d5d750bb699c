import type { Answer, api } from '../api/client';
import { useProject } from '../shared/navigation';

export type FinishedRun = Answer<typeof api.runs.get>;

/** How the API names a run of the open project. */
export function useRunRef({ id }: { id: string }) {
  return { projectId: useProject().id, runId: id };
}
