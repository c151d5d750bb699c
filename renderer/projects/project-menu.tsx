import {
  Button,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  TextField,
} from '@mui/material';
import { useState, type SyntheticEvent } from 'react';
import type { Project } from '../../solver-worker/workspace/storage/project';
import { api } from '../api/client';
import { useAction } from '../api/queries';
import { MenuButton } from '../shared/menu-button';
import { deleteProject, saveProjectFile } from './project-actions';

export function ProjectMenu({ project }: { project: Project }) {
  const [renaming, setRenaming] = useState(false);
  const relocate = useAction(() => api.projects.relocate({ projectId: project.id }));
  const save = useAction(() => saveProjectFile(project.id));
  const remove = useAction(() => deleteProject(project));
  return (
    <>
      <MenuButton
        label={`Actions for ${project.name}`}
        actions={[
          { label: 'Rename…', run: () => setRenaming(true) },
          { label: 'Save to a file…', run: save.run },
          { label: 'Show its folder', run: () => void api.app.showInFolder(project.folder) },
          { label: 'Locate its folder…', run: relocate.run },
          { label: 'Delete…', run: remove.run },
        ]}
      />
      {renaming && <RenameDialog project={project} onClose={() => setRenaming(false)} />}
    </>
  );
}

function RenameDialog({ project, onClose }: { project: Project; onClose: () => void }) {
  const [name, setName] = useState(project.name);
  const rename = useAction(() =>
    api.projects.rename({ projectId: project.id, name }).then(onClose),
  );
  const submit = (event: SyntheticEvent) => {
    event.preventDefault();
    rename.run();
  };
  return (
    <Dialog open onClose={onClose} maxWidth="xs" fullWidth>
      <form onSubmit={submit}>
        <DialogTitle>Rename the project</DialogTitle>
        <DialogContent>
          <TextField
            autoFocus
            fullWidth
            margin="dense"
            label="Name"
            helperText="The folder keeps its own name."
            value={name}
            onChange={(event) => setName(event.target.value)}
            onFocus={(event) => event.target.select()}
            slotProps={{ htmlInput: { maxLength: 200 } }}
          />
        </DialogContent>
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="contained" disabled={name.trim() === ''}>
            Rename
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}
