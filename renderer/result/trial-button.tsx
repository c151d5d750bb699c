import { Button, CircularProgress } from '@mui/material';
import type { RunSummary } from '../../solver-worker/workspace/storage/run';
import type { Scenario } from '../../solver-worker/model/scenario';
import { useAction } from '../api/queries';
import { navigate } from '../shared/navigation';
import type { ScenarioRuns } from '../scenarios/use-scenario-runs';
import type { FinishedRun } from './run-ref';

interface TrialButtonProps {
  readonly run: FinishedRun;
  /** What is tried, for a screen reader. */
  readonly subject: string;
  readonly scenario: Scenario;
  readonly trials: ScenarioRuns;
  /** Words what the trial gains over the run, which may be below 0. */
  readonly describe: (gain: number, trial: RunSummary) => string;
}

/** Solves a run again with one change, and then shows the difference and leads to the comparison. */
export function TrialButton({ run, subject, scenario, trials, describe }: TrialButtonProps) {
  const { finished, queued } = trials.find(scenario);
  const solve = useAction(() => trials.solve([scenario], run.options));
  const button = (label: string, onClick: () => void, busy = false) => (
    <Button
      size="small"
      aria-label={`${subject}: ${label}`}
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
  if (finished.objective === null) {
    return button('Impossible: see why', () => navigate({ page: 'run', runId: finished.id }));
  }
  const compare = () => navigate({ page: 'compare', runIds: [run.id, finished.id] });
  return button(describe(finished.objective - (run.objective ?? 0), finished), compare);
}
