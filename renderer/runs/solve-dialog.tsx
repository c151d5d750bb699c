import {
  Button,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  MenuItem,
  Stack,
  TextField,
  Typography,
} from '@mui/material';
import { useEffect, useState, type SyntheticEvent } from 'react';
import type { MethodName } from '../../solver-worker/methods/names';
import type { Scenario } from '../../solver-worker/model/scenario';
import { api, type Answer } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { navigate, useProject } from '../shared/navigation';
import { instanceName } from '../instances/instance-name';
import { countOf, formatForEditing } from '../shared/format';
import { useSettings } from '../shared/project-settings';
import { createStore, useRemembered } from '../shared/store';
import { MethodChoice } from './method-choice';
import { OptionFields, readOptionFields } from './option-fields';
import { queueRuns } from './use-solve';

interface SolveRequest {
  readonly paths: string[];
  /** A what-if, in place of the project's rules. */
  readonly scenario?: Scenario | null;
  /** The run whose data, opt-outs and history the what-if keeps. */
  readonly basis?: string;
}

const request = createStore<SolveRequest | null>(null);

/** Advanced solving: asks for methods and limits, queues the runs, and goes to them. */
export const askToSolve = (wanted: SolveRequest) => request.set(wanted);

const close = () => request.set(null);

export function SolveDialogHost() {
  const wanted = request.useValue();
  // The request must not follow the user into another project.
  useEffect(() => close, []);
  const { data: choices } = useApi(
    api.queue.choices,
    { projectId: useProject().id },
    { enabled: wanted !== null, gcTime: 0, staleTime: 0 },
  );
  return wanted && choices && <SolveDialog {...wanted} choices={choices} />;
}

interface SolveDialogProps extends SolveRequest {
  readonly choices: Answer<typeof api.queue.choices>;
}

function SolveDialog({ paths, choices, scenario: proposed, basis }: SolveDialogProps) {
  const rules = useSettings().data?.rules;
  const projectId = useProject().id;
  const [methods, setMethods] = useRemembered<MethodName[]>('methods', [choices.defaultMethod]);
  const [fields, setFields] = useRemembered('run options', {
    timeLimit: '',
    gap: formatForEditing(choices.defaultOptions.gap * 100),
    seed: formatForEditing(choices.defaultOptions.seed),
  });
  const [scenarioName, setScenarioName] = useState(proposed?.name ?? '');
  const others = choices.scenarios.filter(({ name }) => name !== proposed?.name);
  const scenarios = proposed ? [proposed, ...others] : others;
  const { options } = readOptionFields(fields);

  const start = useAction(async () => {
    if (!options) return;
    const scenario = scenarios.find(({ name }) => name === scenarioName) ?? rules;
    const runIds = await queueRuns({ projectId, paths, methods, options, scenario, basis });
    close();
    navigate(runIds.length === 1 ? { page: 'run', runId: runIds[0] } : { page: 'runs' });
  });
  const submit = (event: SyntheticEvent) => {
    event.preventDefault();
    start.run();
  };

  return (
    <Dialog open onClose={close} maxWidth="sm" fullWidth>
      <Stack component="form" onSubmit={submit} sx={{ minHeight: 0 }}>
        <DialogTitle sx={{ overflowWrap: 'anywhere' }}>
          Solve {paths.length === 1 ? instanceName(paths[0]) : countOf(paths.length, 'campaign')}
        </DialogTitle>
        <DialogContent sx={{ display: 'grid', gap: 2.5, pb: 0 }}>
          <MethodChoice offered={choices.methods} chosen={methods} onChange={setMethods} />
          {scenarios.length > 0 && (
            <TextField
              select
              label="Rules"
              value={scenarioName}
              onChange={(event) => setScenarioName(event.target.value)}
              slotProps={{ select: { displayEmpty: true }, inputLabel: { shrink: true } }}
            >
              <MenuItem value="">The project’s rules</MenuItem>
              {scenarios.map(({ name }) => (
                <MenuItem key={name} value={name}>
                  What-if: {name}
                </MenuItem>
              ))}
            </TextField>
          )}
          <OptionFields fields={fields} onChange={setFields} />
        </DialogContent>
        <DialogActions>
          <Typography variant="body2" sx={{ flex: 1, color: 'text.secondary' }}>
            {methods.length > 0
              ? countOf(paths.length * methods.length, 'run')
              : 'Choose at least one method.'}
          </Typography>
          <Button onClick={close}>Cancel</Button>
          <Button
            autoFocus
            type="submit"
            variant="contained"
            disabled={!options || methods.length === 0 || start.busy}
          >
            Solve
          </Button>
        </DialogActions>
      </Stack>
    </Dialog>
  );
}
