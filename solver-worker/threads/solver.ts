// The entry of the threads that solve, or help to. It holds nothing else, as loading every job takes
// a new thread longer than many a whole solve.
import { helpShards } from '../methods/column-generation/team';
import { helpPass } from '../methods/pricing/pass-team';
import { serveJobs } from '../parallel/serve-jobs';
import { HEURISTIC_JOBS } from './jobs/heuristics';
import { solveJob } from './jobs/solve';

serveJobs({ solve: solveJob, helpPass, helpShards, ...HEURISTIC_JOBS });
