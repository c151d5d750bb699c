import { Button } from '@mui/material';
import { useState } from 'react';
import { api } from '../api/client';
import { useAction, useCommand } from '../api/queries';
import { RunExportButton } from '../exports/run-export-button';
import { NextMonthButton } from '../next-month/next-month-dialog';
import { whatIfName } from '../runs/run-status';
import { askToSolve } from '../runs/solve-dialog';
import { useSolve } from '../runs/use-solve';
import { SendDialog } from '../sending/send-dialog';
import { MenuButton } from '../shared/menu-button';
import { navigate, useProject } from '../shared/navigation';
import { notify } from '../shared/notify';
import type { FinishedRun } from './run-ref';

/** The filled button is the month's next step: sending the plan, and then planning the next. */
export function ResultActions({ run }: { run: FinishedRun }) {
  const { id: runId, path, scenario } = run;
  const projectId = useProject().id;
  const [isSending, setSending] = useState(false);
  const solve = useSolve(path);
  const name = whatIfName(run);
  const solveAgain =
    name === null ? solve : () => askToSolve({ paths: [path], scenario, basis: runId });
  useCommand('solve', solveAgain);
  const save = useAction(async () => {
    if (!scenario || name === null) return;
    await api.scenarios.save({ projectId, scenario: { ...scenario, name } });
    notify.success(`Saved the what-if “${name}”.`);
  });
  const rarer = [
    { label: name === null ? 'Solve again' : 'Solve again…', run: solveAgain },
    { label: 'Compare', run: () => navigate({ page: 'compare', runIds: [runId] }) },
    { label: 'Sweep a limit', run: () => navigate({ page: 'sweep', runId }) },
    ...(scenario && name !== null ? [{ label: 'Save for other campaigns', run: save.run }] : []),
    { label: 'Show the campaign', run: () => navigate({ page: 'instance', path }) },
  ];
  const hasPlan = run.status !== 'infeasible';
  return (
    <>
      <MenuButton label="More actions" actions={rarer} />
      <Button variant="outlined" onClick={() => navigate({ page: 'what-if', runId })}>
        What if…
      </Button>
      {hasPlan && <RunExportButton run={run} onLists={() => setSending(true)} />}
      {run.sent && <NextMonthButton variant="contained" />}
      {hasPlan && !run.sent && (
        <Button variant={name === null ? 'contained' : 'outlined'} onClick={() => setSending(true)}>
          Check and send…
        </Button>
      )}
      {isSending && <SendDialog run={run} onClose={() => setSending(false)} />}
    </>
  );
}
