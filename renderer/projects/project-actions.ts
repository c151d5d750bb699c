import type { Project } from '../../electron/storage/project';
import { api, type Answer } from '../api/client';
import { refresh } from '../api/queries';
import { enterProject, navigate } from '../frame/navigation';
import { confirm } from '../shared/confirm';

export type ListedProject = Answer<typeof api.projects.list>[number];

async function enter(project: Project | null): Promise<void> {
  if (!project) return;
  await refresh('projects');
  enterProject(project.id);
}

export const chooseFolder = async () => enter(await api.projects.chooseFolder());

export const openDropped = async (path: string) => enter(await api.projects.openDropped(path));

export const reopen = async (projectId: string) => enter(await api.projects.open({ projectId }));

/** Goes all the way to a result: the one from last time, or else a new one. */
export async function openSample(): Promise<void> {
  const project = await api.projects.openSample();
  const projectId = project.id;
  const { rows } = await api.instances.list({ projectId });
  const path = rows.find(({ problem }) => !problem)?.path;
  if (path === undefined) return enter(project);
  const runs = await api.runs.list({ projectId });
  const earlier = runs.find((run) => run.path === path && !run.scenario && !run.outOfDate);
  const [runId] = earlier ? [earlier.id] : await api.queue.add({ projectId, paths: [path] });
  await enter(project);
  navigate({ page: 'run', runId });
}

export async function deleteProject({ id, name }: Project): Promise<void> {
  const confirmed = await confirm({
    title: `Delete “${name}”?`,
    message:
      'Its runs and scenarios will be deleted for good. The files in its folder stay as they are.',
    confirmLabel: 'Delete',
  });
  if (confirmed) await api.projects.remove({ projectId: id });
}
