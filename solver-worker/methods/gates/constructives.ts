// The ways in which GATeS builds a plan from nothing.
import type { Random } from '../../model/random';
import { beginWithForced } from '../local-search/forced';
import {
  canEnlist,
  fill,
  leavesMinimumAffordable,
  openGreedily,
  recruitFirst,
  recruitToBudget,
  type Recruiter,
} from '../local-search/greedy';
import { transfer } from '../local-search/moves';
import { Relief } from '../local-search/relief';
import { rescue } from '../local-search/rescue';
import { CLIENTS_PER_POLL, type Search } from '../local-search/search';
import { holdersOf, outsidersOf } from '../local-search/sweep';
import type { GatesSearch } from './individual';

const MOST_RANDOM_ATTEMPTS = 20;

/** Those of the first starts. The rest are randomised. */
const FIXED_CONSTRUCTIVES = [
  (search: Search) => buildGreedily(search, recruitFirst),
  overbookAndRepair,
  (search: Search) => buildGreedily(search, recruitToBudget),
];

/** Builds the first plan of a start, counted from 0. */
export function construct(search: GatesSearch, start: number): void {
  const { assignment, random } = search;
  if (start < FIXED_CONSTRUCTIVES.length) {
    FIXED_CONSTRUCTIVES[start](search);
    if (assignment.isFeasible()) return;
  }
  for (let attempt = 0; attempt < MOST_RANDOM_ATTEMPTS; attempt++) {
    buildGreedily(search, recruitFromPool(random));
    if (assignment.isFeasible() && assignment.profit > 0) return;
  }
}

/** Builds a plan from the forced products and the best of `products`, or of all. */
export function buildGreedily(search: Search, recruit: Recruiter, products?: number[]): void {
  beginWithForced(search, recruit);
  // The last pass finds products that only cover their fixed cost well above their minimum.
  for (const pass of [recruit, rescue, recruitToBudget]) openGreedily(search, pass, products);
  fill(search);
}

const RESERVE_BUDGETS = 4;
const RESERVE_SHARE_OF_CLIENTS = 0.7;
const RESERVE_WEIGHT = 0.2;

/** Gives products their best clients whatever the contact limits, and then repairs the excess. */
function overbookAndRepair(search: Search): void {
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

const POOL_SHARE = 0.1;

/** Draws each member from the best-ranked tenth of all clients among those still free. */
function recruitFromPool(random: Random): Recruiter {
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
