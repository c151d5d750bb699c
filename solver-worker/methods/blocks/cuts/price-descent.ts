// Lowers a cut at one point by a few rounds of column generation, on answers that sum several blocks.
import type { BlockContext } from '../block-context';
import type { Start } from '../prices/column-generation';
import { solveMaster } from '../prices/master';
import { ColumnList, SparseSums, type Columns } from '../prices/pool';
import { CUTS } from '../tuning';
import type { Answer } from './block-relaxation';

export interface Descent<Found> extends Start {
  /** Gives a bound at these prices, with the answers of the same units each time. */
  readonly evaluate: (
    prices: Float64Array,
  ) => Found & { bound: number; answers: readonly Answer[] };
  readonly limits: Float64Array;
  /** Per row: the highest price, at which it may be broken. */
  readonly ceilings: Float64Array;
  /** How close to the lowest bound is close enough, given the bound so far. */
  readonly tolerance: (bound: number) => number;
  /** A bound below this needs no more work. */
  readonly cutoff: number;
  readonly mostPasses: number;
}

export function descend<Found>({ limits, search }: BlockContext, descent: Descent<Found>) {
  const { ceilings } = descent;
  let centre = limits.settle(descent.prices.map((price, row) => Math.min(price, ceilings[row])));
  let lowest = descent.evaluate(centre);
  let radii = descent.radii;
  const passes = [lowest.answers];
  const totals = new SparseSums(limits.width + 1);
  for (const answer of passes[0]) addTo(totals, answer, 1);
  const slacks = centre.map((_, row) => {
    const share =
      limits.totals[row] < 0 ? 0 : limits.totalFactors[row] * totals.sums[limits.totals[row]];
    return row < limits.count ? descent.limits[row] - totals.sums[row] - share : 0;
  });
  let pool: Columns | null = null;
  while (lowest.bound >= descent.cutoff) {
    const tolerance = Math.max(descent.tolerance(lowest.bound), 1e-6 * limits.typicalGain);
    pool = poolOf(passes, pool, limits.width);
    const { prices, decrease, excesses, work } = solveMaster(limits, {
      pool,
      slacks,
      centre,
      radii: limits.withTotalRadii(radii),
      region: radii,
      ceilings,
      tolerance: (fallen) => 0.1 * Math.max(tolerance, fallen),
      mostWork: CUTS.masterWork,
      balancingWork: 0,
      shouldStop: () => search.shouldStop(),
    });
    search.charge(work / 3);
    const isHeldBack = (row: number) =>
      row < limits.count &&
      radii[row] > 0 &&
      Math.abs(prices[row] - centre[row]) > 0.99 * radii[row] &&
      prices[row] > 0 &&
      prices[row] < ceilings[row];
    const beyond = prices.reduce(
      (sum, price, row) =>
        sum +
        (isHeldBack(row)
          ? Math.abs(excesses[row]) * (price + (excesses[row] > 0 ? limits.priceScales[row] : 0))
          : 0),
      0,
    );
    if (decrease + beyond <= tolerance) return { found: lowest, converged: true };
    if (passes.length >= descent.mostPasses) break;

    const step = decrease <= tolerance ? 1 : CUTS.step;
    const next = limits.settle(centre.map((price, row) => price + step * (prices[row] - price)));
    const trial = descent.evaluate(next);
    const isBetter = trial.bound <= lowest.bound;
    radii = radii.map(
      (radius, row) =>
        radius *
        (isHeldBack(row) && step === 1 ? 4 : !isBetter ? CUTS.shrinking : isHeldBack(row) ? 2 : 1),
    );
    if (isBetter) [centre, lowest] = [next, trial];
    passes.push(trial.answers);
  }
  return { found: lowest, converged: false };
}

function addTo(sums: SparseSums, { rows, amounts }: Answer, sign: number): void {
  for (let at = 0; at < rows.length; at++) sums.add(rows[at], sign * amounts[at]);
}

/** A unit's columns are its answers less its first. They keep their weights in the pool before. */
function poolOf(
  passes: readonly (readonly Answer[])[],
  before: Columns | null,
  goal: number,
): Columns {
  const [list, change] = [new ColumnList(), new SparseSums(goal + 1)];
  const keys = Int32Array.from(passes[0].keys());
  for (const unit of keys) {
    passes.forEach((answers, pass) => {
      addTo(change, answers[unit], 1);
      addTo(change, passes[0][unit], -1);
      for (let at = 0; at < change.count; at++) {
        const row = change.touched[at];
        if (row !== goal && change.sums[row] !== 0) list.addEntry(row, change.sums[row]);
      }
      const isNew = pass === passes.length - 1;
      list.endColumn(
        change.sums[goal],
        before ? (isNew ? 0 : before.weights[unit * (passes.length - 1) + pass]) : 1,
      );
      change.clear();
    });
  }
  return {
    keys,
    columnStarts: Int32Array.from({ length: keys.length + 1 }, (_, unit) => unit * passes.length),
    ...list.copy(),
  };
}
