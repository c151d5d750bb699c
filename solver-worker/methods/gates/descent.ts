import { sweepExchanges } from '../local-search/exchange-sweep';
import type { Incumbent } from '../local-search/incumbent';
import { sweepReplacements } from '../local-search/replace-sweep';
import { hasRisen } from '../local-search/sweep';
import type { TabuMemory } from '../local-search/tabu-memory';
import type { GatesSearch } from './gates-search';
import { sweepSwitches } from './switch-sweep';

/**
 * The tolls of the first iterations, as shares of the plan's own margin per cost. Without them the
 * first moves met use up the budgets, however little they earn.
 */
const TOLL_SHARES = [1, 0.5, 0.25];

const sum = (values: Float64Array) => values.reduce((total, value) => total + value, 0);

/** Sweeps the three neighbourhoods until the search stalls. */
export function descend(
  search: GatesSearch,
  incumbent: Incumbent,
  memory: TabuMemory,
  window: number,
): void {
  const { assignment } = search;
  const spend = sum(assignment.spend);
  const ratio = spend > 0 ? Math.abs(sum(assignment.earnings)) / spend : 0;
  incumbent.consider(assignment);
  for (let iteration = 0; ; iteration++) {
    const limits = { window, memory, toll: ratio * (TOLL_SHARES[iteration] ?? 0) };
    const before = assignment.profit;
    sweepReplacements(search, limits);
    sweepExchanges(search, limits);
    sweepSwitches(search, limits);
    memory.nextIteration();
    incumbent.consider(assignment);
    if (limits.toll === 0 && !hasRisen(before, assignment.profit)) return;
  }
}
