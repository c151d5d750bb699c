// The entry of a host's worker threads.
import { serveJobs } from '../parallel/serve-jobs';
import { JOBS } from './jobs';

serveJobs(JOBS);
