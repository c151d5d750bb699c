import type { GridInstance } from '../../model/instance';
import type { Method } from '../method';
import { moneyUnit } from '../money-unit';
import { withPriceSearch } from '../grid/pricing/price-search';
import { productAsStated } from '../grid/pricing/problem';
import { relaxedOpenings } from './relaxed-openings';
import { removeThenAssign } from './removal';

/** Cetin and Alabas-Uslu's first rule: remove the products that a linear relaxation opens least. */
export const solveHr1: Method<GridInstance> = async (instance, options, progress) => {
  const unit = moneyUnit(instance);
  const products = instance.forced.flatMap((forcing, product) =>
    forcing === 'closed' ? [] : [productAsStated(instance, product, unit)],
  );
  const scores = new Array<number>(instance.products).fill(1);
  if (products.length > 0) {
    const openings = await withPriceSearch(
      { instance, products, unit, options, progress },
      (pricer) => relaxedOpenings(instance, pricer),
    );
    products.forEach(({ source }, product) => (scores[source] = 1 - openings[product]));
  }
  await removeThenAssign(instance, scores, { unit, options, progress });
  return progress.conclude();
};
