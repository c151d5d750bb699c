import AddRounded from '@mui/icons-material/AddRounded';
import TuneRounded from '@mui/icons-material/TuneRounded';
import { Box, Button, Paper, Typography } from '@mui/material';
import type { Scenario } from '../../solver-worker/model/scenario';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { announceSaved } from '../exports/announce-saved';
import { navigate, useProject } from '../shared/navigation';
import { askToSolve } from '../runs/solve-dialog';
import { confirm } from '../shared/confirm';
import { MenuButton } from '../shared/menu-button';
import { notify } from '../shared/notify';
import { Page } from '../shared/page';
import { EmptyState, Loaded } from '../shared/states';
import { InstanceChoice, useChosenInstance } from './instance-choice';
import { ScenarioChanges } from './scenario-changes';

export function ScenariosPage() {
  const projectId = useProject().id;
  const scenarios = useApi(api.scenarios.list, { projectId });
  const { path, ...choice } = useChosenInstance();
  const load = useAction(async () => {
    const name = await api.scenarios.loadFile({ projectId });
    if (name !== null) notify.success(`Added the scenario “${name}”.`);
  });
  const actions = (
    <>
      <Button variant="outlined" onClick={() => load.run()}>
        Load from a file…
      </Button>
      <Button
        variant="contained"
        startIcon={<AddRounded />}
        onClick={() => navigate({ page: 'scenario' })}
      >
        New scenario
      </Button>
    </>
  );
  return (
    <Page
      title="Scenarios"
      subtitle="Your rules and what-ifs. They never change your files."
      actions={actions}
    >
      <Loaded query={scenarios}>
        {(list) =>
          list.length === 0 ? (
            <EmptyState icon={<TuneRounded />} title="No scenarios yet">
              State a total budget, a contact policy or any other rule. Or ask what if budgets were
              a fifth higher, or a product had to run. Save it as a scenario, solve it, and compare
              the results.
            </EmptyState>
          ) : (
            <>
              {path !== undefined && (
                <Box sx={{ display: 'flex', mt: 0.5 }}>
                  <InstanceChoice label="Campaign to solve" path={path} {...choice} />
                </Box>
              )}
              <Paper
                component="ul"
                aria-label="Scenarios"
                variant="outlined"
                sx={{ m: 0, p: 0, 'li + li': { borderTop: 1, borderColor: 'divider' } }}
              >
                {list.map((scenario) => (
                  <ScenarioItem key={scenario.name} scenario={scenario} path={path} />
                ))}
              </Paper>
            </>
          )
        }
      </Loaded>
    </Page>
  );
}

function ScenarioItem({ scenario, path }: { scenario: Scenario; path?: string }) {
  const projectId = useProject().id;
  const { name } = scenario;
  const saveFile = useAction(async () => announceSaved(await api.scenarios.saveFile(scenario)));
  const remove = useAction(async () => {
    const confirmed = await confirm({
      title: `Delete “${name}”?`,
      message: 'The runs that were solved with it stay.',
      confirmLabel: 'Delete',
    });
    if (confirmed) await api.scenarios.remove({ projectId, name });
  });
  const rarer = [
    { label: 'Show its runs', run: () => navigate({ page: 'runs', search: name }) },
    {
      label: 'Duplicate',
      run: () => navigate({ page: 'scenario', start: { ...scenario, name: `${name} (copy)` } }),
    },
    { label: 'Save as a file…', run: saveFile.run },
    { label: 'Delete…', run: remove.run },
  ];
  return (
    <Box component="li" sx={{ display: 'flex', alignItems: 'center', gap: 1, p: 2, pr: 1 }}>
      <Box sx={{ flex: 1, minWidth: 0 }}>
        <Typography variant="h2" noWrap title={name} sx={{ mb: 0.75 }}>
          {name}
        </Typography>
        <ScenarioChanges scenario={scenario} />
      </Box>
      <Button
        aria-label={`Edit ${name}`}
        onClick={() => navigate({ page: 'scenario', start: scenario, replacing: name })}
      >
        Edit
      </Button>
      {path !== undefined && (
        <Button
          variant="outlined"
          aria-label={`Solve ${name}`}
          onClick={() => askToSolve({ paths: [path], scenario })}
        >
          Solve…
        </Button>
      )}
      <MenuButton label={`More actions for ${name}`} actions={rarer} />
    </Box>
  );
}
