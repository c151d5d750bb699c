// The entry of the thread that reads a large table ahead of the one that loads it.
import { SCAN_JOBS } from '../formats/tables/scan';
import { serveJobs } from '../parallel/serve-jobs';

serveJobs(SCAN_JOBS);
