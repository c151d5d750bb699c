import type { CannibalPair, Instance } from '../model/instance';
import { firstOfferOf, productOf } from '../model/offers';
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

/**
 * The products whose margins are closest, client by client. An ineligible offer earns 0, and of
 * several offers of one product the best counts.
 */
export function euclideanPairs(instance: Instance, count: number, watch?: Watch): ScoredPair[] {
  const { cost, returns, eligible, forced } = instance;
  const dot = dotProducts(instance, eligible, (offer) => returns[offer] - cost[offer], watch);
  const candidates = scoreAll([...forced.keys()], (first, second) =>
    Math.sqrt(Math.max(0, dot(first, first) + dot(second, second) - 2 * dot(first, second))),
  );
  return firstDisjoint(candidates, 'lowest', count);
}

/** Among the plan's open products, those that share the most clients, or the fewest. */
export function pairsFromPlan(
  instance: Instance,
  { offers }: Plan,
  rule: Exclude<PairRule, 'euclidean'>,
  count: number,
): ScoredPair[] {
  const { forced } = instance;
  const sharedBy = dotProducts(instance, offers, () => 1);
  const open = [...forced.keys()].filter((j) => sharedBy(j, j) > 0 || forced[j] === 'open');
  return firstDisjoint(
    scoreAll(open, sharedBy),
    rule === 'similarity' ? 'highest' : 'lowest',
    count,
  );
}

/** For two products in rising order: their flagged offers' values, multiplied and summed by client. */
function dotProducts(
  instance: Instance,
  flags: Uint8Array,
  valueOf: (offer: number) => number,
  watch?: Watch,
) {
  const { clients, products } = instance;
  const stride = Math.ceil(STEPS_PER_CHECKPOINT / products ** 2);
  const sums = new Float64Array(products * products);
  const [own, values] = [new Int32Array(products), new Float64Array(products)];
  for (let client = 0, offer = 0; client < clients; client++) {
    if (client % stride === 0) checkpoint(watch, client / clients);
    let length = 0;
    for (const end = firstOfferOf(instance, client + 1); offer < end; offer++) {
      if (!flags[offer]) continue;
      const product = productOf(instance, offer);
      if (length === 0 || own[length - 1] !== product) values[length++] = -Infinity;
      own[length - 1] = product;
      values[length - 1] = Math.max(values[length - 1], valueOf(offer));
    }
    for (let second = 0; second < length; second++) {
      for (let first = 0; first <= second; first++) {
        sums[own[second] * products + own[first]] += values[first] * values[second];
      }
    }
  }
  return (first: number, second: number) => sums[second * products + first];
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
