// The entry of the threads that solve, or help to. It holds nothing else, as loading every job takes
// a new thread longer than many a whole solve.
import { helpTeam } from '../methods/default-method';
import { serveJobs } from '../parallel/serve-jobs';
import { HEURISTIC_JOBS } from './jobs/heuristics';
import { solveJob } from './jobs/solve';

serveJobs({ solve: solveJob, helpTeam, ...HEURISTIC_JOBS });
