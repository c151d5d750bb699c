import BlockRounded from '@mui/icons-material/BlockRounded';
import { Button, Typography } from '@mui/material';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { navigate } from '../frame/navigation';
import { EmptyState, Loaded } from '../shared/states';
import { useRunRef, type FinishedRun } from './run-ref';

export function ImpossibleResult({ run }: { run: FinishedRun }) {
  const ref = useRunRef(run);
  const conflicts = useApi(api.results.conflicts, ref);
  const { data: saved } = useApi(api.scenarios.list, { projectId: ref.projectId });
  const edit = () => {
    const current = saved?.find(({ name }) => name === run.scenario?.name);
    const start = current ?? run.scenario ?? undefined;
    navigate({ page: 'scenario', path: run.path, start, replacing: current?.name });
  };
  const action = (
    <Button variant="contained" onClick={edit}>
      Change the scenario
    </Button>
  );
  return (
    <Loaded
      query={conflicts}
      label="No plan is possible. Looking for the rules that conflict…"
      errorTitle="No plan is possible, and the conflict was not found"
    >
      {(sentences) => (
        <EmptyState
          icon={<BlockRounded />}
          title="No plan can follow all these rules"
          actions={action}
        >
          <Typography
            component="div"
            tabIndex={0}
            sx={{ maxHeight: '45vh', overflow: 'auto', color: 'text.primary' }}
          >
            {sentences.map((sentence) => (
              <p key={sentence}>{sentence}</p>
            ))}
          </Typography>
          Ease a rule that is named here, or stop forcing a product in.
        </EmptyState>
      )}
    </Loaded>
  );
}
