import CloseRounded from '@mui/icons-material/CloseRounded';
import { Box, IconButton, LinearProgress, Stack, Tooltip, Typography } from '@mui/material';
import { api } from '../api/client';
import { useApi } from '../api/queries';

/** A bar that only moves to and fro while `fraction` is unknown. */
export function ProgressBar({ label, fraction }: { label: string; fraction: number | null }) {
  if (fraction === null) return <LinearProgress aria-label={label} />;
  const percent = Math.min(100, Math.max(0, fraction * 100));
  return <LinearProgress aria-label={label} variant="determinate" value={percent} />;
}

/** The background tasks, each with Cancel. The sidebar has one; so should a dialog that waits. */
export function TaskList({ between }: { between?: string }) {
  const { data: tasks = [] } = useApi(api.tasks.list, undefined);
  // Work of several tasks must not look finished in the gaps between them.
  if (tasks.length === 0 && between) return <ProgressBar label={between} fraction={null} />;
  return tasks.map(({ id, label, fraction }) => (
    <Stack key={id} direction="row" sx={{ alignItems: 'center', gap: 1, py: 0.5 }}>
      <Box sx={{ flex: 1, minWidth: 0 }}>
        <Typography variant="body2" noWrap title={label} sx={{ mb: 0.5 }}>
          {label}
        </Typography>
        <ProgressBar label={label} fraction={fraction} />
      </Box>
      <Tooltip title="Cancel">
        <IconButton
          size="small"
          aria-label={`Cancel: ${label}`}
          onClick={() => void api.tasks.cancel(id)}
        >
          <CloseRounded fontSize="small" />
        </IconButton>
      </Tooltip>
    </Stack>
  ));
}
