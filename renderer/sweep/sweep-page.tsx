import FolderOffOutlined from '@mui/icons-material/FolderOffOutlined';
import PlayArrowRounded from '@mui/icons-material/PlayArrowRounded';
import StopRounded from '@mui/icons-material/StopRounded';
import { Alert, Box, Button } from '@mui/material';
import type { ReactNode } from 'react';
import { api } from '../api/client';
import { useAction, useApi, useCommand } from '../api/queries';
import { BatchExportButton } from '../exports/batch-export-button';
import { useProject } from '../shared/navigation';
import type { SweepPageProps } from '../shared/routes';
import { objectiveLabel } from '../result/rule-words';
import { InstanceChoice, useChosenInstance } from '../scenarios/instance-choice';
import { useScenarioRuns } from '../scenarios/use-scenario-runs';
import { Choice } from '../shared/choice';
import { NumberField } from '../shared/fields';
import { Page } from '../shared/page';
import { EmptyState, Loaded, LoadingState } from '../shared/states';
import { useRemembered } from '../shared/store';
import { parametersOf, scenarioAt, valuesIn, type Range } from './sweep';
import { SweepResults } from './sweep-results';

const HEADING = {
  title: 'Sweep',
  subtitle: 'See how the best plan responds as one limit moves',
};
const RANGE_LABELS = { from: 'From', to: 'To', step: 'Step' };

interface Settings {
  readonly baseName: string | null;
  /** Null until the user chooses. */
  readonly label: string | null;
  /** As typed, for each instance and limit. */
  readonly ranges: Readonly<Record<string, Range>>;
}

export function SweepPage({ path: cameFrom, start, rule }: SweepPageProps) {
  const { path, loading, ...choice } = useChosenInstance(cameFrom);
  if (path !== undefined) {
    return (
      <Sweep
        {...{ path, start, rule }}
        instanceChoice={<InstanceChoice label="Campaign" path={path} {...choice} />}
      />
    );
  }
  return (
    <Page {...HEADING}>
      {loading ? (
        <LoadingState />
      ) : (
        <EmptyState icon={<FolderOffOutlined />} title="There is no campaign to sweep" />
      )}
    </Page>
  );
}

function Sweep({
  path,
  start: given,
  rule,
  instanceChoice,
}: SweepPageProps & { path: string; instanceChoice: ReactNode }) {
  const projectId = useProject().id;
  const { data: saved = [] } = useApi(api.scenarios.list, { projectId });
  const scenarios = given ? [given, ...saved.filter(({ name }) => name !== given.name)] : saved;
  const [settings, setSettings] = useRemembered<Settings>(
    JSON.stringify([projectId, 'sweep', given?.name, rule]),
    {
      baseName: given?.name ?? null,
      label: null,
      ranges: {},
    },
  );
  const change = (part: Partial<Settings>) => setSettings({ ...settings, ...part });
  const base = scenarios.find(({ name }) => name === settings.baseName) ?? null;
  const campaign = useApi(
    api.results.rules,
    { projectId, path, scenario: base },
    { refetchOnMount: 'always' },
  );
  const parameters = parametersOf(campaign.data?.records ?? [], base);
  const parameter =
    parameters.find(({ label }) => label === settings.label) ??
    parameters.find((each) => each.rule === rule) ??
    parameters[0];
  const rangeKey = `${path} ${parameter.label}`;
  const range = settings.ranges[rangeKey] ?? parameter.range;
  const { values, fault } = valuesIn(range, parameter.isPercent);
  const trials = useScenarioRuns(path);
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
    <Page {...HEADING} back={rule !== undefined} actions={actions}>
      <Box
        sx={{
          display: 'grid',
          gridTemplateColumns:
            'minmax(0, 2.6fr) minmax(0, 1.7fr) minmax(0, 2.1fr) repeat(3, 1.1fr)',
          gap: 1,
          mt: 0.5,
        }}
      >
        {instanceChoice}
        <Choice<string | null>
          label="Starting from"
          value={base?.name ?? null}
          options={[[null, 'The file'], ...scenarios.map(({ name }) => [name, name] as const)]}
          onChange={(baseName) => change({ baseName })}
        />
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
            <SweepResults parameter={parameter} measure={objectiveLabel(aim)} points={points} />
          )
        }
      </Loaded>
    </Page>
  );
}
