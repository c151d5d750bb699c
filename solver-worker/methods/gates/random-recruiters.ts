import type { Random } from '../../model/random';
import { canEnlist } from '../local-search/fill';
import { recruitToBudget, type Recruiter } from '../local-search/greedy';
import { transfer } from '../local-search/moves';
import type { Search } from '../local-search/search';
import { holdersOf, outsidersOf } from '../local-search/sweep';

const POOL_SHARE = 0.1;

/** Draws each member from the best-ranked tenth of all clients among those still free. */
export function recruitFromPool(random: Random): Recruiter {
  return (search, product) => {
    const { assignment } = search;
    const { clients, minOffers } = assignment.instance;
    if (minOffers[product] === 0) return recruitToBudget(search, product);
    const free = outsidersOf(search, product);
    if (free.length < minOffers[product]) return;
    const poolSize = Math.ceil(POOL_SHARE * clients);
    for (let drawn = 0; drawn < minOffers[product]; drawn++) {
      const place = random.integer(drawn, Math.min(drawn + poolSize, free.length) - 1);
      assignment.add(free[place], product);
      free[place] = free[drawn];
    }
    if (!assignment.affords(product, 0)) tradeDown(search, product);
  };
}

/** Trades members who cost over their share of the budget for cheaper clients, until it holds. */
function tradeDown(search: Search, product: number): void {
  const { assignment } = search;
  const share = assignment.instance.budget[product] / assignment.count[product];
  const isDear = (client: number) => assignment.cost(client, product) > share;
  const dear = holdersOf(search, product).filter(isDear);
  for (const second of outsidersOf(search, product)) {
    if (isDear(second)) continue;
    const first = dear.pop();
    if (first === undefined || assignment.affords(product, 0)) return;
    transfer(assignment, { first, from: product, second, to: product });
  }
}

/**
 * Draws each member at a random rank within the product's minimum, moving down to the next client
 * who can be had. All draws are made first, so that one pass down the ranking serves them.
 */
export function recruitNearTop(random: Random): Recruiter {
  return (search, product) => {
    const { assignment } = search;
    const { byRatio } = search.rankings[product];
    const wanted = assignment.instance.minOffers[product];
    if (wanted === 0 || wanted > byRatio.length) return recruitToBudget(search, product);
    search.poll();
    const drawsAt = new Int32Array(wanted);
    for (let draw = 0; draw < wanted; draw++) drawsAt[random.integer(0, wanted - 1)]++;
    let unserved = 0;
    for (let rank = 0; rank < byRatio.length && assignment.count[product] < wanted; rank++) {
      if (rank < wanted) unserved += drawsAt[rank];
      if (unserved === 0 || !canEnlist(search, byRatio[rank], product)) continue;
      assignment.add(byRatio[rank], product);
      unserved--;
    }
  };
}
