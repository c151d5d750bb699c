// Builds plans greedily: fills one product from its ranking, and opens the best products in turn.
import type { Search } from './search';

/** Whether the budget pays for the offer, and then for the rest of the minimum at the least cost. */
export function leavesMinimumAffordable(search: Search, client: number, product: number): boolean {
  const { assignment, rankings } = search;
  const reserved = Math.max(assignment.shortfall(product) - 1, 0) * rankings[product].leastCost;
  return assignment.affords(product, assignment.cost(client, product) + reserved);
}

export function canEnlist(search: Search, client: number, product: number): boolean {
  return (
    search.assignment.hasRoomFor(client, product) &&
    !search.barred?.has(client, product) &&
    leavesMinimumAffordable(search, client, product)
  );
}

/** Brings the product to its minimum, if it can, with the first free clients that it affords. */
export function topUp(
  search: Search,
  product: number,
  clients = search.rankings[product].byRatio,
): void {
  const { assignment } = search;
  search.poll();
  let missing = assignment.shortfall(product);
  if (!assignment.affords(product, missing * search.rankings[product].leastCost)) return;
  for (let rank = 0; missing > 0 && rank + missing <= clients.length; rank++) {
    if (!canEnlist(search, clients[rank], product)) continue;
    assignment.add(clients[rank], product);
    missing--;
  }
}

/** Adds, in ranking order, every offer of the product that earns something and breaks no rule. */
function fillProduct(search: Search, product: number): void {
  const { assignment } = search;
  const { byRatio, profitable, leastCost } = search.rankings[product];
  const isSpent = () => assignment.totalRoom === 0 || !assignment.affords(product, leastCost);
  search.poll();
  if (isSpent()) return;
  for (let rank = 0; rank < profitable; rank++) {
    const client = byRatio[rank];
    if (!canEnlist(search, client, product)) continue;
    const cost = assignment.cost(client, product);
    if (!assignment.hurdleAllows(assignment.margin(client, product), cost)) continue;
    assignment.add(client, product);
    if (isSpent()) return;
  }
}

export function fill(search: Search): void {
  for (const product of search.assignment.openProducts()) fillProduct(search, product);
}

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
