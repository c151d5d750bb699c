import type { RunSummary } from '../../electron/storage/run';
import type { PlanSummary } from '../../solver-worker/analysis/plan-summary';

/** A run in a comparison. The first is the baseline that the others are measured from. */
export interface Contender {
  readonly run: RunSummary;
  /** Tells apart runs of the same scenario and method. */
  readonly letter: string;
  /** Missing when the scenario is impossible. */
  readonly plan?: PlanSummary;
}

export const MOST_COMPARED = 6;

export const scenarioLabel = ({ scenario }: RunSummary) => scenario?.name ?? 'As in the file';

export const contenderLabel = ({ letter, run }: Contender) => `${letter}: ${scenarioLabel(run)}`;
