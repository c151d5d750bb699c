// Every reader words its complaints through these, so that each names the place and the cause.
import { messageOf, UserError, type Remedy } from '../../model/errors';

const LONGEST_QUOTE = 60;

/** The cause ends in a full sentence, and names no flag or field: each host words the remedies. */
export const problemAt = (place: string, cause: string, ...remedies: Remedy[]) =>
  new UserError({ place, cause, remedies });

export function mismatchAt(
  place: string,
  expected: string,
  found: string,
  advice = '',
  ...remedies: Remedy[]
): UserError {
  const cause = `expected ${expected}, but found ${found}. ${advice}`.trimEnd();
  return problemAt(place, cause, ...remedies);
}

export const leaveUnused = (name: string): Remedy => ({ kind: 'leave-unused', name });

/** The user's text for a message: short, and free of control characters. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `"${shown.replace(/\p{Cc}/gu, (control) => (/\s/.test(control) ? ' ' : '?'))}"`;
}

export { counted as countOf } from '../../model/counted';

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder.',
  ENOTDIR: 'there is no such file or folder.',
  EACCES: 'you do not have permission to read it.',
  EPERM: 'you do not have permission to read it.',
  EBUSY: 'another program has locked it. Close it there and try again.',
  EISDIR: 'expected a file, but found a folder.',
  ELOOP: 'it is a link that leads back to itself.',
};

/** Words a failure of the file system for the user. */
export function unreadable(path: string, error: unknown): UserError {
  if (error instanceof UserError) return error;
  const code = (error as NodeJS.ErrnoException).code ?? '';
  return problemAt(path, SYSTEM_CAUSES[code] ?? `it cannot be read (${messageOf(error)}).`);
}

export function orUnreadable<T>(path: string, access: Promise<T>): Promise<T> {
  return access.catch((error) => Promise.reject(unreadable(path, error)));
}
