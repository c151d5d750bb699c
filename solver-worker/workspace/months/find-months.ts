// Earlier releases knew no months and no project rules. Both are found among a project's runs.
import type { Scenario } from '../../model/scenario';
import type { CampaignSettings, ListSettings, ProjectFile } from '../storage/project';
import type { Run } from '../storage/run';
import type { Workspace } from '../workspace';
import { RULES_NAME } from '../digest';

const underWay = new WeakMap<ProjectFile, Promise<void>>();

/** Does nothing for a project that has them. */
export async function findMonths(projectId: string, workspace: Workspace): Promise<void> {
  const project = workspace.projects.file(projectId);
  if (!project.lacksMonths) return;
  const finding = underWay.get(project) ?? find(projectId, workspace);
  underWay.set(project, finding);
  await finding.finally(() => underWay.delete(project));
}

async function find(projectId: string, workspace: Workspace): Promise<void> {
  const { projects, runStore, history, events } = workspace;
  const runs = await runStore.list(projectId);
  const [lastSent] = history.list(projectId);
  const rules = rulesAmong(runs, lastSent, projects.scenarios(projectId));
  for (const { id: runId, scenario, role } of runs) {
    const isPlan = (rules && scenario?.name === rules.name) || history.find({ projectId, runId });
    if (isPlan && role !== 'plan') await runStore.amend({ projectId, runId }, { role: 'plan' });
  }
  const months = await monthsAmong(projectId, runs, workspace);
  const share = lastSent?.controlGroup?.share;
  const lists: ListSettings = { control: share ? { kind: 'fresh', share } : null };
  await projects.edit(projectId, (project) => {
    if (!project.lacksMonths) return {};
    const campaigns = { ...project.campaigns };
    for (const [path, month] of months) campaigns[path] = { ...campaigns[path], ...month };
    return {
      campaigns,
      rules: project.rules ?? (rules && { ...rules, name: RULES_NAME }),
      lists,
      lacksMonths: undefined,
    };
  });
  events.changed('projects.settings');
}

/** Those of the last sent plan as they are saved now, or else the last saved rules that had a plan. */
function rulesAmong(
  runs: Run[],
  sent: ProjectFile['sent'][number] | undefined,
  saved: Scenario[],
): Scenario | null {
  const savedAs = (name?: string | null) => saved.find((scenario) => scenario.name === name);
  if (sent) {
    return savedAs(sent.scenarioName) ?? runs.find(({ id }) => id === sent.runId)?.scenario ?? null;
  }
  const used = runs.map((run) => run.status !== 'infeasible' && savedAs(run.scenario?.name));
  const withRules = saved.filter(({ rules }) => rules?.length);
  const only = withRules.length === 1 ? withRules[0] : null;
  return used.find((it): it is Scenario => withRules.includes(it as Scenario)) ?? only;
}

/** The campaigns that were sent or refreshed, each after the one that it follows. */
async function monthsAmong(projectId: string, runs: Run[], workspace: Workspace) {
  const { projects, history } = workspace;
  const { campaigns } = projects.file(projectId);
  const sent = history.list(projectId);
  const chained = Object.entries(campaigns).flatMap(([path, { follows }]) =>
    follows === undefined ? [] : [path, follows],
  );
  const sinceOf = (path: string, seen: string[]): number => {
    const { follows } = projects.campaign({ projectId, path });
    const first = runs.findLast((run) => run.path === path)?.finishedAt ?? 1;
    if (follows === undefined || seen.includes(path)) return first;
    return Math.max(first, sinceOf(follows, [...seen, path]) + 1);
  };
  const months = new Map<string, CampaignSettings>();
  for (const path of new Set([...chained, ...sent.map((plan) => plan.path)])) {
    const ref = { projectId, path };
    const plan = sent.find((it) => it.path === path);
    const run = runs.find(({ id }) => id === plan?.runId);
    // A refresh in the same file began another month under the same path.
    const { startDate } = projects.campaign(ref);
    const isRefreshed =
      plan !== undefined &&
      ((startDate !== undefined && startDate > plan.firstDate) ||
        runs.some(
          (it) =>
            it.path === path &&
            it.finishedAt > plan.markedAt &&
            it.fingerprint.hash !== run?.fingerprint.hash,
        ));
    const sentRun = plan && !isRefreshed ? plan.runId : undefined;
    months.set(path, { monthSince: sinceOf(path, []), sentRun });
  }
  return months;
}
