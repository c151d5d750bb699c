import { realpathSync, statSync } from 'node:fs';

/**
 * Whether two paths lead to one file or folder. Their texts cannot tell: Windows and macOS ignore
 * letter case, and there are links and short names. False if either is missing.
 */
export function isSameFile(first: string, second: string): boolean {
  try {
    const [one, other] = [first, second].map((path) => statSync(path, { bigint: true }));
    if (one.dev !== other.dev || one.ino !== other.ino) return false;
    // Some network drives give every file the number 0.
    return one.ino !== 0n || realpathSync.native(first) === realpathSync.native(second);
  } catch {
    return false;
  }
}
