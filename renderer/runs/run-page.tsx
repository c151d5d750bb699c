import CheckRounded from '@mui/icons-material/CheckRounded';
import HourglassEmptyRounded from '@mui/icons-material/HourglassEmptyRounded';
import StopRounded from '@mui/icons-material/StopRounded';
import { Button } from '@mui/material';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { goBack, navigate, useProject } from '../shared/navigation';
import { instanceName } from '../instances/instance-name';
import { ResultPage } from '../result/result-page';
import { Page } from '../shared/page';
import { EmptyState, ErrorState, Loaded } from '../shared/states';
import { LiveRun } from './live-run';
import { describeOrder, QUEUE_STATUS, type QueuedRun } from './run-status';
import { useProgress } from './use-progress';

/** One run through its life: waiting, solving, and then its result. */
export function RunPage({ runId }: { runId: string }) {
  const queued = useApi(api.queue.find, { projectId: useProject().id, runId });
  return (
    <Loaded query={queued}>
      {(order) => (order ? <UnfinishedRunPage order={order} /> : <FinishedRunPage runId={runId} />)}
    </Loaded>
  );
}

function FinishedRunPage({ runId }: { runId: string }) {
  const record = useApi(
    api.runs.get,
    { projectId: useProject().id, runId },
    { refetchOnMount: 'always' },
  );
  return <Loaded query={record}>{(run) => <ResultPage run={run} />}</Loaded>;
}

function UnfinishedRunPage({ order }: { order: QueuedRun }) {
  const running = useProgress()?.running.find(({ id }) => id === order.id);
  const hasPlan = running !== undefined && running.best.objective !== null;
  const stop = useAction(async () => {
    if (!hasPlan) goBack();
    await api.queue.stop([order.id]);
  });
  const action = (
    <Button
      variant={hasPlan ? 'contained' : 'outlined'}
      startIcon={hasPlan ? <CheckRounded /> : <StopRounded />}
      disabled={stop.busy}
      onClick={() => stop.run()}
    >
      {hasPlan ? 'Take the best plan so far' : 'Stop'}
    </Button>
  );
  return (
    <Page back title={instanceName(order.path)} subtitle={describeOrder(order)} actions={action}>
      {running ? <LiveRun run={running} /> : <NotRunning order={order} />}
    </Page>
  );
}

function NotRunning({ order: { id, path, state, problem } }: { order: QueuedRun }) {
  const resume = useAction(() => api.queue.resume([id]));
  if (problem) {
    const showInstance = (
      <Button variant="outlined" onClick={() => navigate({ page: 'instance', path })}>
        Show the campaign
      </Button>
    );
    return (
      <ErrorState
        title="This run failed"
        error={new Error(problem)}
        actions={showInstance}
        onRetry={() => resume.run()}
      />
    );
  }
  const { label, meaning = 'The result will appear here.' } = QUEUE_STATUS[state];
  const action = state === 'interrupted' && (
    <Button variant="contained" onClick={() => resume.run()}>
      Resume
    </Button>
  );
  return (
    <EmptyState icon={<HourglassEmptyRounded />} title={label} actions={action}>
      {meaning}
    </EmptyState>
  );
}
