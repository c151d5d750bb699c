import { checkPlan } from '../../model/checker';
import type { GridInstance } from '../../model/instance';
import { Random } from '../../model/random';
import { highsRuntime } from '../highs/runtime';
import type { Method, SolveOptions } from '../method';
import { solveMilp } from '../milp/milp';
import { moneyUnit, type MoneyUnit } from '../money-unit';
import { withPricer } from '../pricing/with-pricer';
import type { Progress } from '../progress';
import { candidateProducts } from './candidates';
import { Search } from './search';
import { easedProducts, findSensitivities } from './sensitivities';
import { Standard } from './standard';

const MOST_CELLS_FOR_MILP = 3000;
const MOST_SETS_BEFORE_MILP = 30;

/** Searches over sets of open products, and bounds each by pricing. See docs/method.md. */
export const solveByDecomposition: Method<GridInstance> = async (instance, options, progress) => {
  const unit = moneyUnit(instance);
  await searchPlans(instance, unit, options, progress);
  await priceBestPlan(instance, unit, options, progress);
  return progress.conclude();
};

export async function searchPlans(
  instance: GridInstance,
  unit: MoneyUnit,
  options: SolveOptions,
  progress: Progress,
): Promise<void> {
  const products = candidateProducts(instance, unit);
  const isCandidate = (product: number) => products.some(({ source }) => source === product);
  if (instance.forced.some((forcing, product) => forcing === 'open' && !isCandidate(product))) {
    return progress.tighten(-Infinity);
  }
  if (products.length === 0) return progress.tighten(0);

  const highs = await highsRuntime();
  const isSmall = instance.clients * instance.products <= MOST_CELLS_FOR_MILP;
  const outcome = await withPricer({ instance, products, unit, options, progress }, (pricer) => {
    const standard = new Standard(pricer.problem, progress, options.gap);
    const random = new Random(options.seed);
    const search = new Search({ instance, highs, pricer, standard, progress, random });
    return search.run(isSmall ? MOST_SETS_BEFORE_MILP : Infinity);
  });
  if (outcome === 'gave-up') {
    await solveMilp(instance, { ...options, startingPlan: progress.findings.plan }, progress);
  }
}

async function priceBestPlan(
  instance: GridInstance,
  unit: MoneyUnit,
  options: SolveOptions,
  progress: Progress,
): Promise<void> {
  const { plan } = progress.findings;
  if (!plan || progress.shouldStop()) return;
  const open = checkPlan(instance, plan).products.flatMap((totals, j) => (totals.open ? [j] : []));
  const products = easedProducts(instance, open, unit);
  if (products.length === 0) return;
  await withPricer({ instance, products, unit, options, progress }, (pricer) => {
    const sensitivities = findSensitivities(instance, pricer);
    if (!progress.shouldStop()) progress.price(sensitivities);
  });
}
