// What is done to each shard, on whichever thread claims it. Each function takes the pass's input,
// and gives the function that does one shard.
import { BlockSearch } from './block-search';
import { forEachTerm, KindTotals, PricedShard, takenItems, type Terms } from './priced-shard';
import type { Shard } from './shard';

const search = new BlockSearch();

export interface PricingPass extends Terms {
  /** The part of the blocks to sample. Results are scaled up to the whole. */
  readonly share: number;
  readonly nodeLimit: number;
}

export interface ShardResponse {
  /** On the blocks' priced margins together. `-Infinity` if one has no allowed set at all. */
  readonly bound: number;
  /** Of the sets found, by the shard's rows. */
  readonly activities: Float64Array;
  /** The products of a block that has no allowed set. */
  readonly deadlock?: number[];
}

/** Lets each block choose its best set at the prices. */
export function respond(pass: PricingPass) {
  return (shard: Shard): ShardResponse => {
    const priced = new PricedShard(shard, pass);
    const totals = new KindTotals(shard);
    const count = Math.ceil(shard.blocks.length * pass.share);
    search.nodeLimit = pass.nodeLimit;
    let bound = 0;
    for (let block = 0; block < count; block++) {
      const first = shard.itemStarts[block];
      priced.load(block, search);
      bound += search.solve();
      if (bound === -Infinity) {
        const kinds = shard.kinds.subarray(first, first + search.size);
        return {
          bound,
          activities: totals.activities(),
          deadlock: Array.from(kinds, (kind) => shard.products[kind]),
        };
      }
      addChoice(totals, first);
    }
    const scale = shard.blocks.length / count;
    return { bound: bound * scale, activities: totals.activities(scale) };
  };
}

function addChoice(totals: KindTotals, first: number): void {
  if (search.value === -Infinity) return;
  let margins = 0;
  for (let at = 0; at < search.chosenCount; at++) {
    totals.add(first + search.chosen[at]);
    margins += search.margins[search.chosen[at]];
  }
  if (search.canPay) totals.penalties += margins - search.value;
}

/** The master's fractional plan: each shard answers several price vectors, each in part. */
export interface Mixture {
  readonly prices: readonly Float64Array[];
  readonly parts: readonly (readonly { readonly pass: number; readonly weight: number }[])[];
}

export interface RoundingPass {
  readonly mixture: Mixture;
  readonly open: Uint8Array;
  readonly nodeLimit: number;
  /** Per linking row: how much a unit of error in it matters. */
  readonly importance: Float64Array;
}

/**
 * Rounds the mixture into the draft plan, and gives its activities. Where a block's answers differ,
 * it gets the one that best cancels the errors so far.
 */
export function round({ mixture, open, nodeLimit, importance }: RoundingPass) {
  return (shard: Shard, number: number): Float64Array => {
    const parts = mixture.parts[number];
    const priced = parts.map(
      ({ pass }) => new PricedShard(shard, { prices: mixture.prices[pass], open }),
    );
    const weights = Float64Array.from(shard.rows, (row, place) =>
      place === 0 ? 0 : importance[row] ** 2,
    );
    const [drift, own] = [weights.map(() => 0), weights.map(() => 0)];
    const totals = new KindTotals(shard);
    search.nodeLimit = nodeLimit;
    shard.taken.fill(0);
    for (let block = 0; block < shard.blocks.length; block++) {
      const first = shard.itemStarts[block];
      const addTo = (sums: Float64Array, items: Int32Array, weight: number) => {
        for (const item of items)
          forEachTerm(shard, first + item, (place, value) => (sums[place] += weight * value));
      };
      let best = 0;
      if (parts.length > 1) {
        const answers = priced.map(
          (each) => (
            each.load(block, search),
            search.solve(),
            search.chosen.slice(0, search.chosenCount).sort()
          ),
        );
        if (
          answers.some(
            (items) =>
              items.length !== answers[0].length ||
              items.some((item, at) => item !== answers[0][at]),
          )
        ) {
          answers.forEach((items, part) => addTo(drift, items, -parts[part].weight));
          const errors = answers.map((items) => {
            addTo(own.fill(0), items, 1);
            return own.reduce(
              (sum, value, place) => sum + weights[place] * value * (value + 2 * drift[place]),
              0,
            );
          });
          best = errors.indexOf(Math.min(...errors));
          addTo(drift, answers[best], 1);
        } else {
          best = parts.length - 1;
        }
      }
      // The search still holds the last part's answer.
      if (parts.length === 1 || best < parts.length - 1) {
        priced[best].load(block, search);
        search.solve();
      }
      addChoice(totals, first);
      for (let at = 0; at < search.chosenCount; at++) shard.taken[first + search.chosen[at]] = 1;
    }
    return totals.activities();
  };
}

/** Makes a plan of the instance the draft, and gives its activities. */
export function adopt(offers: Uint8Array) {
  return (shard: Shard): Float64Array => {
    const totals = new KindTotals(shard);
    shard.offers.forEach((offer, item) => {
      shard.taken[item] = offers[offer];
      if (offers[offer]) totals.add(item);
    });
    for (let block = 0; block < shard.blocks.length && shard.mostPenalties > 0; block++) {
      search.open(shard, block);
      for (let member = 0; member < search.memberCount; member++) {
        const own = search.member(member);
        totals.penalties += own.penaltyOf(
          search.chosen,
          takenItems(shard, block, own, search.chosen),
        );
      }
    }
    return totals.activities();
  };
}

/** Writes the draft into a plan of the instance. */
export function publish(offers: Uint8Array) {
  return ({ taken, offers: own }: Shard): void => {
    for (let item = 0; item < own.length; item++) offers[own[item]] = taken[item];
  };
}

export interface FixingPass extends Terms {
  /** Per shard: how much a plan may lose there and still matter. */
  readonly slacks: readonly number[];
  readonly nodeLimit: number;
  /** Of one shard's items. */
  readonly most: number;
}

/**
 * Fixing by reduced cost: lists the items that a plan within the slack could decide otherwise than
 * the draft does. Null if they are too many.
 */
export function unfixed(pass: FixingPass) {
  return (shard: Shard, number: number): number[] | null => {
    const [slack, most] = [pass.slacks[number], pass.most];
    const priced = new PricedShard(shard, pass);
    const items: number[] = [];
    search.nodeLimit = pass.nodeLimit;
    for (let block = 0; block < shard.blocks.length && items.length <= most; block++) {
      const first = shard.itemStarts[block];
      priced.load(block, search);
      const bound = search.solve();
      const isUnknown = search.value === -Infinity || slack === Infinity;
      const best = search.chosen.slice(0, search.chosenCount);
      const { margins } = search;
      for (let item = 0; item < search.size; item++) {
        const margin = margins[item];
        const isBest = best.includes(item);
        let isFree = isBest !== (shard.taken[first + item] === 1);
        if (!isFree && margin > -Infinity) {
          // Forbidding it shows what dropping it costs, and a bonus what making it costs.
          const lowest = isBest ? bound - slack : bound + 1e-12 * Math.abs(bound);
          search.setMargin(item, isBest ? -Infinity : margin + slack + 2e-12 * Math.abs(bound));
          isFree = isUnknown || search.solve(lowest) > lowest;
          search.setMargin(item, margin);
        }
        if (isFree) items.push(first + item);
      }
    }
    return items.length > most ? null : items;
  };
}
