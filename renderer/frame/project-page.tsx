import type { ReactElement } from 'react';
import { InstancePage } from '../instances/instance-page';
import { InstancesPage } from '../instances/instances-page';
import { RunPage } from '../runs/run-page';
import { RunsPage } from '../runs/runs-page';
import type { Route } from './routes';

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
  }
}
