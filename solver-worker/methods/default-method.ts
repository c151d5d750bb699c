import { beyondGrid, onGrid } from './as-grid';
import { solveByColumnGeneration } from './column-generation/column-generation';
import { solveByDecomposition } from './decomposition/decomposition';
import type { Method } from './method';

const solveOnGrid = onGrid('decomposition', solveByDecomposition);

/** Takes the SIMD kernel's fast path where it applies. */
export const solveByDefault: Method = (instance, options, progress) =>
  (beyondGrid(instance) ? solveByColumnGeneration : solveOnGrid)(instance, options, progress);
