import { parentPort } from 'node:worker_threads';
import { CancelledError, UserError } from '../model/errors';
import type { JobContext, JobReply, JobRequest, JobTable } from './job';

type AnyJob = (input: unknown, context: JobContext<unknown>) => unknown;

const reply = (message: JobReply) => parentPort?.postMessage(message);

/** Makes this thread run one job at a time for a `JobPool`. */
export function serveJobs(jobs: JobTable): void {
  parentPort?.on('message', (request: JobRequest) => {
    void runJob(jobs[request.name] as AnyJob, request);
  });
}

async function runJob(job: AnyJob, { input, stopFlag }: JobRequest): Promise<void> {
  try {
    const output = await job(input, {
      report: (update) => reply({ kind: 'update', update }),
      stopRequested: () => Atomics.load(stopFlag, 0) !== 0,
    });
    reply({ kind: 'done', output });
  } catch (error) {
    if (error instanceof CancelledError) reply({ kind: 'cancelled' });
    else if (error instanceof UserError) reply({ kind: 'refused', fault: error.fault });
    else reply({ kind: 'failed', error });
  }
}
