import { fill, leavesMinimumAffordable } from '../local-search/fill';
import { beginWithForced } from '../local-search/forced';
import { Relief } from '../local-search/relief';
import { CLIENTS_PER_POLL, type Search } from '../local-search/search';

const RESERVE_BUDGETS = 4;
const RESERVE_SHARE_OF_CLIENTS = 0.7;
const RESERVE_WEIGHT = 0.2;

/** Gives products their best clients whatever the contact limits, and then repairs the excess. */
export function overbookAndRepair(search: Search): void {
  const { assignment, rankings } = search;
  const bids = rankings.map((_, product) => appraise(search, product));
  const depths = bids.map(({ depth }) => depth);
  beginWithForced(search);
  for (const { product } of bids.sort((a, b) => b.value - a.value)) {
    if (!assignment.mayOpen(product)) continue;
    const [offers, profit] = [assignment.offers.copy(), assignment.profit];
    overbook(search, product);
    const admitted =
      assignment.isComplete(product) &&
      repair(search, new Relief(search, depths)) &&
      assignment.meetsHurdle() &&
      assignment.profit > profit;
    if (!admitted) assignment.load(offers);
  }
  fill(search);
}

/** Takes the top of the ranking until the budget is spent. Gives the rank after the last taken. */
function overbook(search: Search, product: number): number {
  const { assignment } = search;
  const { byRatio, profitable } = search.rankings[product];
  search.poll();
  let end = 0;
  for (let rank = 0; rank < byRatio.length; rank++) {
    if (rank >= profitable && assignment.shortfall(product) <= 0) break;
    if (!leavesMinimumAffordable(search, byRatio[rank], product)) continue;
    assignment.add(byRatio[rank], product);
    end = rank + 1;
  }
  return end;
}

/** The product's value on its own, and the rank at which its reserve of stand-ins ends. */
function appraise(search: Search, product: number) {
  const { assignment } = search;
  const { clients, budget } = assignment.instance;
  const { byRatio } = search.rankings[product];
  assignment.clear();
  let depth = overbook(search, product);
  let value = assignment.gain(product);
  const deepest = Math.min(depth + RESERVE_SHARE_OF_CLIENTS * clients, byRatio.length);
  for (let money = RESERVE_BUDGETS * budget[product]; depth < deepest && money >= 0; depth++) {
    money -= assignment.cost(byRatio[depth], product);
    value += RESERVE_WEIGHT * assignment.margin(byRatio[depth], product);
  }
  return { product, value, depth };
}

function repair({ assignment, poll }: Search, relief: Relief): boolean {
  return assignment.room.every((room, client) => {
    if (client % CLIENTS_PER_POLL === 0) poll();
    return room >= 0 || relief.relieve(client);
  });
}
