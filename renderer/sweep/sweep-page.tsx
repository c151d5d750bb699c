import PlayArrowRounded from '@mui/icons-material/PlayArrowRounded';
import StopRounded from '@mui/icons-material/StopRounded';
import { Alert, Box, Button } from '@mui/material';

import type { UseQueryResult } from '@tanstack/react-query';
import type { PlanSummary } from '../../solver-worker/analysis/plan-summary';
import { api } from '../api/client';
import { useAction, useApi, useCommand } from '../api/queries';
import { BatchExportButton } from '../exports/batch-export-button';
import { useProject } from '../shared/navigation';
import { instanceName } from '../instances/instance-name';
import type { FinishedRun } from '../result/run-ref';
import { objectiveLabel } from '../result/rule-words';

import { useScenarioRuns } from '../scenarios/use-scenario-runs';
import { Choice } from '../shared/choice';
import { NumberField } from '../shared/fields';
import { Page } from '../shared/page';
import { Loaded } from '../shared/states';
import { useRemembered } from '../shared/store';
import { parametersOf, scenarioAt, valuesIn, type Range } from './sweep';
import { SweepResults } from './sweep-results';

const RANGE_LABELS = { from: 'From', to: 'To', step: 'Step' };

interface Settings {
  /** Null until the user chooses. */
  readonly label: string | null;
  /** As typed, for each limit. */
  readonly ranges: Readonly<Record<string, Range>>;
}

/** Solves a run again at a range of one limit, on that run's own data and history. */
export function SweepPage({ runId, rule }: { runId: string; rule?: string }) {
  const run = useApi(api.runs.get, { projectId: useProject().id, runId });
  return <Loaded query={run}>{(basis) => <Sweep basis={basis} rule={rule} />}</Loaded>;
}

function Sweep({ basis, rule }: { basis: FinishedRun; rule?: string }) {
  const projectId = useProject().id;
  const { id: runId, path, scenario: base } = basis;
  const [settings, setSettings] = useRemembered<Settings>(JSON.stringify([runId, 'sweep', rule]), {
    label: null,
    ranges: {},
  });
  const change = (part: Partial<Settings>) => setSettings({ ...settings, ...part });
  const hasPlan = basis.status !== 'infeasible';
  const ofPlan = useApi(api.results.summarise, { projectId, runId }, { enabled: hasPlan });
  const ofFile = useApi(
    api.results.rules,
    { projectId, path, scenario: base },
    { enabled: !hasPlan },
  );
  const campaign: UseQueryResult<Pick<PlanSummary, 'goal' | 'records'>> = hasPlan ? ofPlan : ofFile;
  const parameters = parametersOf(campaign.data?.records ?? [], base);
  const parameter =
    parameters.find(({ label }) => label === settings.label) ??
    parameters.find((each) => each.rule === rule) ??
    parameters[0];
  const rangeKey = parameter.label;
  const range = settings.ranges[rangeKey] ?? parameter.range;
  const { values, fault } = valuesIn(range, parameter.isPercent);
  const trials = useScenarioRuns(path, basis);
  const points = (campaign.data ? values : []).map((value) => {
    const scenario = scenarioAt(base, parameter, value);
    return { value, scenario, ...trials.find(scenario) };
  });

  const orders = points.flatMap(({ queued }) => queued ?? []);
  const underWay = orders.some(({ state }) => state === 'running' || state === 'waiting');
  // A point that was stopped early is solved again.
  const toSolve = points.filter(({ finished }) => !finished || finished.stoppedBy);
  const stop = useAction(() => api.queue.stop(orders.map(({ id }) => id)));
  const start = useAction(async () => {
    await api.queue.resume(orders.map(({ id }) => id));
    await trials.solve(toSolve.filter(({ queued }) => !queued).map(({ scenario }) => scenario));
  });
  useCommand('solve', () => underWay || start.busy || start.run());

  const actions = (
    <>
      <BatchExportButton runs={points.flatMap(({ finished }) => finished ?? [])} />
      <Button
        variant="contained"
        startIcon={underWay ? <StopRounded /> : <PlayArrowRounded />}
        disabled={!underWay && toSolve.length === 0}
        onClick={() => start.busy || (underWay ? stop : start).run()}
      >
        {underWay ? 'Stop the sweep' : 'Run the sweep'}
      </Button>
    </>
  );
  return (
    <Page
      back
      title="Sweep"
      subtitle={`How the best plan for ${instanceName(path)} responds as one limit moves`}
      actions={actions}
    >
      <Box
        sx={{
          display: 'grid',
          gridTemplateColumns: 'minmax(0, 3fr) repeat(3, 1fr)',
          gap: 1,
          mt: 0.5,
        }}
      >
        <Choice
          label="Vary"
          value={campaign.data ? parameter.label : ''}
          options={parameters.map(({ label }) => [label, label] as const)}
          onChange={(label) => change({ label })}
        />
        {(['from', 'to', 'step'] as const).map((field) => (
          <NumberField
            key={field}
            label={RANGE_LABELS[field]}
            unit={parameter.isPercent ? '%' : undefined}
            value={range[field]}
            disabled={!campaign.data}
            onChange={(text) =>
              change({ ranges: { ...settings.ranges, [rangeKey]: { ...range, [field]: text } } })
            }
          />
        ))}
      </Box>
      <Loaded query={campaign} label="Reading the rules…">
        {(aim) =>
          fault ? (
            <Alert severity="warning">{fault}</Alert>
          ) : (
            <SweepResults
              parameter={parameter}
              measure={objectiveLabel(aim)}
              goal={aim.goal}
              points={points}
            />
          )
        }
      </Loaded>
    </Page>
  );
}
