import { Alert, Button } from '@mui/material';
import { api } from '../api/client';
import { useAction } from '../api/queries';
import { useProject } from '../shared/navigation';

export function MissingFolderAlert() {
  const { id, folder, missing } = useProject();
  const relocate = useAction(() => api.projects.relocate({ projectId: id }));
  if (!missing) return null;
  const locate = (
    <Button color="inherit" size="small" onClick={() => relocate.run()}>
      Locate the folder…
    </Button>
  );
  return (
    <Alert severity="warning" action={locate} sx={{ mx: 3, mt: 2 }}>
      This project’s folder is no longer at {folder}. Its plans, rules and history are safe.
    </Alert>
  );
}
