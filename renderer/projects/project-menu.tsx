import { useState } from 'react';
import type { Project } from '../../solver-worker/workspace/storage/project';
import { api } from '../api/client';
import { useAction } from '../api/queries';
import { MenuButton } from '../shared/menu-button';
import { RenameDialog } from '../shared/rename-dialog';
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
      {renaming && (
        <RenameDialog
          title="Rename the project"
          hint="The folder keeps its own name."
          name={project.name}
          onRename={(name) => api.projects.rename({ projectId: project.id, name })}
          onClose={() => setRenaming(false)}
        />
      )}
    </>
  );
}
