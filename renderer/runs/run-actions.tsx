import { Button } from '@mui/material';
import { api } from '../api/client';
import { useAction } from '../api/queries';
import { CompareButton } from '../compare/compare-button';
import { BatchExportButton } from '../exports/batch-export-button';
import { useProject } from '../shared/navigation';
import { confirm } from '../shared/confirm';
import { countOf, formatList } from '../shared/format';
import { offerUndo } from '../shared/undo';
import { instanceName } from '../instances/instance-name';
import type { RunRow } from './run-columns';

const idsOf = (rows: { id: string }[]) => rows.map(({ id }) => id);
const finishedIn = (rows: RunRow[]) => rows.flatMap(({ finished }) => finished ?? []);

/** What can be done with the selected rows of the run table, or with all that it shows. */
export function RunActions({ shown, selected }: { shown: RunRow[]; selected: RunRow[] }) {
  const projectId = useProject().id;
  const failed = (selected.length > 0 ? selected : shown).filter(({ problem }) => problem);
  const retry = useAction(() => api.queue.resume(idsOf(failed)));
  const remove = useAction(async () => {
    const sent = finishedIn(selected).filter((run) => run.sent);
    const names = formatList(sent.map(({ path }) => `“${instanceName(path)}”`));
    const confirmed =
      sent.length === 0 ||
      (await confirm({
        title: `Delete the sent plan of ${names}?`,
        message:
          'Its contacts stay in the history, but you can no longer open it, export its lists or load its results.',
        confirmLabel: 'Delete',
      }));
    if (!confirmed) return;
    await api.queue.stop(idsOf(selected));
    const removed = await api.runs.remove({ projectId, runIds: idsOf(selected) });
    offerUndo(removed, `Deleted ${countOf(selected.length, 'run')}.`);
  });
  return (
    <>
      {failed.length > 0 && <Button onClick={() => retry.run()}>Retry failed</Button>}
      {selected.length > 0 && (
        <Button color="error" onClick={() => remove.run()}>
          Delete
        </Button>
      )}
      <CompareButton runs={finishedIn(selected)} />
      <BatchExportButton runs={finishedIn(selected.length > 0 ? selected : shown)} />
    </>
  );
}
