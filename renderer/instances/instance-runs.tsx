import { Box, Button, List, ListItem, ListItemButton, Typography } from '@mui/material';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { navigate, useProject } from '../shared/navigation';
import { describeOrder, StatusBadge, standingOf } from '../runs/run-status';
import { formatDateTime, formatMoney } from '../shared/format';
import { Panel } from '../shared/page';

const MOST_SHOWN = 3;

/** The latest runs of one instance, each a click from its result. */
export function InstanceRuns({ path }: { path: string }) {
  const { data = [] } = useApi(api.runs.list, { projectId: useProject().id });
  const runs = data.filter((run) => run.path === path);
  if (runs.length === 0) return null;
  const showAll = (
    <Button size="small" onClick={() => navigate({ page: 'runs', search: path })}>
      Show all {runs.length}
    </Button>
  );
  return (
    <Panel title="Latest results" actions={runs.length > MOST_SHOWN && showAll} sx={{ pb: 1 }}>
      <List disablePadding sx={{ mx: -1, mt: -0.75 }}>
        {runs.slice(0, MOST_SHOWN).map((run) => (
          <ListItem key={run.id} disablePadding>
            <ListItemButton
              onClick={() => navigate({ page: 'run', runId: run.id })}
              sx={{ gap: 2, px: 1, py: 0.75, borderRadius: 1 }}
            >
              <Typography variant="body2" noWrap sx={{ flex: 1 }}>
                {describeOrder(run)}
              </Typography>
              <Typography variant="body2" sx={{ fontWeight: 600 }}>
                {run.profit !== null && `Profit ${formatMoney(run.profit)}`}
              </Typography>
              <Box sx={{ width: 96 }}>
                <StatusBadge status={standingOf(run)} />
              </Box>
              <Typography
                variant="body2"
                sx={{ minWidth: 150, textAlign: 'right', color: 'text.secondary' }}
              >
                {formatDateTime(run.finishedAt)}
              </Typography>
            </ListItemButton>
          </ListItem>
        ))}
      </List>
    </Panel>
  );
}
