export type { JobContext } from '../parallel/job';
