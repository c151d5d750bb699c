import { setMaxListeners } from 'node:events';
import { EXIT_INTERRUPTED } from '../failure';
import { outputClosed } from './output';

/** Under `npm run`, one Ctrl-C arrives twice: from the terminal, and again from npm. */
const ECHO_MS = 500;
/** Windows never sends SIGTERM: Ctrl-Break is SIGBREAK, and closing the console is SIGHUP. */
const STOP_SIGNALS = [
  'SIGINT',
  'SIGTERM',
  ...(process.platform === 'win32' ? ['SIGBREAK', 'SIGHUP'] : []),
];

/**
 * Aborts at the first Ctrl-C, so that the command can save its work; the second quits at once.
 * `whenOutputCloses` is for commands that have nothing left to do once nobody reads them.
 */
export function stopController({ whenOutputCloses = false } = {}): AbortController {
  const controller = new AbortController();
  let firstAt: number | undefined;
  const onInterrupt = () => {
    if (firstAt === undefined) {
      console.error('\nStopping, and keeping what is done. Press Ctrl-C again to quit at once.');
      process.once('exit', () => (process.exitCode = EXIT_INTERRUPTED));
      controller.abort();
    }
    firstAt ??= performance.now();
    if (performance.now() - firstAt > ECHO_MS) process.exit();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, onInterrupt);
  if (whenOutputCloses) outputClosed.addEventListener('abort', () => controller.abort());
  // Each running solve listens, and there may be more than the ten that Node takes for a leak.
  setMaxListeners(0, controller.signal);
  return controller;
}
