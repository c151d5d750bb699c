import TuneRounded from '@mui/icons-material/TuneRounded';
import { Box, Button, Paper, Typography } from '@mui/material';
import type { Scenario } from '../../solver-worker/model/scenario';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { announceSaved } from '../exports/announce-saved';
import { navigate, useProject } from '../shared/navigation';
import { askToSolve } from '../runs/solve-dialog';
import { offerUndo } from '../shared/undo';
import { MenuButton } from '../shared/menu-button';
import { notify } from '../shared/notify';
import { Page } from '../shared/page';
import { RULES_NAME } from '../shared/project-settings';
import { EmptyState, Loaded } from '../shared/states';
import { InstanceChoice, useChosenInstance } from './instance-choice';
import { ScenarioChanges } from './scenario-changes';

/** What-ifs that are kept by name, to be solved on any campaign or on a whole batch. */
export function SavedWhatIfsPage() {
  const projectId = useProject().id;
  const scenarios = useApi(api.scenarios.list, { projectId });
  const { path, ...choice } = useChosenInstance();
  const load = useAction(async () => {
    const name = await api.scenarios.loadFile({ projectId });
    if (name !== null) notify.success(`Added the what-if “${name}”.`);
  });
  const actions = (
    <Button variant="outlined" onClick={() => load.run()}>
      Load from a file…
    </Button>
  );
  return (
    <Page
      title="Saved what-ifs"
      subtitle="Each can be solved on any campaign, in place of the project’s rules."
      actions={actions}
    >
      <Loaded query={scenarios}>
        {(list) =>
          list.length === 0 ? (
            <EmptyState icon={<TuneRounded />} title="No saved what-ifs">
              Choose “What if…” on a plan. On its result, ⋯ saves it here for other campaigns.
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
                aria-label="Saved what-ifs"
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
  const remove = useAction(async () =>
    offerUndo(await api.scenarios.remove({ projectId, name }), `Deleted “${name}”.`),
  );
  const adopt = useAction(async () => {
    const { rules } = await api.projects.settings({ projectId });
    await api.projects.change({ projectId, rules: { ...scenario, name: RULES_NAME } });
    offerUndo(
      () => api.projects.change({ projectId, rules }),
      `“${name}” is now the project’s rules.`,
    );
  });
  const rarer = [
    { label: 'Show its runs', run: () => navigate({ page: 'runs', search: name }) },
    { label: 'Make it the project’s rules', run: adopt.run },
    { label: 'Save as a file…', run: saveFile.run },
    { label: 'Delete', run: remove.run },
  ];
  return (
    <Box component="li" sx={{ display: 'flex', alignItems: 'center', gap: 1, p: 2, pr: 1 }}>
      <Box sx={{ flex: 1, minWidth: 0 }}>
        <Typography variant="h2" noWrap title={name} sx={{ mb: 0.75 }}>
          {name}
        </Typography>
        <ScenarioChanges scenario={scenario} />
      </Box>
      <Button aria-label={`Edit ${name}`} onClick={() => navigate({ page: 'saved-what-if', name })}>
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
