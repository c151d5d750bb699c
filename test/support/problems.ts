import { moneyUnit } from '../../solver-worker/methods/money-unit';
import { priceCount } from '../../solver-worker/methods/grid/pricing/prices';
import { buildProblem, productAsStated } from '../../solver-worker/methods/grid/pricing/problem';

/** The pricing's copy of an instance, with every product. */
export function problemOf(instance) {
  const unit = moneyUnit(instance);
  const products = instance.forced.map((_, product) => productAsStated(instance, product, unit));
  return buildProblem(instance, products, unit, 1);
}

/** A pass at random prices, with products that are closed, open and partly open. */
export function randomRequest({ products, clients }, random, softness) {
  const length = priceCount(products.length);
  const prices = Float64Array.from({ length }, () => random.between(0.01, 1));
  const weights = Float64Array.from(
    products,
    () => [0, 1, 1, random.fraction()][random.integer(0, 3)],
  );
  return { prices, weights, softness, clients };
}
