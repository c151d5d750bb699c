import type { Instance } from '../model/instance';
import { beyondGrid, onGrid } from './as-grid';
import { solveByColumnGeneration } from './column-generation/column-generation';
import { solveByDecomposition } from './decomposition/decomposition';
import type { Method } from './method';

/** A grid may have this many cells whatever its offers, and beyond that this many for each. */
const FEW_CELLS = 4_000_000;
const MOST_CELLS_PER_OFFER = 4;

const solveOnGrid = onGrid('decomposition', solveByDecomposition);

function suitsGrid(instance: Instance): boolean {
  const most = Math.max(FEW_CELLS, MOST_CELLS_PER_OFFER * instance.eligible.length);
  return instance.clients * instance.products <= most && beyondGrid(instance) === null;
}

/** Takes the SIMD kernel's fast path where it applies. */
export const solveByDefault: Method = (instance, options, progress) =>
  (suitsGrid(instance) ? solveOnGrid : solveByColumnGeneration)(instance, options, progress);
