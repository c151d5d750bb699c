import { Button, CircularProgress } from '@mui/material';
import type { RunSummary } from '../../electron/storage/run';
import type { ProductFigures } from '../../solver-worker/analysis/plan-summary';
import { withProduct } from '../../solver-worker/model/scenario-edits';
import { useAction } from '../api/queries';
import { navigate } from '../frame/navigation';
import type { ScenarioRuns } from '../scenarios/use-scenario-runs';
import { formatMoney } from '../shared/format';
import type { FinishedRun } from './run-ref';

interface ForcingCostProps {
  readonly run: FinishedRun;
  readonly product: ProductFigures;
  readonly goal: string;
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
  const { finished, queued } = trials.find(scenario);
  const solve = useAction(() => trials.solve([scenario], run.options));
  const button = (label: string, onClick: () => void, busy = false) => (
    <Button
      size="small"
      aria-label={`${name} forced in: ${label}`}
      startIcon={busy && <CircularProgress size={12} aria-hidden />}
      onClick={onClick}
      sx={{ my: -0.5, mr: -0.5 }}
    >
      {label}
    </Button>
  );
  // A trial would solve today's file, and its figure would say nothing about this plan.
  if (run.outOfDate) return 'Solve again to see';
  if (queued) {
    const solving = queued.state === 'running' || queued.state === 'waiting';
    const show = () => navigate({ page: 'run', runId: queued.id });
    return button(solving ? 'Solving…' : 'Not finished: see why', show, solving);
  }
  if (!finished) return button('Work it out', () => solve.busy || solve.run());
  if (finished.objective === null) {
    return button('Impossible: see why', () => navigate({ page: 'run', runId: finished.id }));
  }
  const compare = () => navigate({ page: 'compare', runIds: [run.id, finished.id] });
  return button(describeCost((run.objective ?? 0) - finished.objective, finished, goal), compare);
}

function describeCost(cost: number, { status }: RunSummary, goal: string): string {
  if (cost === 0) return `Same ${goal}`;
  if (cost < 0) return `${formatMoney(-cost)} more ${goal}`;
  return `${status === 'optimal' ? '' : 'Up to '}${formatMoney(cost)} less ${goal}`;
}
