import { existsSync } from 'node:fs';
import { UserError } from '../model/errors';
import { refusalToWrite } from './file-errors';
import { isSameFile } from './same-file';

/** For files whose names the user did not choose, and so has not asked to replace. */
export function assertAbsent(paths: string[]): void {
  const [first, ...others] = paths.filter((path) => existsSync(path));
  if (first === undefined) return;
  const subject = others.length > 0 ? `and ${others.length} more already exist` : 'already exists';
  throw new UserError({
    cause: `${first} ${subject}, so nothing was written. Choose another place.`,
    place: null,
    remedies: [{ kind: 'replace' }],
  });
}

export function assertNotSource(path: string, source: string): void {
  if (isSameFile(path, source)) {
    throw refusalToWrite(path, 'it is the instance being read. Choose another name');
  }
}
