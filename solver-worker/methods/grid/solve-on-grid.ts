import type { GridInstance } from '../../model/instance';
import { highsRuntime } from '../highs/runtime';
import type { Method, SolveOptions } from '../method';
import { moneyUnit, type MoneyUnit } from '../money-unit';
import { withPriceSearch } from './pricing/price-search';
import type { Progress } from '../progress';
import { ProductSearch } from '../branch-and-price/product-search';
import { GridPricer } from './grid-pricer';
import { GridContext } from './grid-context';
import { candidateProducts, rootFixings } from './presolve';
import { openingRows } from './product-rows';
import { priceAfresh, priceInPlace } from './sensitivities';
import { warmStart } from './warm-start';
import { TICKS } from './tuning';

/** The default method on the benchmark's problem. See docs/method.md. */
export const solveOnGrid: Method<GridInstance> = async (instance, options, progress) => {
  const unit = moneyUnit(instance);
  let isPriced = false;
  await searchPlans(instance, unit, options, progress, (context) => {
    isPriced = priceInPlace(context);
  });
  if (!isPriced) await priceAfresh({ instance, unit, options, progress });
  return progress.conclude();
};

/** `afterProof` may use the search's pricer before it goes. */
export async function searchPlans(
  instance: GridInstance,
  unit: MoneyUnit,
  options: SolveOptions,
  progress: Progress,
  afterProof?: (context: GridContext) => void,
): Promise<void> {
  const products = candidateProducts(instance, unit);
  const isCandidate = (product: number) => products.some(({ source }) => source === product);
  if (instance.forced.some((forcing, product) => forcing === 'open' && !isCandidate(product))) {
    return progress.tighten(-Infinity);
  }
  if (products.length === 0) return progress.tighten(0);

  const highs = await highsRuntime();
  const rows = openingRows(instance);
  const root = rootFixings(instance, products, rows);
  await withPriceSearch({ instance, products, unit, options, progress }, (prices) => {
    const context = new GridContext(instance, options, progress, prices, highs);
    const pricer = new GridPricer(context, rows, root, warmStart(context, rows, root));
    const search = new ProductSearch(context, pricer, instance);
    search.prove();
    if (!context.cutoff.isGapProven) return;
    search.polish(TICKS.perCellOfLongestStep * context.cells);
    afterProof?.(context);
  });
}
