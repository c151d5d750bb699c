// What an earlier run on much the same campaign saves. Nothing here is trusted for a bound.
import { budgetPrice, hurdlePrice, minimumPrice, priceCount } from './pricing/prices';
import type { GridContext } from './grid-context';
import type { Fixings } from '../branch-and-price/product-master';
import type { ProductRow } from './product-rows';
import { openProductsOf } from './sensitivities';

/** Starts the pricer from the earlier prices. Gives the earlier plan's set, if it is still allowed. */
export function warmStart(
  { instance, options, pricer }: GridContext,
  openingRows: readonly ProductRow[],
  root: Fixings,
): Float64Array | null {
  const { startingPrices, startingPlan } = options;
  const { products, unit, capacity } = pricer.problem;
  if (startingPrices?.budget.length === instance.products) {
    const prices = new Float64Array(priceCount(products.length));
    products.forEach(({ source }, product) => {
      prices[budgetPrice(product)] = startingPrices.budget[source];
      prices[minimumPrice(product)] = startingPrices.minimum[source] / unit.size;
    });
    prices[hurdlePrice(products.length)] = startingPrices.hurdle;
    pricer.startFrom(prices.map((price) => (price > 0 && price < Infinity ? price : 0)));
  }

  // The plan itself may break a limit that has moved, and its products still be the best.
  if (startingPlan?.offers.length !== instance.cost.length) return null;
  const wasOpen = openProductsOf(instance, startingPlan);
  const weights = root.lower.map((least, j) => least || +wasOpen.includes(products[j].source));
  const open = products.filter((_, product) => weights[product] === 1);
  const keeps = ({ opening, limit }: ProductRow) =>
    open.reduce((total, { source }) => total + opening[source], 0) <= limit;
  const demand = open.reduce((total, { minOffers }) => total + minOffers, 0);
  return open.length > 0 && demand <= capacity && openingRows.every(keeps) ? weights : null;
}
