import { Box, Typography } from '@mui/material';
import { countOf, formatCount, formatDuration } from '../shared/format';
import { ProgressBar } from '../shared/task-list';
import { useProgress, type QueueProgress } from './use-progress';

/** From the pace so far, so there is none before a run has finished. */
function timeLeft({ done, left, seconds }: QueueProgress): string | null {
  return done > 0 ? `About ${formatDuration(Math.ceil((seconds / done) * left))} left` : null;
}

/** The whole queue in two lines, wherever the user is. */
export function QueueSummary() {
  const progress = useProgress();
  if (!progress?.left) return null;
  const { done, left } = progress;
  return (
    <Box sx={{ py: 0.5 }}>
      <Typography variant="body2" sx={{ mb: 0.5 }}>
        {done > 0
          ? `${formatCount(done)} of ${countOf(done + left, 'run')} done`
          : `Solving ${countOf(left, 'run')}`}
      </Typography>
      <ProgressBar label="Queue" fraction={done > 0 ? done / (done + left) : null} />
      <Typography variant="caption" sx={{ color: 'text.secondary' }}>
        {timeLeft(progress)}
      </Typography>
    </Box>
  );
}
