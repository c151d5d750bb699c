import { fillProduct, topUp } from './fill';
import type { Search } from './search';

/** Gives a product without offers a candidate set of clients, which may fall short. */
export type Recruiter = (search: Search, product: number) => void;

/** The best-ranked free clients, until the budget is spent. */
export const recruitToBudget: Recruiter = (search, product) => {
  topUp(search, product);
  if (search.assignment.isComplete(product)) fillProduct(search, product);
};

/** The first free clients of the ranking, up to the minimum, but for any who overrun the budget. */
export const recruitFirst: Recruiter = ({ assignment, rankings, poll }, product) => {
  poll();
  for (const client of rankings[product].byRatio) {
    if (assignment.shortfall(product) <= 0) return;
    if (!assignment.hasRoomFor(client, product)) continue;
    if (assignment.affords(product, assignment.cost(client, product))) {
      assignment.add(client, product);
    }
  }
};

/**
 * Keeps opening the product whose complete set gains the most, while that is positive and the
 * hurdle allows. Gains fall as clients are taken, so only the leader's set is drawn afresh.
 */
export function openGreedily(
  search: Search,
  recruit: Recruiter,
  products: Iterable<number> = search.rankings.keys(),
): void {
  const { assignment } = search;
  const waiting = Array.from(products, (product) => ({ product, gain: Number.MAX_VALUE }));
  for (let leader = waiting.shift(); leader; leader = waiting.shift()) {
    const { product } = leader;
    if (!assignment.mayOpen(product)) continue;
    const gain = tryOut(search, recruit, product);
    if (gain > 0 && gain >= (waiting[0]?.gain ?? 0)) continue;
    assignment.withdrawAll(product);
    if (gain <= 0) continue;
    waiting.push({ product, gain });
    waiting.sort((a, b) => b.gain - a.gain);
  }
}

/** Recruits for the product, and gives its gain, or 0 if it cannot open so. */
function tryOut(search: Search, recruit: Recruiter, product: number): number {
  const { assignment } = search;
  const { fixedCost, hurdle } = assignment.instance;
  if (assignment.shortfall(product) > assignment.totalRoom) return 0;
  recruit(search, product);
  const gain = assignment.gain(product);
  const paysItsWay = gain >= hurdle * (assignment.spend[product] + fixedCost[product]);
  return assignment.isComplete(product) && (paysItsWay || assignment.meetsHurdle()) ? gain : 0;
}
