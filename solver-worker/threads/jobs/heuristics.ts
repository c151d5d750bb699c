import { runStart } from '../../methods/gates/start';

/** Parts of a heuristic that share the threads. */
export const HEURISTIC_JOBS = { gatesStart: runStart };
