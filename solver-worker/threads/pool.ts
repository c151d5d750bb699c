import { JobPool } from '../parallel/job-pool';
import type { JOBS } from './jobs';

export type { JobControls } from '../parallel/job-pool';

/** A host's pool, which can run every job. */
export class WorkerPool extends JobPool<typeof JOBS> {}
