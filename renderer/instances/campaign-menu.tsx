import { useState } from 'react';
import { api } from '../api/client';
import { useAction } from '../api/queries';
import { MenuButton } from '../shared/menu-button';
import { navigate, useProject } from '../shared/navigation';
import { RenameDialog } from '../shared/rename-dialog';
import { offerUndo } from '../shared/undo';
import { openTool } from '../tools/open-tool';
import { instanceName } from './instance-name';

export function CampaignMenu({ path, isReadable }: { path: string; isReadable: boolean }) {
  const ref = { projectId: useProject().id, path };
  const name = instanceName(path);
  const [isRenaming, setRenaming] = useState(false);
  const remove = useAction(async () => {
    const removed = await api.campaigns.remove(ref);
    navigate({ page: 'instances' });
    offerUndo(removed, `Removed “${name}” from the project. Its files and the history stay.`);
  });
  const tools = [
    {
      label: 'Find products that exclude each other…',
      run: () => openTool({ tool: 'pairs', ...ref }),
    },
    { label: 'Export the model…', run: () => openTool({ tool: 'model', ...ref }) },
  ];
  const actions = [
    { label: 'Rename…', run: () => setRenaming(true) },
    ...(isReadable ? tools : []),
    { label: 'Remove from the project', run: remove.run },
  ];
  return (
    <>
      <MenuButton label="More actions" actions={actions} />
      {isRenaming && (
        <RenameDialog
          title="Rename the campaign"
          hint="Its lists are named after it. Its file keeps its own name."
          name={name}
          onRename={(next) => api.campaigns.change({ ...ref, name: next })}
          onClose={() => setRenaming(false)}
        />
      )}
    </>
  );
}
