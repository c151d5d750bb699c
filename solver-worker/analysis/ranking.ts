// The plan that an analyst gets without optimising: rank the offers by score, take each that the
// rules still allow, and drop the products that turn out not to pay.
import { checkPlan, type CheckReport } from '../model/checker';
import type { Instance } from '../model/instance';
import { copyPlan, type Plan } from '../model/plan';
import { goalIsProfit } from '../model/goal';
import type { Watch } from '../model/watch';
import { RankedList } from './ranked-list';

/** The list is gone down again after each round of dropping products that do not pay. */
const MOST_ROUNDS = 6;

/** The best that ranking does, and the checker's verdict: it may miss a minimum. */
export function rankByScore(
  instance: Instance,
  watch?: Watch,
): { plan: Plan; report: CheckReport } {
  const list = new RankedList(instance, watch);
  const dropped = Uint8Array.from(instance.forced, (forcing) => +(forcing === 'closed'));
  let best: { plan: Plan; report: CheckReport } | undefined;
  let committed: number[] = [];
  for (let round = 1; ; round++) {
    const plan = list.plan(committed, dropped, round);
    const report = checkPlan(instance, plan);
    if (!best || isBetter(report, best.report)) best = { plan: copyPlan(plan), report };
    const failing = failingProducts(instance, report, list);
    if (failing.length === 0 || round === MOST_ROUNDS) return best;
    // Those that stay may do better with the clients of those that go.
    const count = round < MOST_ROUNDS - 2 ? Math.ceil(failing.length / 2) : failing.length;
    for (const product of failing.slice(0, count)) dropped[product] = 1;
    committed = report.products.flatMap(({ open }, j) => (open && !dropped[j] ? [j] : []));
  }
}

function isBetter(one: CheckReport, other: CheckReport): boolean {
  const broken = one.violationCount - other.violationCount;
  return broken < 0 || (broken === 0 && one.objective > other.objective);
}

/** Those that opened by choice, and miss their minimum or do not earn their fixed cost; worst first. */
function failingProducts(instance: Instance, report: CheckReport, list: RankedList): number[] {
  const { forced, fixedCost, hurdle } = instance;
  const missesHurdle = report.violations.some(({ rule }) => rule === 'hurdle');
  const required = (product: number) =>
    missesHurdle ? (hurdle ?? 0) * (report.products[product].spend + fixedCost[product]) : 0;
  const mustPay = missesHurdle || goalIsProfit(instance);
  return report.products
    .map((totals, product) => ({ ...totals, product }))
    .filter(
      ({ open, contribution, product }) =>
        open &&
        forced[product] !== 'open' &&
        (list.missesMinimum(product) ||
          (mustPay && fixedCost[product] > 0 && contribution < required(product))),
    )
    .sort((a, b) => a.contribution - b.contribution)
    .map(({ product }) => product);
}
