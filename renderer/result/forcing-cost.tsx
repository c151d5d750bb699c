import { Button, CircularProgress } from '@mui/material';
import type { RunSummary } from '../../electron/storage/run';
import type { Scenario } from '../../solver-worker/model/scenario';
import { useAction } from '../api/queries';
import { navigate } from '../frame/navigation';
import type { ScenarioRuns } from '../scenarios/use-scenario-runs';
import { formatMoney } from '../shared/format';
import type { FinishedRun } from './run-ref';

interface ForcingCostProps {
  readonly run: FinishedRun;
  readonly product: number;
  readonly name: string;
  readonly trials: ScenarioRuns;
}

/** A button that solves with the product forced in, and then shows what that costs. */
export function ForcingCost({ run, product, name, trials }: ForcingCostProps) {
  const scenario = forcingIn(run.scenario, product + 1, name);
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
  if (queued) {
    const solving = queued.state === 'running' || queued.state === 'waiting';
    const show = () => navigate({ page: 'run', runId: queued.id });
    return button(solving ? 'Solving…' : 'Not finished: see why', show, solving);
  }
  if (!finished) return button('Work it out', () => solve.busy || solve.run());
  if (finished.profit === null) {
    return button('Impossible: see why', () => navigate({ page: 'run', runId: finished.id }));
  }
  const compare = () => navigate({ page: 'compare', runIds: [run.id, finished.id] });
  return button(describeCost((run.profit ?? 0) - finished.profit, finished), compare);
}

function describeCost(cost: number, { status }: RunSummary): string {
  if (cost === 0) return 'Same profit';
  if (cost < 0) return `${formatMoney(-cost)} more profit`;
  return `${status === 'optimal' ? '' : 'Up to '}${formatMoney(cost)} less profit`;
}

function forcingIn(base: Scenario | null, product: number, name: string): Scenario {
  const changes = base?.products ?? [];
  const own = changes.filter((change) => change.product === product);
  return {
    ...base,
    name: `${base ? `${base.name}, ` : ''}${name} forced in`,
    products: [
      ...changes.filter((change) => change.product !== product),
      Object.assign({ product }, ...own, { force: 'open' }),
    ],
  };
}
