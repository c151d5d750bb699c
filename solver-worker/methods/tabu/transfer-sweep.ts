import { transfer, transferGain } from '../local-search/moves';
import type { Search } from '../local-search/search';
import { sortByKey } from '../local-search/sort-by-key';
import { holdersOf, outsidersOf } from '../local-search/sweep';

/**
 * Withdraws the poorest offers of products above their minimum, for better offers of other
 * products: to the client so freed, or else to one who was free already.
 */
export function sweepTransfers(search: Search): void {
  const { assignment, rankings } = search;
  const open = assignment.openProducts();
  for (const from of open) {
    for (const to of open) {
      if (assignment.shortfall(from) >= 0) break;
      if (to === from || !assignment.affords(to, rankings[to].leastCost)) continue;
      transferBetween(search, from, to);
    }
  }
}

function transferBetween(search: Search, from: number, to: number): void {
  const { assignment } = search;
  const improves = (first: number, second: number) => {
    const move = { first, from, second, to };
    const isGain = transferGain(assignment, move) > 0;
    if (isGain) transfer(assignment, move);
    return isGain;
  };
  const holders = sortByKey(holdersOf(search, from), (client) => assignment.margin(client, from));
  const outsiders = outsidersOf(search, to);
  const kept = holders.filter((holder) => !improves(holder, holder));
  let poorest = 0;
  for (const outsider of outsiders) {
    if (poorest < kept.length && improves(kept[poorest], outsider)) poorest++;
  }
}
