import { Alert, Button } from '@mui/material';
import type { Answer, api } from '../api/client';
import { askToRefresh } from '../instances/refresh-dialog';
import { askToSolve } from './solve-dialog';

/** Says that a plan is of other data than its file holds today. */
export function RunDataAlert({ run }: { run: Answer<typeof api.runs.get> }) {
  const { path, scenario, outOfDate, readDifferently } = run;
  if (!outOfDate) return null;
  const action = (
    <Button
      color="inherit"
      size="small"
      onClick={() =>
        readDifferently
          ? askToSolve({ paths: [path], scenario })
          : askToRefresh({ path, since: run.id })
      }
    >
      {readDifferently ? 'Solve again…' : 'See what changed…'}
    </Button>
  );
  return (
    <Alert severity={readDifferently ? 'warning' : 'info'} action={action} sx={{ mx: 3, mb: 1 }}>
      {readDifferently
        ? 'An earlier Offerplan made this plan, and passed over or misread parts of the file that count today. Solve it again before you send it.'
        : 'The file has changed or moved since this run. The plan is shown with the data that it was made from.'}
    </Alert>
  );
}

/** Above every tab, since any of them leads to the lists. */
export function RunWarnings({ run: { warnings = [] } }: { run: Answer<typeof api.runs.get> }) {
  if (warnings.length === 0) return null;
  return (
    <Alert severity="warning" sx={{ mx: 3, mb: 1, overflowWrap: 'anywhere' }}>
      {warnings.map((warning) => (
        <div key={warning}>{warning}</div>
      ))}
    </Alert>
  );
}
