// Shares of a count come in whole offers. Of 2,010 offers, a share of 2.75% is 55, and not 55.275,
// so each such row leaves room unused that depends only on the total. Prices cannot see that, and
// with dozens of groups it is most of the gap.
import type { BlockContext } from '../block-context';
import { WHOLE_SHARES } from '../tuning';
import { ColumnGeneration } from './column-generation';
import { overBlocks } from './passes';

/**
 * A plan whose total is T is worth at most a pass's bound with a toll on the total, plus the toll on T,
 * less the room that T leaves unused at its prices. The highest of that over all T bounds the set.
 * Infinite if no total could take `least` off the bound.
 */
export function boundByWholeShares(
  context: BlockContext,
  columns: ColumnGeneration,
  least: number,
): number {
  const { limits } = context;
  const { boundPrices: prices, base } = columns;
  const stakes = new Float64Array(limits.width);
  for (const row of limits.shareRows) {
    const total = limits.totals[row];
    if (limits.stepOf(total) > 0 && limits.onlyGrow[total])
      stakes[total] += (prices[row] * limits.stepOf(row) || 0) / 2;
  }
  const total = stakes.reduce((best, stake, row) => (stake > stakes[best] ? row : best), 0);
  if (!(stakes[total] > least)) return Infinity;

  const scratch = base.copy();
  const lines = WHOLE_SHARES.tolls.map((share) => {
    const toll = share * limits.priceScales[total];
    if (toll === 0) return { toll, bound: columns.bound };
    const tolled = new ColumnGeneration(
      context,
      scratch,
      { prices, radii: prices.map(() => 0) },
      overBlocks(context, scratch, true),
    );
    tolled.prices = prices.map((price, row) => price + (row === total ? toll : 0));
    return { toll, bound: tolled.runPass() };
  });
  const rows = limits.shareRows.filter((row) => limits.totals[row] === total && prices[row] > 0);
  const step = limits.stepOf(total);
  const most = limits.typical[total] * limits.itemCounts[total];
  const ceilingAt = (amount: number) =>
    lines.reduce((lowest, { toll, bound }) => Math.min(lowest, bound + toll * amount), Infinity);
  let bound = -Infinity;
  // The ceiling is concave, so each side ends where it falls below the best value and goes on falling.
  const middle = Math.min(
    Math.max(Math.round(base.activities[total] / step), 0),
    Math.ceil(most / step),
  );
  for (const side of [1, -1]) {
    for (let at = side > 0 ? middle : middle - 1; at >= 0 && at * step <= most + step; at += side) {
      const ceiling = ceilingAt(at * step);
      if (ceiling <= bound && ceilingAt((at + side) * step) <= ceiling) break;
      if (ceiling <= bound) continue;
      const value = rows.reduce(
        (left, row) => left - prices[row] * unusedRoom(context, base.limits, row, at * step),
        ceiling,
      );
      context.search.charge(rows.length);
      bound = Math.max(bound, value);
    }
  }
  return bound;
}

/** What whole offers cannot use of a share's row when its total is `amount`. */
function unusedRoom(
  { limits }: BlockContext,
  rowLimits: Float64Array,
  row: number,
  amount: number,
): number {
  const step = limits.stepOf(row);
  const room = rowLimits[row] - limits.totalFactors[row] * amount;
  // The allowance keeps a share that is met exactly from counting as a whole step short.
  return step > 0
    ? Math.max(room - step * Math.floor(room / step + 1e-9 * (1 + Math.abs(room / step))), 0)
    : 0;
}
