import PlayCircleOutlineRounded from '@mui/icons-material/PlayCircleOutlineRounded';
import { Button } from '@mui/material';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { navigate, useProject } from '../shared/navigation';
import { formatCount } from '../shared/format';
import { Page } from '../shared/page';
import { EmptyState, Loaded } from '../shared/states';
import { QueuePanel } from './queue-panel';
import type { QueuedRun } from './run-status';
import { RunTable } from './run-table';

export function RunsPage({ search }: { search?: string }) {
  const projectId = useProject().id;
  const runs = useApi(api.runs.list, { projectId }, { refetchOnMount: 'always' });
  const { data: queue = [] } = useApi(api.queue.list, { projectId });
  const inState = (...states: QueuedRun['state'][]) =>
    queue.filter(({ state }) => states.includes(state));
  const underWay = inState('running', 'waiting');
  const counts = Object.entries({
    finished: runs.data ?? [],
    'to go': underWay,
    failed: inState('failed'),
  })
    .filter(([, { length }]) => length > 0)
    .map(([label, { length }]) => `${formatCount(length)} ${label}`);
  return (
    <Page title="Runs" subtitle={counts.join(' · ') || 'Every solve of this project'}>
      {underWay.length > 0 && <QueuePanel underWay={underWay} />}
      <Loaded query={runs}>
        {(finished) =>
          finished.length + queue.length > 0 ? (
            <RunTable runs={finished} queue={queue} search={search} />
          ) : (
            <NoRuns />
          )
        }
      </Loaded>
    </Page>
  );
}

function NoRuns() {
  const action = (
    <Button variant="contained" onClick={() => navigate({ page: 'instances' })}>
      Choose campaigns
    </Button>
  );
  return (
    <EmptyState icon={<PlayCircleOutlineRounded />} title="Nothing solved yet" actions={action}>
      Solve one campaign or a whole batch, and the results gather here.
    </EmptyState>
  );
}
