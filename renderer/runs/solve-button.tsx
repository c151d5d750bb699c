import PlayArrowRounded from '@mui/icons-material/PlayArrowRounded';
import { Button } from '@mui/material';
import { api } from '../api/client';
import { useAction, useCommand } from '../api/queries';
import { navigate, useProject } from '../shared/navigation';
import { useSettings } from '../shared/project-settings';
import { askToSolve } from './solve-dialog';
import { queueRuns, showRun } from './use-solve';

interface SolveButtonProps {
  readonly paths: string[];
  readonly label?: string;
  /** Something else is the page's next step. */
  readonly quiet?: boolean;
}

/** Solves at once, under the project's rules. Beside it, Advanced asks for methods and limits. */
export function SolveButton({ paths, label = 'Solve', quiet }: SolveButtonProps) {
  const projectId = useProject().id;
  const settings = useSettings();
  const solve = useAction(async () => {
    if (paths.length === 1)
      return showRun(await api.campaigns.solve({ projectId, path: paths[0] }));
    await queueRuns({ projectId, paths, scenario: settings.data?.rules });
    navigate({ page: 'runs' });
  });
  const disabled = paths.length === 0 || !settings.data;
  const start = () => disabled || solve.busy || solve.run();
  useCommand('solve', start);
  return (
    <>
      <Button disabled={disabled} onClick={() => askToSolve({ paths })}>
        Advanced…
      </Button>
      <Button
        variant={quiet ? 'outlined' : 'contained'}
        startIcon={<PlayArrowRounded />}
        disabled={disabled}
        onClick={start}
      >
        {label}
      </Button>
    </>
  );
}
