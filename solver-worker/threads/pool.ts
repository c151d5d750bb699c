import { distFile } from '../parallel/dist-file';
import { JobPool } from '../parallel/job-pool';
import type { JOBS } from './jobs';

export type { JobControls } from '../parallel/job-pool';

/** A host's pool, which can run every job. Solves have threads of their own, which start sooner. */
export class WorkerPool extends JobPool<typeof JOBS> {
  constructor(workerFile?: string) {
    super((job) => workerFile ?? distFile(job === 'solve' ? 'solver.cjs' : 'worker.cjs'));
  }
}
