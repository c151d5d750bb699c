import { Alert, Button } from '@mui/material';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { navigate, useProject } from '../shared/navigation';
import { countOf } from '../shared/format';

/** Offers to go on with the runs that were queued when the app last closed. */
export function ResumeAlert() {
  const { data: queue = [] } = useApi(api.queue.list, { projectId: useProject().id });
  const ids = queue.filter(({ state }) => state === 'interrupted').map(({ id }) => id);
  const discard = useAction(() => api.queue.stop(ids));
  const resume = useAction(() => api.queue.resume(ids).then(() => navigate({ page: 'runs' })));
  if (ids.length === 0) return null;
  const actions = (
    <>
      <Button color="inherit" size="small" onClick={() => discard.run()}>
        Discard
      </Button>
      <Button variant="contained" size="small" onClick={() => resume.run()} sx={{ mx: 1 }}>
        Resume the queue
      </Button>
    </>
  );
  return (
    <Alert severity="info" action={actions} sx={{ mx: 3, mt: 2 }}>
      Offerplan closed with {countOf(ids.length, 'run')} still to do.
    </Alert>
  );
}
