import { CancelledError } from './errors';

/** How a caller follows and cancels long work, such as reading or exporting. */
export interface Watch {
  readonly onProgress?: (fraction: number) => void;
  readonly stopRequested?: () => boolean;
}

/** Reports how far the work is, and throws if the caller has cancelled it. */
export function checkpoint(watch: Watch | undefined, fraction: number): void {
  if (watch?.stopRequested?.()) throw new CancelledError();
  watch?.onProgress?.(fraction);
}
