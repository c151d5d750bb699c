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
export function fillProduct(search: Search, product: number): void {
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
