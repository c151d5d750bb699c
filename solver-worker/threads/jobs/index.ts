import type { JobContext } from '../../parallel/job';
import { HEURISTIC_JOBS } from './heuristics';
import { INSTANCE_JOBS } from './instances';
import { MEASURING_JOBS } from './measuring';
import { RESULT_JOBS } from './results';
import { solveJob } from './solve';
import { TOOL_JOBS } from './tools';

/** All that a worker can be asked to do. It types both ends of every message. */
export const JOBS = {
  solve: solveJob,
  ...HEURISTIC_JOBS,
  ...INSTANCE_JOBS,
  ...MEASURING_JOBS,
  ...RESULT_JOBS,
  ...TOOL_JOBS,
};

type Jobs = typeof JOBS;

export type JobName = keyof Jobs;
export type JobInput<Name extends JobName> = Parameters<Jobs[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<Jobs[Name]>>;
export type JobUpdate<Name extends JobName> =
  Parameters<Jobs[Name]> extends [unknown, JobContext<infer Update>] ? Update : never;
