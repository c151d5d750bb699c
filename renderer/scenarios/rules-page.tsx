import RuleRounded from '@mui/icons-material/RuleRounded';
import { Stack } from '@mui/material';

import type { Scenario } from '../../solver-worker/model/scenario';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { announceSaved } from '../exports/announce-saved';
import { SolveButton } from '../runs/solve-button';
import { MenuButton } from '../shared/menu-button';
import { navigate, useProject } from '../shared/navigation';
import { Page } from '../shared/page';
import { RULES_NAME, useSettings } from '../shared/project-settings';
import { EmptyState, Loaded, LoadingState } from '../shared/states';
import { useUndoCount } from '../shared/undo';
import { InstanceChoice, useChosenInstance } from './instance-choice';
import { ScenarioEditor } from './scenario-editor';
import { useSavedDraft, useSaveRules } from './use-saved-draft';

type Chosen = ReturnType<typeof useChosenInstance>;

/** The project's rules, which every month is solved under. */
export function RulesPage({ path: cameFrom }: { path?: string }) {
  const settings = useSettings();
  const chosen = useChosenInstance(cameFrom);
  const undone = useUndoCount();
  const stored = { ...settings.data?.rules, name: RULES_NAME };
  const saveFile = useAction(async () => announceSaved(await api.scenarios.saveFile(stored)));
  const rarer = [
    { label: 'Save the rules for the command line…', run: saveFile.run },
    { label: 'Saved what-ifs', run: () => navigate({ page: 'saved-what-ifs' }) },
  ];
  const save = useSaveRules();
  const actions = (
    <>
      <MenuButton label="More actions" actions={rarer} />
      <SolveButton paths={chosen.path === undefined ? [] : [chosen.path]} />
    </>
  );
  return (
    <Page
      back={cameFrom !== undefined}
      title="Rules"
      subtitle="They hold for every month of this project. Changes are saved as you make them."
      actions={actions}
    >
      <Loaded query={settings}>
        {() => <SavingEditor key={undone} {...{ stored, save, chosen }} />}
      </Loaded>
    </Page>
  );
}

export function SavedWhatIfPage({ name }: { name: string }) {
  const projectId = useProject().id;
  const list = useApi(api.scenarios.list, { projectId });
  const chosen = useChosenInstance();
  const undone = useUndoCount();
  const save = async (scenario: Scenario) => {
    await api.scenarios.save({ projectId, scenario, replacing: name });
    await list.refetch();
  };
  return (
    <Page back title={name} subtitle="A saved what-if. Changes are saved as you make them.">
      <Loaded query={list}>
        {(all) => {
          const stored = all.find((it) => it.name === name);
          return stored && <SavingEditor key={undone} {...{ stored, save, chosen }} />;
        }}
      </Loaded>
    </Page>
  );
}

interface SavingEditorProps {
  readonly stored: Scenario;
  readonly save: (scenario: Scenario) => Promise<unknown>;
  readonly chosen: Chosen;
}

function SavingEditor({ stored, save, chosen: { path, loading, ...choice } }: SavingEditorProps) {
  const draft = useSavedDraft(stored, save);
  if (path === undefined) {
    return loading ? (
      <LoadingState />
    ) : (
      <EmptyState icon={<RuleRounded />} title="There is no campaign to state rules for">
        Rules are made from the columns of your scores. Set up a campaign first.
      </EmptyState>
    );
  }
  return (
    <>
      {choice.paths.length > 1 && (
        <Stack direction="row" sx={{ mt: 0.5 }}>
          <InstanceChoice label="Shown for the campaign" path={path} {...choice} />
        </Stack>
      )}
      <ScenarioEditor path={path} {...draft} />
    </>
  );
}
