import { useMutation } from '@tanstack/react-query';
import { useEffect, useRef } from 'react';
import { api, Cancelled } from '../api/client';
import { notify } from '../shared/notify';

export interface Work {
  /** The dialog closes once `action` answers true. */
  readonly start: (action: () => Promise<boolean>) => void;
  readonly busy: boolean;
  readonly problem: string | null;
}

/** What a dialog does. A failure shows in the dialog or, once that is hidden, as a notification. */
export function useWork(close: () => void): Work {
  const shown = useRef(false);
  useEffect(() => {
    shown.current = true;
    return () => void (shown.current = false);
  }, []);
  const { mutate, isPending, error } = useMutation({
    mutationFn: (action: () => Promise<boolean>) => action(),
    onSuccess: (finished) => finished && shown.current && close(),
    onError: (failure) => shown.current || notify.failure(failure),
  });
  const problem = error && !(error instanceof Cancelled) ? error.message : null;
  return { start: mutate, busy: isPending, problem };
}

/** Says where a file went. False if the user chose no place for it. */
export function announceSaved(path: string | null): boolean {
  if (path === null) return false;
  const reveal = { label: 'Show in folder', run: () => void api.app.showInFolder(path) };
  notify.success(`Saved ${path.split(/[\\/]/).at(-1)}.`, reveal);
  return true;
}
