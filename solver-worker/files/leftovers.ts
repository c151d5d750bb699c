// Hidden drafts are named after the process that writes them, so that those of one that was killed
// can be told from those of one that is still at work.
import { createHash, randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';

const MACHINE = createHash('sha256').update(hostname()).digest('hex').slice(0, 6);
/** The last two forms are those of earlier releases, which name no process. */
const DRAFT = /^\.offerplan-(?:([\da-f]{6})-(\d+)-[\da-f]{8}\.tmp|[\da-f]{12}\.tmp|[\da-zA-Z]{6})$/;
/** No write pauses this long, so an older draft is abandoned whoever made it. */
const ABANDONED_AFTER_MS = 60 * 60 * 1000;

export const draftName = () =>
  `.offerplan-${MACHINE}-${process.pid}-${randomBytes(4).toString('hex')}.tmp`;

/** Removes the drafts that killed writers left in a folder. They may hold clients' data. */
export function clearLeftovers(folder: string): void {
  try {
    for (const name of fs.readdirSync(folder)) {
      const draft = DRAFT.exec(name);
      if (!draft) continue;
      const path = join(folder, name);
      const changed = fs.lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
      const hasEnded = draft[1] === MACHINE && !isRunning(Number(draft[2]));
      if (hasEnded || Date.now() - changed > ABANDONED_AFTER_MS) {
        fs.rmSync(path, { recursive: true, force: true });
      }
    }
  } catch {
    // Tidying must not fail a write, which reports a folder that it cannot use by itself.
  }
}

function isRunning(pid: number): boolean {
  try {
    // Signal 0 is not sent: it only asks whether the process exists.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}
