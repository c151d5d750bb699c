// Lowers a Lagrangian bound by column generation, with the prices held in a moving box.
import type { Context } from './context';
import type { Mixture } from './passes';
import { PriceMaster, type MasterSolution } from './price-master';

/** What the blocks answer to some prices. They answer in parts, which the master mixes freely. */
export interface Answers {
  readonly bound: number;
  /** Per part, by its rows. */
  readonly parts: readonly Float64Array[];
}

export interface Descent<Found extends Answers> {
  readonly evaluate: (prices: Float64Array) => Found;
  /** Per part: the linking rows that it touches, after the goal. */
  readonly partRows: readonly Int32Array[];
  readonly limits: Float64Array;
  /** The part of the objective that no answer changes. */
  readonly constant: number;
  readonly prices: Float64Array;
  /** Per row: how far its price may move at first. 0 leaves the row out. */
  readonly radii: Float64Array;
  /** Per row: the highest price, at which it may be broken. */
  readonly ceilings?: Float64Array;
  /** How close to the lowest bound is close enough, given the bound so far. */
  readonly tolerance: (bound: number) => number;
  /** A bound below this needs no more work. */
  readonly hopeless: number;
  readonly mostPasses: number;
}

export interface DescentEnd<Found> {
  /** The answers with the lowest bound, and their prices. */
  readonly found: Found;
  readonly prices: Float64Array;
  /** The part of that bound that comes from searches cut short. */
  readonly looseness: number;
  readonly radii: Float64Array;
  readonly mixture: Mixture;
  readonly converged: boolean;
}

/** Prices are tried part of the way from the best so far to the master's, which stops zigzagging. */
const STEP = 0.6;
const SHRINKING = 0.6;
const LEAST_RADIUS = 1e-7;

export function descend<Found extends Answers>(
  context: Context,
  descent: Descent<Found>,
): DescentEnd<Found> {
  const { ledger } = context;
  const { limits, partRows, constant, hopeless, ceilings = limits.map(() => Infinity) } = descent;
  const radii = descent.radii.slice();
  const evaluate = (proposed: Float64Array) => {
    const prices = ledger.capAtPenalties(proposed);
    const found = descent.evaluate(prices);
    const totals = ledger.total(found.parts, limits, partRows);
    const slacks = limits.map((_, row) => totals.slack(row));
    const value = slacks.reduce(
      (sum, slack, row) => sum + slack * prices[row],
      totals.goal + constant,
    );
    return { prices, found, slacks, value };
  };
  let centre = evaluate(descent.prices.map((each, row) => Math.min(each, ceilings[row])));
  let lowest = centre;
  const end = (mixture: Mixture, converged: boolean) => {
    const { found, prices, value } = lowest;
    return {
      found,
      prices,
      looseness: Math.max(found.bound - value, 0),
      radii,
      mixture,
      converged,
    };
  };
  const rows = [...radii.keys()].filter((row) => radii[row] > 0);
  if (centre.found.bound < hopeless || rows.length === 0) {
    return end(
      { prices: [centre.prices], parts: partRows.map(() => [{ pass: 0, weight: 1 }]) },
      rows.length === 0,
    );
  }

  const master = new PriceMaster(
    context,
    rows,
    partRows,
    limits,
    centre.prices,
    centre.found.parts,
  );
  try {
    for (let pass = 1; ; pass++) {
      const low = centre.prices.map((each, row) => Math.max(0, each - radii[row]));
      const high = centre.prices.map((each, row) => Math.min(each + radii[row], ceilings[row]));
      const solution = master.solve(low, high);
      if (!solution) return end(master.mixture(), false);
      const tolerance = Math.max(descent.tolerance(centre.value), 1e-6 * ledger.typicalGain);
      const predicted = centre.value - constant - solution.value;
      const bought = solution.bought.map((amount, row) => (high[row] < ceilings[row] ? amount : 0));
      const converged =
        predicted + tradeAtEdges(context, { ...solution, bought }, low) <= tolerance;
      if (converged || pass >= descent.mostPasses || lowest.found.bound < hopeless)
        return end(master.mixture(), converged);

      const step = predicted <= tolerance ? 1 : STEP;
      const trial = evaluate(
        centre.prices.map((each, row) => each + step * (solution.prices[row] - each)),
      );
      const isBetter = trial.value <= centre.value;
      for (const row of rows) {
        const isAtEdge = bought[row] > 0 || (solution.sold[row] > 0 && low[row] > 0);
        const goesOn = trial.slacks[row] * (solution.prices[row] - centre.prices[row]) < 0;
        const growth =
          isAtEdge && predicted <= tolerance
            ? 4
            : !isBetter
              ? SHRINKING
              : isAtEdge && goesOn
                ? 2
                : 1;
        radii[row] = Math.max(radii[row] * growth, LEAST_RADIUS * ledger.priceScales[row]);
      }
      if (isBetter) centre = trial;
      if (trial.found.bound < lowest.found.bound) lowest = trial;
      master.add(trial.prices, trial.found.parts);
    }
  } finally {
    master.dispose();
  }
}

/** About how much of the mixture's value is not real, as it comes from buying and selling rows. */
function tradeAtEdges(
  { ledger }: Context,
  { bought, sold }: MasterSolution,
  low: Float64Array,
): number {
  return ledger.priceScales.reduce(
    (sum, scale, row) => sum + bought[row] * (scale + low[row]) + sold[row] * low[row],
    0,
  );
}
