import type { GridInstance } from '../../model/instance';
import { highsRuntime } from '../highs/runtime';
import type { Method, SolveOptions } from '../method';
import { MOST_BINARIES, solveMilp } from '../milp/milp';
import { moneyUnit, type MoneyUnit } from '../money-unit';
import { withPricer } from '../pricing/pricer';
import type { Progress } from '../progress';
import { BranchAndCut } from './branch-and-cut';
import { SearchContext } from './context';
import { candidateProducts, rootFixings } from './presolve';
import { openingRows } from './product-rows';
import { priceAfresh, priceInPlace } from './sensitivities';
import { warmStart } from './warm-start';

/** Searches over sets of open products, and bounds each by pricing. See docs/method.md. */
export const solveByDecomposition: Method<GridInstance> = async (instance, options, progress) => {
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
  afterProof?: (context: SearchContext) => void,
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
  const isProven = await withPricer({ instance, products, unit, options, progress }, (pricer) => {
    const context = new SearchContext(instance, options, progress, pricer, highs);
    const search = new BranchAndCut(context, rows, root, warmStart(context, rows, root));
    search.prove();
    if (!context.cutoffs.isGapProven) return false;
    search.polish();
    afterProof?.(context);
    return true;
  });
  // The search runs dry unproven only if the checker turns down a plan that it relied on.
  if (!isProven && !progress.shouldStop() && instance.cost.length <= MOST_BINARIES) {
    await solveMilp(instance, { ...options, startingPlan: progress.findings.plan }, progress);
  }
}
