import PlayArrowRounded from '@mui/icons-material/PlayArrowRounded';
import { Button } from '@mui/material';
import { api } from '../api/client';
import { useAction, useApi, useCommand } from '../api/queries';
import { instanceName } from '../instances/instance-name';
import type { FinishedRun } from '../result/run-ref';
import { whatIfName } from '../runs/run-status';
import { askToSolve } from '../runs/solve-dialog';
import { showRun } from '../runs/use-solve';
import { useProject } from '../shared/navigation';
import { Page } from '../shared/page';
import { RULES_NAME } from '../shared/project-settings';
import { Loaded } from '../shared/states';
import { useKeptDraft } from '../shared/store';
import { changesBetween, nameAfter } from './changes';
import { draftOf, scenarioOf, withoutFaults, type Draft } from './draft';
import { focusFirstFault, ScenarioEditor } from './scenario-editor';

/** Tries other rules on a plan's own data and history. The project's rules stay as they are. */
export function WhatIfPage({ runId }: { runId: string }) {
  const run = useApi(api.runs.get, { projectId: useProject().id, runId });
  return <Loaded query={run}>{(base) => <WhatIf base={base} />}</Loaded>;
}

function WhatIf({ base }: { base: FinishedRun }) {
  const projectId = useProject().id;
  const start = draftOf({ ...base.scenario, name: RULES_NAME });
  const [typed, setTyped] = useKeptDraft<Draft>(`what-if ${base.id}`);
  const draft = typed ?? start;
  const changes = changesBetween(scenarioOf(start), scenarioOf(withoutFaults(draft, start)));
  const earlier = whatIfName(base);
  const name = nameAfter(earlier === null ? changes : [earlier, ...changes]);

  const checked = () => {
    const scenario = scenarioOf({ ...draft, name });
    if (scenario && !document.querySelector('main [aria-invalid=true]')) return scenario;
    focusFirstFault();
    return null;
  };
  const solve = useAction(async () => {
    const scenario = checked();
    if (!scenario) return;
    await showRun(await api.campaigns.whatIf({ projectId, runId: base.id, scenario }));
    setTyped(null);
  });
  const advanced = () => {
    const scenario = checked();
    if (scenario) askToSolve({ paths: [base.path], scenario, basis: base.id });
  };
  const isUnchanged = changes.length === 0;
  useCommand('solve', () => isUnchanged || solve.busy || solve.run());
  const actions = (
    <>
      {typed && <Button onClick={() => setTyped(null)}>Start again</Button>}
      <Button disabled={isUnchanged} onClick={advanced}>
        Advanced…
      </Button>
      <Button
        variant="contained"
        startIcon={<PlayArrowRounded />}
        disabled={isUnchanged}
        onClick={() => solve.busy || solve.run()}
      >
        Solve
      </Button>
    </>
  );
  return (
    <Page
      back
      title={isUnchanged ? 'What if…' : `What if: ${name}`}
      subtitle={`Change anything, and solve. The plan for ${instanceName(base.path)} and the project’s rules stay as they are.`}
      actions={actions}
    >
      <ScenarioEditor triesCosts path={base.path} value={draft} onChange={setTyped} />
    </Page>
  );
}
