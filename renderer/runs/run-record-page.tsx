import { Alert, Button } from '@mui/material';
import type { Answer, api } from '../api/client';
import { instanceName } from '../instances/instance-name';
import { formatDateTime } from '../shared/format';
import { Page, Panel } from '../shared/page';
import { RunFigures } from './live-run';
import { ProgressChart } from './progress-chart';
import { describeOrder, StatusBadge, statusOf } from './run-status';
import { useSolve } from './use-solve';

/** What is known of a run whose data is neither kept nor still in its file. */
export function RunRecordPage({ run }: { run: Answer<typeof api.runs.get> }) {
  const solve = useSolve(run.path);
  const actions = (
    <>
      <StatusBadge status={statusOf(run)} />
      <Button variant="contained" onClick={solve}>
        Solve again
      </Button>
    </>
  );
  const subtitle = `${describeOrder(run)} · ${formatDateTime(run.finishedAt)}`;
  return (
    <Page back title={instanceName(run.path)} subtitle={subtitle} actions={actions}>
      {run.whyNotViewable && (
        <Alert severity="warning">Only this run’s figures can be shown. {run.whyNotViewable}</Alert>
      )}
      <RunFigures {...run} />
      <Panel title="How the run went">
        <ProgressChart history={run.history} goal={run.goal} height={280} />
      </Panel>
    </Page>
  );
}
