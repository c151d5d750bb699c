import { sortedCosts } from '../../model/affordability';
import type { Instance } from '../../model/instance';
import type { MoneyUnit } from '../money-unit';
import { greatestCommonDivisor, inUnits, productAsStated, type Product } from '../pricing/problem';

/** Errs towards keeping a product or an offer when sums of decimals are this close. */
const LENIENCY = 1 + 1e-10;

/** The products that some plan could open, each with its rules made as tight as they can be. */
export function candidateProducts(instance: Instance, unit: MoneyUnit): Product[] {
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

function tighten(instance: Instance, source: number, unit: MoneyUnit): Product | null {
  const product = productAsStated(instance, source, unit);
  const { minOffers } = product;
  const costs = sortedCosts(instance, source);
  if (costs.length < minOffers) return null;

  let total = 0;
  let allButOne = 0;
  let divisor = 0;
  let cost = 0;
  for (let rank = 0; rank < costs.length; rank++) {
    if (rank === 0 || costs[rank] !== costs[rank - 1]) {
      cost = inUnits(costs[rank], unit);
      // An offer must fit in the budget beside the cheapest others that the minimum asks for.
      if (allButOne + cost > product.budget * LENIENCY) break;
      if (unit.dividesOffers) divisor = greatestCommonDivisor(Math.round(cost), divisor);
      else divisor = rank === 0 ? cost : 0;
    }
    if (rank < minOffers - 1) allButOne += cost;
    total += cost;
  }
  const lastRequired = minOffers > 0 ? inUnits(costs[minOffers - 1], unit) : 0;
  if (allButOne + lastRequired > product.budget * LENIENCY) return null;

  const spendable = Math.min(product.budget, total * LENIENCY);
  const budget =
    divisor > 0 ? divisor * Math.floor((spendable / divisor) * (1 + 1e-12)) : spendable;
  return { ...product, budget, highestCost: product.budget * LENIENCY - allButOne };
}
