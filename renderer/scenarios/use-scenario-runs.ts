import type { RunOptions } from '../../solver-worker/workspace/storage/run';
import type { Scenario } from '../../solver-worker/model/scenario';
import { api } from '../api/client';
import { refresh, useApi } from '../api/queries';
import { useProject } from '../shared/navigation';
import { isOfSameData, type Basis } from './same-data';

/** Equal for equal scenarios, in whatever order their fields were set. */
const keyOf = (scenario: Scenario | null) =>
  JSON.stringify(scenario, (_, value: unknown) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => a.localeCompare(b)))
      : value,
  );

/**
 * Solves an instance under scenarios that the app makes up, such as the points of a sweep. They are
 * ordinary runs: they can be stopped, opened and exported, and are found again after a restart.
 * With a `basis`, they are solved on that run's data and history, whatever has changed since.
 */
export function useScenarioRuns(path: string, basis?: Basis) {
  const projectId = useProject().id;
  const { data: runs = [] } = useApi(api.runs.list, { projectId }, { refetchOnMount: 'always' });
  const { data: queue = [] } = useApi(api.queue.list, { projectId });
  const { data: choices } = useApi(api.queue.choices, { projectId });
  return {
    find(scenario: Scenario) {
      const key = keyOf(scenario);
      const matches = (run: (typeof runs | typeof queue)[number]) =>
        run.path === path && run.method === choices?.defaultMethod && keyOf(run.scenario) === key;
      return {
        finished: runs.find((run) => isOfSameData(run, basis) && matches(run)),
        queued: queue.find((order) => order.basis === basis?.id && matches(order)),
      };
    },
    async solve(scenarios: Scenario[], options?: RunOptions): Promise<void> {
      for (const scenario of scenarios) {
        await api.queue.add({ projectId, paths: [path], scenario, options, basis: basis?.id });
      }
      await refresh('queue.list');
    },
  };
}

export type ScenarioRuns = ReturnType<typeof useScenarioRuns>;
