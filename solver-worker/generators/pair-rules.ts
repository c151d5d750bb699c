import type { CannibalPair, Instance } from '../model/instance';
import type { Plan } from '../model/plan';
import { checkpoint, type Watch } from '../model/watch';

export const PAIR_RULES = ['euclidean', 'similarity', 'dissimilarity'] as const;

export type PairRule = (typeof PAIR_RULES)[number];

export const VARIANT_SUFFIXES: Record<PairRule, string> = {
  euclidean: '-CAN',
  similarity: '-SIMILARITY',
  dissimilarity: '-DISSIMILARITY',
};

export interface ScoredPair {
  readonly pair: CannibalPair;
  /** The distance between the two products, or the number of clients they share. */
  readonly score: number;
}

const STEPS_PER_CHECKPOINT = 2_000_000;

/** The benchmark's one pair for every five products, but never none. */
export const usualPairCount = (products: number) => Math.max(1, Math.floor(products / 5));

/** The products whose margins are closest, client by client. An ineligible offer earns 0. */
export function euclideanPairs(instance: Instance, count: number, watch?: Watch): ScoredPair[] {
  const { clients, products, cost, returns, eligible } = instance;
  const stride = Math.ceil(STEPS_PER_CHECKPOINT / products ** 2);
  const squares = new Float64Array(products * products);
  const margins = new Float64Array(products);
  for (let client = 0, cell = 0; client < clients; client++) {
    if (client % stride === 0) checkpoint(watch, client / clients);
    for (let second = 0; second < products; second++, cell++) {
      margins[second] = eligible[cell] ? returns[cell] - cost[cell] : 0;
      for (let first = 0; first < second; first++) {
        squares[second * products + first] += (margins[first] - margins[second]) ** 2;
      }
    }
  }
  const candidates = scoreAll([...margins.keys()], (first, second) =>
    Math.sqrt(squares[second * products + first]),
  );
  return firstDisjoint(candidates, 'lowest', count);
}

/** Among the plan's open products, those that share the most clients, or the fewest. */
export function pairsFromPlan(
  { clients, products, forced }: Instance,
  { offers }: Plan,
  rule: Exclude<PairRule, 'euclidean'>,
  count: number,
): ScoredPair[] {
  // The diagonal counts each product's own offers.
  const shared = new Int32Array(products * products);
  for (let row = 0; row < clients * products; row += products) {
    for (let second = 0; second < products; second++) {
      if (!offers[row + second]) continue;
      for (let first = 0; first <= second; first++) {
        shared[second * products + first] += offers[row + first];
      }
    }
  }
  const sharedBy = (first: number, second: number) => shared[second * products + first];
  const open = [...forced.keys()].filter((j) => sharedBy(j, j) > 0 || forced[j] === 'open');
  return firstDisjoint(
    scoreAll(open, sharedBy),
    rule === 'similarity' ? 'highest' : 'lowest',
    count,
  );
}

/** In order of the products' numbers, which the stable sort keeps among ties. */
function scoreAll(products: number[], score: (first: number, second: number) => number) {
  return products.flatMap((first, index) =>
    products
      .slice(index + 1)
      .map((second): ScoredPair => ({ pair: [first, second], score: score(first, second) })),
  );
}

function firstDisjoint(candidates: ScoredPair[], from: 'lowest' | 'highest', count: number) {
  const sign = from === 'lowest' ? 1 : -1;
  const taken = new Set<number>();
  const chosen: ScoredPair[] = [];
  for (const candidate of candidates.sort((a, b) => sign * (a.score - b.score))) {
    if (chosen.length === count) break;
    if (candidate.pair.some((product) => taken.has(product))) continue;
    candidate.pair.forEach((product) => taken.add(product));
    chosen.push(candidate);
  }
  return chosen;
}
