// The entry of the threads that share a solver's passes. It holds nothing else, as loading every job
// takes a new thread longer than many a whole solve.
import { helpShards } from '../methods/column-generation/team';
import { helpPass } from '../methods/pricing/pass-team';
import { serveJobs } from '../parallel/serve-jobs';

serveJobs({ helpPass, helpShards });
