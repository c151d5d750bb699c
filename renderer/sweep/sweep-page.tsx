import FolderOffOutlined from '@mui/icons-material/FolderOffOutlined';
import PlayArrowRounded from '@mui/icons-material/PlayArrowRounded';
import StopRounded from '@mui/icons-material/StopRounded';
import { Alert, Box, Button } from '@mui/material';
import type { ReactNode } from 'react';
import { api } from '../api/client';
import { useAction, useApi, useCommand } from '../api/queries';
import { BatchExportButton } from '../exports/batch-export-button';
import { useProject } from '../frame/navigation';
import { InstanceChoice, useChosenInstance } from '../scenarios/instance-choice';
import { useScenarioRuns } from '../scenarios/use-scenario-runs';
import { Choice } from '../shared/choice';
import { NumberField } from '../shared/fields';
import { Page } from '../shared/page';
import { EmptyState, LoadingState } from '../shared/states';
import { useRemembered } from '../shared/store';
import { PARAMETERS, scenarioAt, valuesIn, type Parameter, type Range } from './sweep';
import { SweepResults } from './sweep-results';

const HEADING = {
  title: 'Sweep',
  subtitle: 'See how the profit responds to the budgets or the hurdle rate',
};
const RANGE_LABELS = { from: 'From', to: 'To', step: 'Step' };

interface Settings extends Range {
  readonly parameter: Parameter;
  readonly baseName: string | null;
}

export function SweepPage({ path: cameFrom }: { path?: string }) {
  const { path, loading, ...choice } = useChosenInstance(cameFrom);
  if (path !== undefined) {
    return (
      <Sweep
        path={path}
        instanceChoice={<InstanceChoice label="Instance" path={path} {...choice} />}
      />
    );
  }
  return (
    <Page {...HEADING}>
      {loading ? (
        <LoadingState />
      ) : (
        <EmptyState icon={<FolderOffOutlined />} title="There is no instance to sweep" />
      )}
    </Page>
  );
}

function Sweep({ path, instanceChoice }: { path: string; instanceChoice: ReactNode }) {
  const projectId = useProject().id;
  const { data: scenarios = [] } = useApi(api.scenarios.list, { projectId });
  const [settings, setSettings] = useRemembered<Settings>(`${projectId} sweep`, {
    parameter: 'budgets',
    baseName: null,
    ...PARAMETERS.budgets.range,
  });
  const change = (part: Partial<Settings>) => setSettings({ ...settings, ...part });
  const base = scenarios.find(({ name }) => name === settings.baseName) ?? null;
  const { values, fault } = valuesIn(settings);
  const trials = useScenarioRuns(path);
  const points = values.map((value) => {
    const scenario = scenarioAt(base, settings.parameter, value);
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
    <Page {...HEADING} actions={actions}>
      <Box
        sx={{
          display: 'grid',
          gridTemplateColumns: '3.4fr 1.8fr 1.5fr repeat(3, 1fr)',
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
        <Choice<Parameter>
          label="Vary"
          value={settings.parameter}
          options={[
            ['budgets', PARAMETERS.budgets.label],
            ['hurdle', PARAMETERS.hurdle.label],
          ]}
          onChange={(parameter) => change({ parameter, ...PARAMETERS[parameter].range })}
        />
        {(['from', 'to', 'step'] as const).map((field) => (
          <NumberField
            key={field}
            label={RANGE_LABELS[field]}
            unit="%"
            value={settings[field]}
            onChange={(text) => change({ [field]: text })}
          />
        ))}
      </Box>
      {fault ? (
        <Alert severity="warning">{fault}</Alert>
      ) : (
        <SweepResults parameter={settings.parameter} points={points} />
      )}
    </Page>
  );
}
