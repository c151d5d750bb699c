import { goalMeasure, shownObjective } from '../../solver-worker/model/objective';
import type { RunSummary } from '../../solver-worker/workspace/storage/run';
import type { ProductFigures } from '../../solver-worker/analysis/plan-summary';
import { withProduct } from '../../solver-worker/model/scenario-edits';
import type { ScenarioRuns } from '../scenarios/use-scenario-runs';
import { formatMoney } from '../shared/format';
import type { FinishedRun } from './run-ref';
import { TrialButton } from './trial-button';

interface ForcingCostProps {
  readonly run: FinishedRun;
  readonly product: ProductFigures;
  readonly goal: string | null;
  readonly trials: ScenarioRuns;
}

/** A button that solves with the product forced in, and then shows what that costs. */
export function ForcingCost({ run, product: { name, minOffers }, goal, trials }: ForcingCostProps) {
  const title = `${run.scenario ? `${run.scenario.name}, ` : ''}${name} forced in`;
  // Without a minimum it could open and make no offer, which would say nothing.
  const scenario = withProduct(run.scenario, title, name, {
    force: 'open',
    ...(minOffers === 0 && { minOffers: 1 }),
  });
  return (
    <TrialButton
      {...{ run, scenario, trials }}
      subject={`${name} forced in`}
      describe={(gain, trial) => describeCost(-gain, trial, goal)}
    />
  );
}

function describeCost(cost: number, { status }: RunSummary, goal: string | null): string {
  const measure = goalMeasure(goal);
  if (cost === 0) return `Same ${measure}`;
  const change = `${formatMoney(Math.abs(cost))} ${shownObjective(goal, cost) < 0 ? 'more' : 'less'} ${measure}`;
  return cost < 0 || status === 'optimal' ? change : `Up to ${change}`;
}
