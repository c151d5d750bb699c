import PlaylistAddRounded from '@mui/icons-material/PlaylistAddRounded';
import { Button, CircularProgress, type ButtonProps } from '@mui/material';
import { api } from '../api/client';
import { useAction } from '../api/queries';
import { countOf } from '../shared/format';
import { useProject } from '../shared/navigation';
import { notify } from '../shared/notify';
import { askAbout } from './questions';

/** Adds a list of opt-outs to a project, and says whom it matches in the campaign at `path`. */
export async function addOptOuts(list: Parameters<typeof api.optOuts.add>[0]): Promise<void> {
  const added = await api.optOuts.add(list).catch(askAbout);
  if (added === null) return;
  if ('question' in added) {
    const answers = { ...list.readOptions?.answers, [added.question]: added.answer };
    return addOptOuts({ ...list, readOptions: { answers } });
  }
  const { name, entries, isNew, clients } = added;
  const matches = clients === null ? '' : ` They keep out ${countOf(clients, 'more client')}.`;
  notify.success(
    isNew
      ? `Added ${countOf(entries, 'opt-out')} from ${name}.${matches}`
      : `The project already has the opt-outs of ${name}.`,
  );
}

interface AddListButtonProps extends Pick<ButtonProps, 'variant' | 'size'> {
  readonly path?: string;
}

export function AddListButton({ path, ...look }: AddListButtonProps) {
  const projectId = useProject().id;
  const add = useAction(async () => {
    const file = await api.optOuts.choose();
    if (file !== null) await addOptOuts({ projectId, file, path });
  });
  return (
    <Button
      {...look}
      startIcon={add.busy ? <CircularProgress size={16} aria-hidden /> : <PlaylistAddRounded />}
      onClick={() => add.busy || add.run()}
    >
      Add opt-outs…
    </Button>
  );
}
