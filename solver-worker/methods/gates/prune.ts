import type { Search } from '../local-search/search';
import { holdersOf } from '../local-search/sweep';

/**
 * Closes products that lose money. Then, while the hurdle is missed, withdraws spare offers and
 * whole products that return less than it. Says whether anything went.
 */
export function prune(search: Search): boolean {
  const { assignment } = search;
  const { hurdle, fixedCost } = assignment.instance;
  const roomBefore = assignment.totalRoom;
  const optional = assignment.openProducts().filter((product) => !assignment.isForced(product));
  for (const product of optional) {
    if (assignment.gain(product) < 0) assignment.withdrawAll(product);
  }
  for (const product of assignment.openProducts()) {
    if (!assignment.meetsHurdle()) withdrawBelowHurdle(search, product);
  }
  const surplus = (product: number) =>
    assignment.gain(product) - hurdle * (assignment.spend[product] + fixedCost[product]);
  for (const product of optional.sort((a, b) => surplus(a) - surplus(b))) {
    if (!assignment.meetsHurdle() && surplus(product) < 0) assignment.withdrawAll(product);
  }
  return assignment.totalRoom > roomBefore;
}

function withdrawBelowHurdle(search: Search, product: number): void {
  const { assignment } = search;
  for (const client of holdersOf(search, product).reverse()) {
    if (assignment.meetsHurdle() || assignment.shortfall(product) >= 0) return;
    const due = assignment.instance.hurdle * assignment.cost(client, product);
    if (assignment.margin(client, product) >= due) return;
    assignment.remove(client, product);
  }
}
