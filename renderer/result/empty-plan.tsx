import { Typography } from '@mui/material';
import type { PlanExplanation } from '../../solver-worker/analysis/explain-plan';
import { goalWords, isLeastGoal } from '../../solver-worker/model/objective';
import { formatPercent } from '../shared/format';
import { Panel } from '../shared/page';
import type { FinishedRun } from './run-ref';

export function EmptyPlan({ run, plan }: { run: FinishedRun; plan: PlanExplanation }) {
  return (
    <Panel title="This plan makes no offers">
      <Typography>{whyEmpty(run, plan)}</Typography>
    </Panel>
  );
}

function whyEmpty(
  { gap, method, stoppedBy }: FinishedRun,
  { closed, hurdle, goal, records }: PlanExplanation,
): string {
  if (isLeastGoal(goal) && gap === 0)
    return `The goal is the ${goalWords(goal)}, and no rule calls for an offer. Add a target on the Rules page, such as a number of sales.`;
  const kinds = new Set(closed.map(({ reason }) => reason.kind));
  if (kinds.has('less-profitable') && gap !== 0) {
    const otherwise = method === 'decomposition' ? '' : ', or with Decomposition';
    return stoppedBy
      ? `The run ended before it found a better plan. Solve again with more time${otherwise}.`
      : 'This run found no better plan, though one may exist. Solve again with Decomposition to be sure.';
  }
  if (
    kinds.has('less-profitable') &&
    (hurdle === null || records.some(({ builtIn }) => !builtIn))
  ) {
    return `No offer that the rules allow adds to the ${goal ?? 'profit'}. The Offer matrix says why for each client; try easing a rule in a what-if.`;
  }
  if (kinds.has('less-profitable') || kinds.has('below-hurdle')) {
    return `No product, alone or with others, makes a profit and also earns the hurdle rate of ${formatPercent(hurdle, 2)}. Try a lower hurdle rate or lower minimums in a what-if.`;
  }
  return kinds.has('loses-money')
    ? 'Every product that could open would lose money, so doing nothing earns the most. Try lower fixed costs or lower minimums in a what-if.'
    : 'No product can open at all, for the reasons below. Try larger budgets or lower minimums in a what-if.';
}
