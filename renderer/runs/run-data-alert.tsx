import { Alert, Button } from '@mui/material';
import type { Answer, api } from '../api/client';
import { stalenessWords } from './staleness';
import { useSolve } from './use-solve';

const READ_DIFFERENTLY =
  'An earlier Offerplan made this plan, and passed over or misread parts of the file that count today.';
const AS_SENT =
  'The scores have changed or moved since this plan was sent. It is shown with the data that it was made from.';

/** Says what has changed since a plan was made, and offers the way on. */
export function RunDataAlert({ run }: { run: Answer<typeof api.runs.get> }) {
  const { path, outOfDate, readDifferently, changedSince, sent } = run;
  const solve = useSolve(path);
  if (!outOfDate) return null;
  if (sent) {
    return (
      <Alert severity="info" sx={{ mx: 3, mb: 1 }}>
        {AS_SENT}
      </Alert>
    );
  }
  const action = (
    <Button color="inherit" size="small" onClick={solve}>
      Solve again
    </Button>
  );
  return (
    <Alert severity="warning" action={action} sx={{ mx: 3, mb: 1 }}>
      {readDifferently ? READ_DIFFERENTLY : stalenessWords(changedSince)}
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
