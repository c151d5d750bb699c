import type { JobInput, JobName, JobOutput } from '../threads/jobs';
import { WorkerPool } from '../threads/pool';
import { stopController } from './terminal/interrupt';
import { printLine } from './terminal/output';
import { describeFraction, StatusLine } from './terminal/status-line';

/** Long enough to remove a half-written file. */
const GRACE_MS = 2000;

let interrupted: AbortSignal | undefined;

/**
 * Runs a job on a worker thread, which leaves this one free for progress and Ctrl-C. The numbers
 * that the job reports are its progress, and the texts are results to print.
 */
export async function runJob<Name extends JobName>(
  label: string,
  name: Name,
  input: JobInput<Name>,
): Promise<JobOutput<Name>> {
  const status = new StatusLine(1);
  try {
    return await status.during(label, (detail) =>
      new WorkerPool().run(name, input, {
        signal: (interrupted ??= stopController().signal),
        graceMs: GRACE_MS,
        onUpdate(update) {
          if (typeof update === 'number') return detail(describeFraction(update));
          status.clear();
          printLine(String(update));
        },
      }),
    );
  } finally {
    status.close();
  }
}
