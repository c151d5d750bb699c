// H-R1's linear relaxation. Opening a product by `y` scales its budget, minimum and fixed cost, but
// does not limit its offers. So at any prices it opens just when its opening value is positive.
import type { GridInstance } from '../../model/instance';
import { openingValue, type DualProbe } from '../grid/pricing/dual';
import type { PriceSearch } from '../grid/pricing/price-search';
import { budgetPrice, hurdlePrice, minimumPrice, type Prices } from '../grid/pricing/prices';

const RELATIVE_TOLERANCE = 1e-7;
/** A product with a minimum of ten offers then has its opening right to four places. */
const IMBALANCE_IN_OFFERS = 0.001;
/** Openings that agree this far are ties, which go by product number. */
const PRECISION = 1e4;

/** Per product of the pricer's problem: how far the relaxation opens it, from 0 to 1. */
export function relaxedOpenings({ forced }: GridInstance, pricer: PriceSearch): number[] {
  const { problem, scales } = pricer;
  const { products, hurdle } = problem;

  /** Softens the choice to open as the pricing softens each offer, over all the product's offers. */
  const opening = (prices: Prices, softness: number, product: number) => {
    const { source, budget, minOffers } = products[product];
    const affordableOffers = budget / scales.perOffer[budgetPrice(product)];
    const width = softness * Math.max(1, minOffers, Math.min(affordableOffers, problem.clients));
    const value = openingValue(problem, prices, product);
    const share = forced[source] === 'open' ? 1 : Math.min(Math.max(value / width + 0.5, 0), 1);
    return { value, width, share };
  };

  // The probe takes every product as fully open, so this subtracts what stays closed.
  const reshape = (probe: DualProbe, softness: number): DualProbe => {
    const { point, gradient, hessian } = probe;
    let { value: smooth, bound, smoothingError } = probe;
    products.forEach(({ source, budget, minOffers, fixedCost }, product) => {
      if (forced[source] === 'open') return;
      const { value, width, share } = opening(point, softness, product);
      const fractionality = Math.min(share, 1 - share);
      bound -= Math.min(value, 0);
      smooth += (width / 2) * fractionality * fractionality - Math.min(value, 0);
      smoothingError += (width / 2) * fractionality * (1 - 2 * fractionality);
      const slopes = [
        [budgetPrice(product), budget],
        [minimumPrice(product), -minOffers],
        [hurdlePrice(products.length), -(1 + hurdle) * fixedCost],
      ];
      for (const [price, slope] of slopes) {
        gradient[price] -= (1 - share) * slope;
        if (fractionality === 0) continue;
        for (const [other, otherSlope] of slopes) {
          hessian[price * point.length + other] += (slope * otherSlope) / width;
        }
      }
    });
    return { point, gradient, hessian, value: smooth, bound, smoothingError };
  };

  const { prices, softness } = pricer.price(new Float64Array(products.length).fill(1), {
    tolerance: (bound) => RELATIVE_TOLERANCE * Math.max(bound, 1),
    cutoff: -1,
    imbalance: IMBALANCE_IN_OFFERS,
    reshape,
  });
  return products.map((_, product) => {
    return Math.round(opening(prices, softness, product).share * PRECISION) / PRECISION;
  });
}
