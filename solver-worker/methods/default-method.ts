// The default method: branch and price over which products to open, with the pricer that suits the
// campaign. See docs/method.md.
import type { Instance } from '../model/instance';
import { beyondGrid, onGrid } from './as-grid';
import { solveByBlocks } from './blocks/solve-by-blocks';
import { BLOCK_TASKS } from './blocks/tasks';
import { helperFor } from './branch-and-price/team';
import { GRID_TASKS } from './grid/pricing/pass-tasks';
import { solveOnGrid } from './grid/solve-on-grid';
import type { Method } from './method';
import { MOST_BINARIES, solveMilp } from './milp/milp';

/** A grid may have this many cells whatever its offers, and beyond that this many for each. */
const FEW_CELLS = 4_000_000;
const MOST_CELLS_PER_OFFER = 4;

/** The job of its helper threads. */
export const helpTeam = helperFor({ ...GRID_TASKS, ...BLOCK_TASKS });

function suitsGrid(instance: Instance): boolean {
  const most = Math.max(FEW_CELLS, MOST_CELLS_PER_OFFER * instance.eligible.length);
  return instance.clients * instance.products <= most && beyondGrid(instance) === null;
}

export const solveByDefault: Method = async (instance, options, progress) => {
  const method = suitsGrid(instance) ? onGrid('decomposition', solveOnGrid) : solveByBlocks;
  await method(instance, options, progress);
  // A search runs dry unproven only where rounding defeats it, as when the checker turns down its plan.
  if (!progress.isProven && !progress.shouldStop() && instance.eligible.length <= MOST_BINARIES)
    await solveMilp(instance, { ...options, startingPlan: progress.findings.plan }, progress);
  return progress.conclude();
};
