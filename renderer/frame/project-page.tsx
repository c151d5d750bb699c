import type { ReactElement } from 'react';
import { ComparePage } from '../compare/compare-page';
import { InstancePage } from '../instances/instance-page';
import { InstancesPage } from '../instances/instances-page';
import { HistoryPage } from '../projects/history-page';
import { StoragePage } from '../projects/storage-page';
import { RunPage } from '../runs/run-page';
import { RunsPage } from '../runs/runs-page';
import { ScenarioPage } from '../scenarios/scenario-page';
import { ScenariosPage } from '../scenarios/scenarios-page';
import { SweepPage } from '../sweep/sweep-page';
import type { Route } from '../shared/routes';

export function ProjectPage({ route }: { route: Route }): ReactElement {
  switch (route.page) {
    case 'instances':
      return <InstancesPage />;
    case 'instance':
      return <InstancePage path={route.path} />;
    case 'runs':
      return <RunsPage search={route.search} />;
    case 'run':
      return <RunPage runId={route.runId} />;
    case 'history':
      return <HistoryPage />;
    case 'storage':
      return <StoragePage />;
    case 'scenarios':
      return <ScenariosPage />;
    case 'scenario':
      return <ScenarioPage {...route} />;
    case 'compare':
      return <ComparePage runIds={route.runIds} />;
    case 'sweep':
      return <SweepPage {...route} />;
  }
}
