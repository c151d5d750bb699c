import { useMutation } from '@tanstack/react-query';
import { useEffect, useRef } from 'react';
import { Cancelled } from '../api/client';
import { announceSaved } from '../exports/announce-saved';
import { notify } from '../shared/notify';

export interface Work {
  /** The dialog closes once `action` answers true. */
  readonly start: (action: () => Promise<boolean>) => void;
  readonly busy: boolean;
  readonly problem: string | null;
}

/** What a dialog does. A failure shows in the dialog or, once that is closed, as a notification. */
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

/** Waits for a file and says where it went. False if the user chose no place for it. */
export async function saved(saving: Promise<string | null>): Promise<boolean> {
  const path = await saving;
  announceSaved(path);
  return path !== null;
}
