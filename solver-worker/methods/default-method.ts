import { goalOf } from '../model/goal';
import type { Instance } from '../model/instance';
import { standardMeasure } from '../model/lookup';
import { beyondGrid, onGrid } from './as-grid';
import { solveByColumnGeneration } from './column-generation/column-generation';
import { solveByDecomposition } from './decomposition/decomposition';
import type { Method } from './method';
import { solveMilp } from './milp/milp';

/** A grid may have this many cells whatever its offers, and beyond that this many for each. */
const FEW_CELLS = 4_000_000;
const MOST_CELLS_PER_OFFER = 4;

const solveOnGrid = onGrid('decomposition', solveByDecomposition);

function suitsGrid(instance: Instance): boolean {
  const most = Math.max(FEW_CELLS, MOST_CELLS_PER_OFFER * instance.eligible.length);
  return instance.clients * instance.products <= most && beyondGrid(instance) === null;
}

/** Column generation knows no reach flags. */
export function mayHaveFlags(instance: Instance): boolean {
  const isClients = (name = '') => standardMeasure(instance, name) === 'clients';
  return (
    isClients(goalOf(instance).measure) ||
    instance.rules.some((rule) =>
      rule.kind === 'limit' ? isClients(rule.measure) || isClients(rule.over) : rule.per?.length,
    )
  );
}

/** Takes the SIMD kernel's fast path where it applies. */
export const solveByDefault: Method = (instance, options, progress) => {
  if (suitsGrid(instance)) return solveOnGrid(instance, options, progress);
  return (mayHaveFlags(instance) ? solveMilp : solveByColumnGeneration)(
    instance,
    options,
    progress,
  );
};
