// A row of sums whose label we do not know would be the most profitable client of all.
import { problemAt, quote } from '../../input/problems';
import { GAINS } from '../schema';
import type { GatheredOffers } from './gather';

const FEWEST_OTHERS = 3;
/** The sum of a report is rounded, like its terms. */
const ROUNDING = 1e-3;

/** Refuses a first or last client whose label is a word among codes, and whose gains are the others' sums. */
export function refuseHiddenTotals({ gathered, order, placeOf }: GatheredOffers): void {
  const { ids, offers, catalogue } = gathered;
  const gain = GAINS.find((it) => !offers.amounts[it].isEmpty);
  const isCode = (client: number) => /\d/.test(ids.labelOf(client));
  if (!gain || ids.count <= FEWEST_OTHERS || !isCode(1)) return;
  const gains = offers.amounts[gain];
  for (const client of [0, ids.count - 1].filter((it) => !isCode(it))) {
    const totals = new Float64Array(catalogue.names.length);
    for (let row = 0; row < offers.count; row++)
      totals[offers.product.get(row)] += gains.get(row) || 0;
    const own = [...order.rows.subarray(order.starts[client], order.starts[client + 1])];
    const isSum = (row: number) =>
      Math.abs(totals[offers.product.get(row)] - 2 * gains.get(row)) <
      ROUNDING * Math.abs(gains.get(row));
    if (own.length === 0 || !own.every(isSum)) continue;
    const cause = `the row ${quote(ids.labelOf(client))} is the sum of the others. Delete it, or call it "Total".`;
    throw problemAt(placeOf(own[0], gain), cause);
  }
}
