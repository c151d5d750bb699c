import { Button } from '@mui/material';
import { useCommand } from '../api/queries';
import { RunExportButton } from '../exports/run-export-button';
import { navigate } from '../shared/navigation';
import { MarkSentButton } from '../runs/mark-sent';
import { askToSolve } from '../runs/solve-dialog';
import { MenuButton } from '../shared/menu-button';
import type { FinishedRun } from './run-ref';

export function ResultActions({ run }: { run: FinishedRun }) {
  const { id, path, scenario } = run;
  const solveAgain = () => askToSolve({ paths: [path], scenario });
  useCommand('solve', solveAgain);
  const start = scenario ? { ...scenario, name: '' } : undefined;
  const rarer = [
    { label: 'Solve again…', run: solveAgain },
    {
      label: 'Sweep a limit',
      run: () => navigate({ page: 'sweep', path, start: scenario ?? undefined }),
    },
    { label: 'Show the campaign', run: () => navigate({ page: 'instance', path }) },
  ];
  return (
    <>
      <MenuButton label="More actions" actions={rarer} />
      <Button variant="outlined" onClick={() => navigate({ page: 'scenario', path, start })}>
        What if…
      </Button>
      <Button variant="outlined" onClick={() => navigate({ page: 'compare', runIds: [id] })}>
        Compare
      </Button>
      {run.status !== 'infeasible' && <MarkSentButton run={run} />}
      {run.status !== 'infeasible' && <RunExportButton run={run} />}
    </>
  );
}
