import type { Project } from '../../solver-worker/workspace/storage/project';
import { api, type Answer } from '../api/client';
import { refresh } from '../api/queries';
import { announceSaved } from '../exports/announce-saved';
import { currentProjectId, enterProject, navigate } from '../shared/navigation';
import { askToRefresh } from '../instances/refresh-dialog';
import { confirm } from '../shared/confirm';
import { openTool } from '../tools/open-tool';

export type ListedProject = Answer<typeof api.projects.list>[number];

async function enter(opened: Answer<typeof api.projects.chooseFile>): Promise<void> {
  if (!opened) return;
  await refresh('projects');
  const { id: projectId, campaign } = opened;
  enterProject(projectId);
  if (!campaign) return;
  navigate({ page: 'instance', path: campaign.path });
  const setUp = () => openTool({ tool: 'import', projectId, path: campaign.path });
  if (campaign.mayRefresh) askToRefresh({ ...campaign.mayRefresh, startAfresh: setUp });
  else if (campaign.needsSetUp) setUp();
}

export const chooseFolder = async () => enter(await api.projects.chooseFolder());

export const chooseFile = async () =>
  enter(await api.projects.chooseFile({ current: currentProjectId() }));

export const chooseProjectFile = async () => enter(await api.projects.chooseProjectFile());

export const openDropped = async (path: string) =>
  enter(await api.projects.openDropped({ path, current: currentProjectId() }));

export const saveProjectFile = (projectId: string) =>
  api.projects.saveFile({ projectId }).then(announceSaved);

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
  const ownsFolder = (await api.projects.list()).find((it) => it.id === id)?.ownsFolder;
  const confirmed = await confirm({
    title: `Delete “${name}”?`,
    message: ownsFolder
      ? 'Its runs, scenarios, history and the campaigns in its folder will be deleted for good. The project file that it came from stays.'
      : 'Its runs, scenarios and history will be deleted for good. The files in its folder stay as they are.',
    confirmLabel: 'Delete',
  });
  if (confirmed) await api.projects.remove({ projectId: id });
}
