import { Button, Tooltip } from '@mui/material';
import type { RunSummary } from '../../solver-worker/workspace/storage/run';
import { navigate } from '../shared/navigation';
import { MOST_COMPARED } from './contender';

/** Compares the selected runs, the oldest as the baseline, or says why it cannot. */
export function CompareButton({ runs }: { runs: RunSummary[] }) {
  const obstacle = obstacleTo(runs);
  const runIds = [...runs].sort((a, b) => a.finishedAt - b.finishedAt).map(({ id }) => id);
  return (
    <Tooltip title={obstacle} describeChild>
      <span>
        <Button
          variant="outlined"
          disabled={obstacle !== null}
          onClick={() => navigate({ page: 'compare', runIds })}
        >
          Compare
        </Button>
      </span>
    </Tooltip>
  );
}

function obstacleTo(runs: RunSummary[]): string | null {
  if (runs.length < 2 || runs.length > MOST_COMPARED) {
    return `Select 2 to ${MOST_COMPARED} finished runs.`;
  }
  return runs.some(({ viewable }) => !viewable)
    ? 'A run whose data is no longer kept cannot be compared.'
    : null;
}
