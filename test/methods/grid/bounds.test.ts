import { expect, it } from 'vitest';
import { GridContext } from '../../../solver-worker/methods/grid/grid-context';
import { knapsackCut } from '../../../solver-worker/methods/grid/knapsack-cut';
import { candidateProducts } from '../../../solver-worker/methods/grid/presolve';
import { highsRuntime } from '../../../solver-worker/methods/highs/runtime';
import { DEFAULT_OPTIONS } from '../../../solver-worker/methods/method';
import { moneyUnit } from '../../../solver-worker/methods/money-unit';
import { withPriceSearch } from '../../../solver-worker/methods/grid/pricing/price-search';
import { Progress } from '../../../solver-worker/methods/progress';
import { solve } from '../../../solver-worker/methods/solve';
import { bruteForceProfit } from '../../support/brute-force';
import { instanceOf } from '../../support/instances';
import { tailCampaign } from '../../support/tail-campaigns';

const options = { ...DEFAULT_OPTIONS, gap: 0, threads: 1 };

it('does not round a budget down past offers that fill it exactly', async () => {
  const cost = Array.from({ length: 30 }, () => [0.1]);
  const returns = cost.map((_, client) => [Math.sqrt(2 + client)]);
  for (let offers = 1; offers < 30; offers++) {
    const instance = instanceOf({ cost, returns, budget: [offers / 10] });
    const { plan } = await solve(instance, 'decomposition', options);
    expect(plan.offers.filter(Boolean)).toHaveLength(offers);
  }
});

it('makes knapsack cuts that hold for every set of products', async () => {
  const highs = await highsRuntime();
  let feasible = 0;
  for (let seed = 0; seed < 8; seed++) {
    const instance = tailCampaign({ kind: 'tight', clients: 4, products: 3, seed });
    instance.contactLimit.fill(1);
    const [unit, progress] = [moneyUnit(instance), new Progress(instance, options)];
    const products = candidateProducts(instance, unit);
    const cut = await withPriceSearch({ instance, products, unit, options, progress }, (pricer) => {
      const weights = Float64Array.from(products, () => 1);
      const pricing = pricer.price(weights, { tolerance: () => 1e-3, cutoff: -Infinity });
      return knapsackCut(new GridContext(instance, options, progress, pricer, highs), pricing);
    });
    for (let set = 1; set < 2 ** products.length; set++) {
      const forced = instance.forced.map(() => 'closed');
      let bound = cut.constant;
      products.forEach(({ source }, at) => {
        if (!((set >> at) & 1)) return;
        forced[source] = 'open';
        bound += cut.terms[at];
      });
      const best = bruteForceProfit({ ...instance, forced }) ?? -Infinity;
      expect(bound * unit.size, `seed ${seed}, set ${set}`).toBeGreaterThanOrEqual(best - 1e-6);
      feasible += +(best > -Infinity);
    }
  }
  expect(feasible).toBeGreaterThan(5);
});
