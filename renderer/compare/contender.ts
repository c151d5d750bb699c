import type { RunSummary } from '../../solver-worker/workspace/storage/run';
import type { PlanSummary } from '../../solver-worker/analysis/plan-summary';
import { instanceName } from '../instances/instance-name';
import { whatIfName } from '../runs/run-status';
import { formatDateTime } from '../shared/format';
import { methodLabel } from '../shared/glossary';

/** A run in a comparison. The first is the baseline that the others are measured from. */
export interface Contender {
  readonly run: RunSummary;
  /** Tells apart runs of the same scenario and method. */
  readonly letter: string;
  /** The letter, and what sets the run apart. */
  readonly label: string;
  /** The rest of its description. */
  readonly note: string;
  /** Missing when the scenario is impossible. */
  readonly plan?: PlanSummary;
}

export const MOST_COMPARED = 6;

export const scenarioLabel = (run: RunSummary) => whatIfName(run) ?? 'Plan';

/** Names runs by their scenarios. Where those are the same, the method, date or campaign does. */
export function contendersOf(runs: RunSummary[]): Contender[] {
  const oneScenario = new Set(runs.map(scenarioLabel)).size === 1;
  const oneVersion = new Set(runs.flatMap(({ snapshot }) => snapshot ?? [])).size <= 1;
  const oneCampaign = runs.every(({ path }) => path === runs[0].path);
  const markOf = (run: RunSummary) => {
    if (!oneCampaign) return instanceName(run.path);
    return oneVersion ? methodLabel(run.method) : formatDateTime(run.finishedAt);
  };
  return runs.map((run, index) => {
    const letter = String.fromCharCode('A'.charCodeAt(0) + index);
    const names = [scenarioLabel(run), markOf(run)];
    const [name, note] = oneScenario ? names.reverse() : names;
    return {
      run,
      letter,
      label: `${letter}:\u00a0${name}`,
      note: run.sent ? `${note} · sent` : note,
    };
  });
}
