import { costsCheapestFirst } from '../../model/affordability';
import type { GridInstance } from '../../model/instance';
import type { MoneyUnit } from '../money-unit';
import { greatestCommonDivisor, productAsStated, type Product } from './pricing/problem';
import { relaxedMax } from '../tolerance';
import type { Fixings } from '../branch-and-price/product-master';
import type { ProductRow } from './product-rows';

/** The products that some plan could open, each with its rules made as tight as they can be. */
export function candidateProducts(instance: GridInstance, unit: MoneyUnit): Product[] {
  const isBlocked = (product: number) =>
    instance.pairs.some(
      (pair) =>
        pair.includes(product) &&
        pair.some((other) => other !== product && instance.forced[other] === 'open'),
    );
  const surveys = surveyCosts(instance, unit);
  return instance.forced.flatMap((forcing, product) =>
    forcing === 'closed' || isBlocked(product)
      ? []
      : (tighten(instance, product, unit, surveys[product]) ?? []),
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

function tighten(
  instance: GridInstance,
  source: number,
  unit: MoneyUnit,
  survey: CostSurvey,
): Product | null {
  const product = productAsStated(instance, source, unit);
  if (survey.count < product.minOffers) return null;
  const highestCost = dearestThatFits(instance, source, survey);
  if (highestCost === null) return null;

  const { total, count } = survey;
  const spendable = Math.min(product.budget, relaxedMax(total, total * count) / unit.size);
  const divisor = unit.dividesOffers
    ? survey.divisor
    : survey.least === survey.most
      ? survey.most / unit.size
      : 0;
  const budget = divisor > 0 ? divisor * Math.floor(relaxedMax(spendable / divisor)) : spendable;
  return { ...product, budget, highestCost: highestCost / unit.size };
}

/**
 * An offer must fit in the budget beside the cheapest others that the minimum asks for. Infinite if
 * all do, and null if the minimum itself does not.
 */
function dearestThatFits(
  instance: GridInstance,
  product: number,
  survey: CostSurvey,
): number | null {
  const { count, total, most, cheapCount, cheapTotal } = survey;
  const others = Math.max(instance.minOffers[product] - 1, 0);
  const stated = instance.budget[product];
  // Long sums drift, so their tolerance grows with their terms, which errs towards keeping.
  let room = relaxedMax(stated, stated * others);

  // The cheapest of a group cost no more than its mean, which mostly spares a selection.
  const cheap = Math.min(others, cheapCount);
  const onCheap = (cheap * cheapTotal) / (cheapCount || 1);
  const onDear = ((others - cheap) * (total - cheapTotal)) / (count - cheapCount || 1);
  if (onCheap + onDear + most <= room) return Infinity;

  const costs = costsCheapestFirst(instance, product);
  for (let rank = 0; rank < others; rank++) room -= costs[rank];
  if (instance.minOffers[product] > 0 && costs[others] > room) return null;
  return most <= room ? Infinity : room;
}

/** The costs of the offers that a product can make. */
class CostSurvey {
  count = 0;
  total = 0;
  least = Infinity;
  most = 0;
  /** Of those at or below the mean so far. */
  cheapCount = 0;
  cheapTotal = 0;
  /** In units, if costs are whole numbers of them. */
  divisor = 0;
}

/** In one pass, client by client, as memory runs. */
function surveyCosts(instance: GridInstance, unit: MoneyUnit): CostSurvey[] {
  const { clients, products, eligible, contactLimit, cost: costs } = instance;
  const surveys = instance.forced.map(() => new CostSurvey());
  for (let client = 0; client < clients; client++) {
    if (contactLimit[client] === 0) continue;
    for (let product = 0, cell = client * products; product < products; product++, cell++) {
      if (!eligible[cell]) continue;
      const survey = surveys[product];
      const cost = costs[cell];
      survey.total += cost;
      const isCheap = +(cost * ++survey.count <= survey.total);
      survey.cheapCount += isCheap;
      survey.cheapTotal += isCheap * cost;
      if (cost < survey.least) survey.least = cost;
      if (cost > survey.most) survey.most = cost;
      if (!unit.dividesOffers || survey.divisor === 1) continue;
      survey.divisor = greatestCommonDivisor(Math.round(cost / unit.size), survey.divisor);
    }
  }
  return surveys;
}
