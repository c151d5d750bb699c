import { costsCheapestFirst } from '../../model/affordability';
import type { GridInstance } from '../../model/instance';
import type { MoneyUnit } from '../money-unit';
import { greatestCommonDivisor, productAsStated, type Product } from '../pricing/problem';
import { relaxedMax } from '../tolerance';
import type { Fixings } from './master';
import type { ProductRow } from './product-rows';

/** The products that some plan could open, each with its rules made as tight as they can be. */
export function candidateProducts(instance: GridInstance, unit: MoneyUnit): Product[] {
  const isBlocked = (product: number) =>
    instance.pairs.some(
      (pair) =>
        pair.includes(product) &&
        pair.some((other) => other !== product && instance.forced[other] === 'open'),
    );
  return instance.forced.flatMap((forcing, product) =>
    forcing === 'closed' || isBlocked(product) ? [] : (tighten(instance, product, unit) ?? []),
  );
}

/** Opens the forced products, and those whose opening costs nothing and binds nothing. */
export function rootFixings(
  instance: GridInstance,
  products: readonly Product[],
  openingRows: readonly ProductRow[],
): Fixings {
  const lower = Float64Array.from(products, ({ source, fixedCost, minOffers }) => {
    const isFree =
      fixedCost === 0 &&
      minOffers === 0 &&
      openingRows.every(({ opening }) => opening[source] === 0);
    return +(isFree || instance.forced[source] === 'open');
  });
  return { lower, upper: lower.map(() => 1) };
}

function tighten(instance: GridInstance, source: number, unit: MoneyUnit): Product | null {
  const product = productAsStated(instance, source, unit);
  const { minOffers } = product;
  const costs = costsCheapestFirst(instance, source);
  if (costs.length < minOffers) return null;

  // An offer must fit in the budget beside the cheapest others that the minimum asks for.
  // Long sums drift, so their tolerance grows with their terms, which errs towards keeping.
  const stated = instance.budget[source];
  let room = relaxedMax(stated, stated * minOffers);
  for (let rank = 0; rank < minOffers - 1; rank++) room -= costs[rank];
  if (minOffers > 0 && costs[minOffers - 1] > room) return null;

  const { total, divisor, omitsAny } = surveyCosts(costs, room, unit);
  const spendable = Math.min(product.budget, relaxedMax(total, total * costs.length));
  const budget = divisor > 0 ? divisor * Math.floor(relaxedMax(spendable / divisor)) : spendable;
  return { ...product, budget, highestCost: omitsAny ? room / unit.size : Infinity };
}

/** In units: the total of the costs up to `highest`, and a divisor of them all, or else 0. */
function surveyCosts(costs: Float64Array, highest: number, unit: MoneyUnit) {
  let total = 0;
  let divisor = 0;
  let isUniform = true;
  let omitsAny = false;
  for (let index = 0; index < costs.length; index++) {
    omitsAny ||= costs[index] > highest;
    if (costs[index] > highest) continue;
    const cost = costs[index] / unit.size;
    total += cost;
    isUniform &&= costs[index] === costs[0];
    if (unit.dividesOffers && divisor !== 1)
      divisor = greatestCommonDivisor(Math.round(cost), divisor);
  }
  if (!unit.dividesOffers && isUniform && total > 0) divisor = costs[0] / unit.size;
  return { total, divisor, omitsAny };
}
