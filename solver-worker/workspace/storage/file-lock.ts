// One writer at a time for a project file, across processes and machines.
import { existsSync, realpathSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { lock } from 'proper-lockfile';
import { explainingWriteErrors } from '../../files/file-errors';
import { CancelledError, UserError } from '../../model/errors';

/** A holder renews its lock this often, so one that is three times as old was left by a kill. */
const RENEW_MS = 5000;
const RETRY_MS = 200;

export interface Patience {
  /** How long to wait for another writer. */
  readonly seconds?: number;
  readonly onWait?: () => void;
  readonly signal?: AbortSignal;
}

export async function whileLocked<Result>(
  file: string,
  work: () => Promise<Result>,
  patience: Patience = {},
): Promise<Result> {
  const release = await acquire(file, patience);
  try {
    return await work();
  } finally {
    await release().catch(() => {});
  }
}

async function acquire(file: string, { seconds = 0, onWait, signal }: Patience) {
  const deadline = performance.now() + seconds * 1000;
  const target = existsSync(file) ? realpathSync(file) : file;
  // A lock that is lost costs nothing more, as saving refuses a file that has changed meanwhile.
  const options = { realpath: false, update: RENEW_MS, stale: 3 * RENEW_MS, onCompromised() {} };
  for (let tries = 0; ; tries++) {
    try {
      return await lock(target, options);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ELOCKED') {
        explainingWriteErrors(file, () => {
          throw error;
        });
      }
    }
    if (signal?.aborted) throw new CancelledError();
    if (performance.now() >= deadline) {
      throw new UserError(
        `Another Offerplan is working on ${file}. Try again when it has finished.`,
      );
    }
    if (tries === 0) onWait?.();
    await delay(RETRY_MS);
  }
}
