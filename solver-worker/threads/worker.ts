// The entry of every worker thread: it runs one job at a time for a WorkerPool.
import { parentPort } from 'node:worker_threads';
import { CancelledError, UserError } from '../model/errors';
import type { JobContext, JobReply, JobRequest } from '../parallel/job';
import { JOBS, type JobName } from './jobs';

type AnyJob = (input: unknown, context: JobContext<unknown>) => unknown;

const reply = (message: JobReply) => parentPort?.postMessage(message);

async function runJob({ name, input, stopFlag }: JobRequest): Promise<void> {
  const job = JOBS[name as JobName] as AnyJob;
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

parentPort?.on('message', (request: JobRequest) => void runJob(request));
