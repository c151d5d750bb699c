// Works out each offer's cost and return from what its row, its product and the settings give.
import { rowOf, type NumberAttribute } from '../../../model/attribute';
import type { Instance } from '../../../model/instance';
import { mismatchAt, quote } from '../../input/problems';
import type { GatheredOffers } from './gather';
import type { Amount } from './offer-store';

/** What stands in where an offer's own row is silent. NaN where nothing does. */
export interface Fallbacks {
  /** Per product. */
  readonly cost: readonly number[];
  readonly value: readonly number[];
  /** As in a Channels table with a cost per contact. */
  readonly groupCost: NumberAttribute | undefined;
  /** Names the cell of the Products table that should have had it, if only that table has any. */
  readonly placeOf: (product: number, amount: Amount) => string | undefined;
}

export function fillAmounts(
  instance: Instance,
  { gathered, placeOf }: GatheredOffers,
  offerOfRow: Int32Array,
  fallbacks: Fallbacks,
): void {
  const { offers, catalogue } = gathered;
  const { amounts } = offers;
  const { groupCost } = fallbacks;
  const missing = (row: number, product: number, amount: Amount) => {
    const inProducts = fallbacks.placeOf(product, amount);
    const advice = inProducts
      ? ''
      : 'If the offer is not allowed, leave its return or probability blank too.';
    const expected = `the ${amount} of ${quote(catalogue.names[product])}`;
    return mismatchAt(inProducts ?? placeOf(row, amount), expected, 'nothing', advice);
  };
  const { count, isHandedOver } = offers;
  const { cost: costs, returns } = instance;
  for (let row = 0; row < count; row++) {
    if (isHandedOver && !Number.isNaN(costs[row] + returns[row])) continue;
    const offer = offerOfRow[row];
    if (!instance.eligible[offer]) continue;
    const product = offers.product.get(row);
    let gain = amounts.return.get(row);
    const profit = amounts.profit.get(row);
    let cost = amounts.cost.get(row);
    if (Number.isNaN(cost) && groupCost) {
      cost = groupCost.numbers[rowOf(groupCost, offer, offers.client.get(row), product)];
    }
    if (Number.isNaN(cost)) cost = fallbacks.cost[product];
    // With both a return and a profit, the cost is what lies between them.
    if (!(cost > 0) && amounts.cost.isEmpty && gain > profit)
      cost = Number((gain - profit).toPrecision(12));
    if (Number.isNaN(cost)) throw missing(row, product, 'cost');
    if (Number.isNaN(gain)) gain = profit + cost;
    if (Number.isNaN(gain)) {
      const own = amounts.value.get(row);
      const value = Number.isNaN(own) ? fallbacks.value[product] : own;
      if (Number.isNaN(value)) throw missing(row, product, 'value');
      // Under another goal, an offer may have no return at all.
      gain = amounts.probability.isEmpty ? 0 : amounts.probability.get(row) * value;
    }
    costs[offer] = cost;
    returns[offer] = gain + 0;
  }
}
