// What one more unit of room in each rule is worth, with the best plan's products open.
import type { GridInstance } from '../../model/instance';
import type { Plan } from '../../model/plan';
import type { Sensitivities } from '../../model/solution';
import type { MoneyUnit } from '../money-unit';
import {
  withPriceSearch,
  type PriceSearch,
  type PricingSetup,
  type Pricing,
} from './pricing/price-search';
import { budgetPrice, hurdlePrice, minimumPrice } from './pricing/prices';
import { productAsStated, type Product } from './pricing/problem';
import type { GridContext } from './grid-context';
import { NEWTON } from './tuning';

/** In offers, and in money units. */
const EASING = 0.25;

/** Goes on from the search's own prices. False if its problem leaves out offers that count here. */
export function priceInPlace(context: GridContext): boolean {
  const { instance, progress, pricer, incumbentPricing } = context;
  const { plan } = progress.findings;
  if (!plan) return true;
  const { products, unit } = pricer.problem;
  const open = openProductsOf(instance, plan);
  const weights = Float64Array.from(products, ({ source }) => +open.includes(source));
  if (products.some(({ highestCost }, j) => weights[j] === 1 && highestCost < Infinity))
    return false;
  if (open.length === 0) return true;

  const eased = pricer.withRules(
    products.map(({ source }) => easedProduct(instance, source, unit)),
  );
  const softness = NEWTON.restartSoftness * pricer.scales.margin;
  const from = incumbentPricing ? { ...incumbentPricing, weights, softness } : undefined;
  const sensitivities = findSensitivities(instance, eased, weights, from);
  if (!progress.shouldStop()) progress.price(sensitivities);
  return true;
}

/** Prices a problem of the open products alone. */
export async function priceAfresh(setup: Omit<PricingSetup, 'products'>): Promise<void> {
  const { instance, unit, progress } = setup;
  const { plan } = progress.findings;
  if (!plan || progress.shouldStop()) return;
  const products = openProductsOf(instance, plan).map((j) => easedProduct(instance, j, unit));
  if (products.length === 0) return;
  await withPriceSearch({ ...setup, products }, (pricer) => {
    const weights = new Float64Array(products.length).fill(1);
    const sensitivities = findSensitivities(instance, pricer, weights);
    if (!progress.shouldStop()) progress.price(sensitivities);
  });
}

export function openProductsOf({ products, forced }: GridInstance, { offers }: Plan): number[] {
  return [...forced.keys()].filter((product) => {
    for (let cell = product; cell < offers.length; cell += products) if (offers[cell]) return true;
    return forced[product] === 'open';
  });
}

/**
 * A budget that only just pays for a minimum has no single price. Eased a little, it has the price
 * of relaxing it, which is what an analyst asks.
 */
function easedProduct(instance: GridInstance, source: number, unit: MoneyUnit): Product {
  const product = productAsStated(instance, source, unit);
  const budget = product.budget + (unit.dividesOffers ? EASING : EASING / 1000);
  return { ...product, budget, minOffers: product.minOffers - EASING };
}

function findSensitivities(
  instance: GridInstance,
  pricer: PriceSearch,
  weights: Float64Array,
  from?: Pricing,
): Sensitivities {
  const { products, unit } = pricer.problem;
  const { prices } = pricer.price(weights, {
    tolerance: (bound) => NEWTON.reportedAccuracy * Math.max(bound, 1),
    cutoff: -1,
    imbalance: NEWTON.imbalance,
    from,
  });
  const budget = new Array<number>(instance.products).fill(0);
  const minimum = new Array<number>(instance.products).fill(0);
  products.forEach(({ source }, product) => {
    budget[source] = weights[product] * prices[budgetPrice(product)];
    minimum[source] = weights[product] * prices[minimumPrice(product)] * unit.size;
  });
  return { budget, minimum, hurdle: prices[hurdlePrice(products.length)] };
}
