import StopRounded from '@mui/icons-material/StopRounded';
import { Box, Button, Link, Stack, Typography } from '@mui/material';
import { shownObjective } from '../../solver-worker/model/objective';
import { api } from '../api/client';
import { useAction } from '../api/queries';
import { navigate, useProject } from '../shared/navigation';
import { instanceName } from '../instances/instance-name';
import { formatGap, formatMoney } from '../shared/format';
import { Panel } from '../shared/page';
import { historyUntilNow, RunActivity } from './live-run';
import { objectiveLabels, ProgressChart } from './progress-chart';
import { describeOrder, type QueuedRun } from './run-status';
import { useProgress, type RunningRun } from './use-progress';

const CHART_HEIGHT = 124;

/** The runs being solved now, beside the chart of the one that has run longest. */
export function QueuePanel({ underWay }: { underWay: QueuedRun[] }) {
  const project = useProject();
  const running = useProgress()?.running.filter(({ projectId }) => projectId === project.id) ?? [];
  const stopAll = useAction(() => api.queue.stop(underWay.map(({ id }) => id)));
  const action = (
    <Button
      variant="outlined"
      size="small"
      startIcon={<StopRounded />}
      onClick={() => stopAll.run()}
    >
      Stop all
    </Button>
  );
  const charted = running.find((run) => historyUntilNow(run).length > 0);
  return (
    <Panel title="Solving now" actions={action} sx={{ py: 1.5 }}>
      {/* A fixed height, so that the table below stays still as runs come and go. */}
      <Stack direction="row" sx={{ gap: 3, height: CHART_HEIGHT + 30, mt: -0.5 }}>
        <Stack sx={{ flex: 1, minWidth: 0, gap: 1.5, overflow: 'auto' }}>
          {running.map((run) => (
            <RunningRow key={run.id} run={run} />
          ))}
        </Stack>
        <Box sx={{ flex: 1, minWidth: 0 }}>
          {charted && (
            <ProgressChart
              history={historyUntilNow(charted)}
              goal={charted.best.goal}
              height={CHART_HEIGHT}
            />
          )}
        </Box>
      </Stack>
    </Panel>
  );
}

function RunningRow({ run }: { run: RunningRun }) {
  const stop = useAction(() => api.queue.stop([run.id]));
  const name = instanceName(run.path);
  const { objective, gap, goal } = run.best;
  return (
    <Stack direction="row" sx={{ alignItems: 'center', gap: 1.5, pr: 0.5 }}>
      <Box sx={{ flex: 1, minWidth: 0 }}>
        <Link
          component="button"
          underline="hover"
          variant="h3"
          noWrap
          onClick={() => navigate({ page: 'run', runId: run.id })}
          sx={{ display: 'block', maxWidth: '100%', outlineOffset: -2 }}
        >
          {name}
        </Link>
        <Typography variant="body2" noWrap>
          {describeOrder(run)}
          {objective !== null &&
            ` · ${objectiveLabels([run.best], goal).objective} ${formatMoney(shownObjective(goal, objective))}`}
          {gap !== null && ` · Gap ${formatGap(gap)}`}
        </Typography>
        <RunActivity run={run} />
      </Box>
      <Button size="small" aria-label={`Stop ${name}`} onClick={() => stop.run()}>
        Stop
      </Button>
    </Stack>
  );
}
