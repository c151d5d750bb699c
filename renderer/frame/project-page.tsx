import type { ReactElement } from 'react';
import { ComparePage } from '../compare/compare-page';
import { InstancePage } from '../instances/instance-page';
import { InstancesPage } from '../instances/instances-page';
import { ResultsPage } from '../measuring/results-page';
import { OptOutsPage } from '../opt-outs/opt-outs-page';
import { HistoryPage } from '../projects/history-page';
import { SettingsPage } from '../projects/settings-page';
import { RunPage } from '../runs/run-page';
import { RunsPage } from '../runs/runs-page';
import { RulesPage, SavedWhatIfPage } from '../scenarios/rules-page';
import { SavedWhatIfsPage } from '../scenarios/saved-what-ifs-page';
import { WhatIfPage } from '../scenarios/what-if-page';
import type { Route } from '../shared/routes';
import { SweepPage } from '../sweep/sweep-page';

export function ProjectPage({ route }: { route: Route }): ReactElement {
  switch (route.page) {
    case 'instances':
      return <InstancesPage />;
    case 'instance':
      return <InstancePage path={route.path} />;
    case 'rules':
      return <RulesPage path={route.path} />;
    case 'opt-outs':
      return <OptOutsPage />;
    case 'history':
      return <HistoryPage />;
    case 'results':
      return <ResultsPage runId={route.runId} />;
    case 'runs':
      return <RunsPage search={route.search} />;
    case 'run':
      return <RunPage runId={route.runId} />;
    case 'what-if':
      return <WhatIfPage runId={route.runId} />;
    case 'saved-what-ifs':
      return <SavedWhatIfsPage />;
    case 'saved-what-if':
      return <SavedWhatIfPage name={route.name} />;
    case 'compare':
      return <ComparePage runIds={route.runIds} />;
    case 'sweep':
      return <SweepPage runId={route.runId} rule={route.rule} />;
    case 'settings':
      return <SettingsPage />;
  }
}
