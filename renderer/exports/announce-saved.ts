import { api } from '../api/client';
import { notify } from '../shared/notify';

/** Says where a file went. Null is a cancelled dialog, which needs no word. */
export function announceSaved(file: string | null): void {
  if (file === null) return;
  notify.success(`Saved ${file.split(/[\\/]/).pop()}.`, {
    label: 'Show in folder',
    run: () => void api.app.showInFolder(file),
  });
}
