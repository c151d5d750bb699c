import { Alert, AlertTitle, Button } from '@mui/material';
import type { ReactNode } from 'react';
import { askToSolve } from '../runs/solve-dialog';
import { formatDuration, formatGap, formatMoney } from '../shared/format';
import { canProve, methodLabel } from '../shared/glossary';
import { Term } from '../shared/term';
import type { FinishedRun } from './run-ref';

const ENDINGS = { user: 'You stopped it after', 'time-limit': 'Its time ran out after' };

/** How close to the best possible the plan is proven to be. */
export function Verdict({ run }: { run: FinishedRun }) {
  const { title, detail } = wordsFor(run);
  const proven = run.status === 'optimal';
  const again = (
    <Button
      color="inherit"
      onClick={() => askToSolve({ paths: [run.path], scenario: run.scenario })}
    >
      Solve again…
    </Button>
  );
  return (
    <Alert role="status" severity={proven ? 'success' : 'info'} action={!proven && again}>
      <AlertTitle sx={{ mb: 0.25, fontWeight: 600 }}>{title}</AlertTitle>
      {detail} {run.stoppedBy ? ENDINGS[run.stoppedBy] : 'Solved in'} {formatDuration(run.seconds)}.
    </Alert>
  );
}

function wordsFor({ profit, bound, gap, method }: FinishedRun): {
  title: string;
  detail: ReactNode;
} {
  if (bound === null || profit === null) {
    const cause = canProve(method)
      ? 'The run ended before it had a proof'
      : `${methodLabel(method)} gives no proof`;
    return {
      title: 'A valid plan, but a better one may exist',
      detail: `${cause} of how close to the best possible profit this is.`,
    };
  }
  if (gap === 0) {
    return {
      title: 'Proven: this is the best possible plan',
      detail: 'No plan that follows the rules can earn more.',
    };
  }
  return {
    title: `Proven to be within ${formatGap(gap)} of the best possible profit`,
    detail: (
      <>
        The <Term name="bound">best possible profit</Term> is at most {formatMoney(bound)}, so no
        other plan can add more than {formatMoney(bound - profit)}.
      </>
    ),
  };
}
