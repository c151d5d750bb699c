import { beyondGrid, onGrid } from './as-grid';
import { solveByDecomposition } from './decomposition/decomposition';
import type { Method } from './method';
import { solveMilp } from './milp/milp';

const solveOnGrid = onGrid('decomposition', solveByDecomposition);

/** Takes the SIMD kernel's fast path where it applies. */
export const solveByDefault: Method = (instance, options, progress) =>
  (beyondGrid(instance) ? solveMilp : solveOnGrid)(instance, options, progress);
