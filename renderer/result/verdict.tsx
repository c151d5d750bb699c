import { Alert, AlertTitle, Button } from '@mui/material';
import type { ReactNode } from 'react';
import type { PlanSummary } from '../../solver-worker/analysis/plan-summary';
import { isLeastGoal } from '../../solver-worker/model/objective';
import { askToSolve } from '../runs/solve-dialog';
import { formatAmount, formatDuration, formatGap, formatMoney } from '../shared/format';
import { canProve, methodLabel } from '../shared/glossary';
import { Term } from '../shared/term';
import { objectiveLabel } from './rule-words';
import type { FinishedRun } from './run-ref';

const ENDINGS = { user: 'You stopped it after', 'time-limit': 'Its time ran out after' };

/** A ceiling that is rounded down would no longer be one. */
const roundedUp = (amount: number) =>
  amount < 0.01 ? amount : Math.ceil(amount * 100 - 1e-6) / 100;

/** How close to the best possible the plan is proven to be. */
export function Verdict({ run, plan }: { run: FinishedRun; plan: PlanSummary }) {
  const { title, detail } = wordsFor(
    run,
    objectiveLabel(plan).toLowerCase(),
    isLeastGoal(plan.goal),
  );
  const proven = run.status === 'optimal';
  const basis = run.role === 'what-if' && { scenario: run.scenario, basis: run.id };
  const again = (
    <Button color="inherit" onClick={() => askToSolve({ paths: [run.path], ...basis })}>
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

function wordsFor(
  { objective, bound, gap, method }: FinishedRun,
  measure: string,
  isLeast: boolean,
): {
  title: string;
  detail: ReactNode;
} {
  const format = measure === 'profit' ? formatAmount : formatMoney;
  if (bound === null || objective === null) {
    const cause = canProve(method)
      ? 'The run ended before it had a proof'
      : `${methodLabel(method)} gives no proof`;
    return {
      title: 'A valid plan, but a better one may exist',
      detail: `${cause} of how close to the best possible ${measure} this is.`,
    };
  }
  if (gap === 0) {
    return {
      title: 'Proven: this is the best possible plan',
      detail: `No plan that follows the rules can ${measure === 'profit' && !isLeast ? 'earn more' : `do better in ${measure}`}.`,
    };
  }
  const room = format(roundedUp(bound - objective));
  if (isLeast) {
    return {
      title: `Proven to be within ${formatGap(gap)} of the least possible ${measure}`,
      detail: `No plan can go below ${format(-bound)}, so at most ${room} can still be saved.`,
    };
  }
  return {
    title: `Proven to be within ${formatGap(gap)} of the best possible ${measure}`,
    detail: (
      <>
        The <Term name="bound">best possible {measure}</Term> is no more than {format(bound)}, so at
        most {room} more is possible.
      </>
    ),
  };
}
