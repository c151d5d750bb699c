import type { Project } from '../../solver-worker/workspace/storage/project';
import { api, type Answer } from '../api/client';
import { refresh } from '../api/queries';
import { announceSaved } from '../exports/announce-saved';
import { currentProjectId, enterProject, navigate } from '../shared/navigation';
import { askForNextMonth } from '../next-month/next-month-dialog';
import { addOptOuts } from '../opt-outs/add-list-button';
import { ask, confirm } from '../shared/confirm';
import { offerUndo } from '../shared/undo';
import { openTool } from '../tools/open-tool';

export type ListedProject = Answer<typeof api.projects.list>[number];

type Opened = Answer<typeof api.projects.chooseFile>;

async function enter(opened: Opened): Promise<void> {
  if (!opened) return;
  await refresh('projects');
  const { id: projectId, campaign, optOuts } = opened;
  if (optOuts) return addOptOuts({ projectId, ...optOuts });
  enterProject(projectId);
  if (!campaign) return;
  const setUp = () => {
    if (campaign.needsSetUp) openTool({ tool: 'import', projectId, path: campaign.path });
    navigate({ page: 'instance', path: campaign.path });
  };
  if (campaign.mayRefresh) askForNextMonth({ file: campaign.mayRefresh.file, startAfresh: setUp });
  else setUp();
}

/** How many of the latest projects are looked at for a sent plan. */
const MOST_LOOKED_AT = 3;

async function projectUnderWay(projects: ListedProject[]) {
  for (const project of projects.slice(0, MOST_LOOKED_AT)) {
    const sent = await api.history.list({ projectId: project.id }).catch(() => []);
    if (sent.length > 0) return project;
  }
  return null;
}

/** Scores that would begin a project may be the next month of one that has rules and opt-outs. */
async function openFile(open: (current: string | null) => Promise<Opened>): Promise<void> {
  const known = await api.projects.list();
  const opened = await open(currentProjectId());
  if (!opened?.campaign || known.some(({ id }) => id === opened.id)) return enter(opened);
  const underWay = await projectUnderWay(known);
  if (!underWay) return enter(opened);
  const answer = await ask({
    title: `Are these next month’s scores for “${underWay.name}”?`,
    message:
      'There they meet its rules, its opt-outs and what it has sent. A new project starts without any of them.',
    answers: ['Start a new project', 'Plan next month'],
    last: 'primary',
  });
  if (answer === 0) return enter(opened);
  await api.projects.remove({ projectId: opened.id });
  if (answer === null) return;
  await reopen(underWay.id);
  askForNextMonth({ file: `${opened.folder}/${opened.campaign.path}` });
}

export const chooseFolder = async () => enter(await api.projects.chooseFolder());

export const chooseFile = () => openFile((current) => api.projects.chooseFile({ current }));

export const chooseProjectFile = async () => enter(await api.projects.chooseProjectFile());

export const openDropped = (path: string) =>
  openFile((current) => api.projects.openDropped({ path, current }));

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
      ? 'Its plans, rules, opt-outs, history and the campaigns in its folder will be deleted. The project file that it came from stays.'
      : 'Its plans, rules, opt-outs and history will be deleted. The files in its folder stay as they are.',
    confirmLabel: 'Delete',
  });
  if (!confirmed) return;
  const removed = await api.projects.remove({ projectId: id });
  offerUndo(removed, `Deleted “${name}”.`);
}
