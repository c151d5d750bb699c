import { UserError } from '../../model/errors';
import { reportFailure } from '../failure';

const closed = new AbortController();

/** Fires when nobody reads stdout any more, as after `| head`. */
export const outputClosed = closed.signal;

/** Without this, a closed pipe ends the process with a stack trace, and its files unwritten. */
export function tolerateClosedPipes(): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    if (closed.signal.aborted) return;
    closed.abort();
    if (code !== 'EPIPE') reportFailure(new UserError(`Cannot print the results: ${message}`));
  });
}

/** For results, which are all that stdout ever carries. */
export function printLine(text = ''): void {
  if (!outputClosed.aborted) process.stdout.write(`${text}\n`);
}
