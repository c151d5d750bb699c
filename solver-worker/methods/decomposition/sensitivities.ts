import type { GridInstance } from '../../model/instance';
import type { Sensitivities } from '../../model/solution';
import type { MoneyUnit } from '../money-unit';
import { USUAL_IMBALANCE, type Pricer } from '../pricing/pricer';
import { budgetPrice, hurdlePrice, minimumPrice } from '../pricing/prices';
import { productAsStated, type Product } from '../pricing/problem';

const RELATIVE_TOLERANCE = 1e-5;
/** In offers, and in money units. */
const EASING = 0.25;

/**
 * The open products with their rules eased a little. A budget that only just pays for a minimum has
 * no single price; eased, it has the price of relaxing it, which is what an analyst asks.
 */
export function easedProducts(instance: GridInstance, open: number[], unit: MoneyUnit): Product[] {
  const moneyEasing = unit.dividesOffers ? EASING : EASING / 1000;
  return open.map((source) => {
    const product = productAsStated(instance, source, unit);
    const minOffers = product.minOffers - EASING;
    return { ...product, budget: product.budget + moneyEasing, minOffers };
  });
}

/** Prices a problem of open products alone. */
export function findSensitivities(instance: GridInstance, pricer: Pricer): Sensitivities {
  const { products, unit } = pricer.problem;
  const { prices } = pricer.price(new Float64Array(products.length).fill(1), {
    tolerance: (bound) => RELATIVE_TOLERANCE * Math.max(bound, 1),
    hopeless: -1,
    imbalance: USUAL_IMBALANCE,
  });
  const budget = new Array<number>(instance.products).fill(0);
  const minimum = new Array<number>(instance.products).fill(0);
  products.forEach(({ source }, product) => {
    budget[source] = prices[budgetPrice(product)];
    minimum[source] = prices[minimumPrice(product)] * unit.size;
  });
  return { budget, minimum, hurdle: prices[hurdlePrice(products.length)] };
}
