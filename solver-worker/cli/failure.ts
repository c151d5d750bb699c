import { CancelledError, messageOf, UserError } from '../model/errors';

export const EXIT_FAILURE = 1;
/** What shells report for a command ended by Ctrl-C. */
export const EXIT_INTERRUPTED = 130;

/** Prints an error without a stack trace, and makes the exit status non-zero. */
export function reportFailure(error: unknown): void {
  const expected = error instanceof UserError;
  console.error(`${expected ? 'error' : 'unexpected error'}: ${messageOf(error)}`);
  if (!expected && process.env.OFFERPLAN_DEBUG) console.error(error);
  process.exitCode = error instanceof CancelledError ? EXIT_INTERRUPTED : EXIT_FAILURE;
}
