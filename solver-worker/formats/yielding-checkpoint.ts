import { setImmediate } from 'node:timers/promises';
import { checkpoint, type Watch } from '../model/watch';

/** For a writer that never waits otherwise: on the main thread it would hold off Ctrl-C. */
export async function yieldingCheckpoint(
  watch: Watch | undefined,
  fraction: number,
): Promise<void> {
  await setImmediate();
  checkpoint(watch, fraction);
}
