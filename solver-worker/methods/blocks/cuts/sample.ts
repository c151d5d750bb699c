// A weighted sample of the blocks, on which points are priced during the search over products.
import { OpenBlock, type Packing } from '../packing/open-block';
import type { Shard } from '../packing/shard';
import { BLOCK_SEARCH, CUT_SAMPLE } from '../tuning';

/** Per product, a block's profile has: whether it is on offer, its best margin, and its chosen one. */
const TRAITS = 3;
export const SAMPLE_SIZE = CUT_SAMPLE.strata * CUT_SAMPLE.blocksPerStratum;

export interface Profiles {
  /** On the blocks' values together, and then per block the value of its best set. */
  readonly bound: number;
  readonly values: Float64Array;
  /** Per trait of each product, over all blocks. */
  readonly totals: Float64Array;
  /** If asked for: a block, a trait and an amount, again and again. */
  readonly entries: number[];
}

interface ProfilePass {
  readonly packing: Packing;
  readonly factors: Float64Array;
  readonly products: number;
  readonly inDetail: boolean;
}

export function profile({ packing, factors, products, inDetail }: ProfilePass) {
  const open = new OpenBlock(packing);
  const { search } = open;
  return (part: number): Profiles => {
    const shard = packing.shards[part];
    const totals = new Float64Array(TRAITS * products);
    const entries: number[] = [];
    const productOf = (item: number) =>
      packing.coefficients.products[shard.classes[open.first + item]];
    const note = (block: number, item: number, trait: number, amount: number) => {
      totals[TRAITS * productOf(item) + trait] += amount;
      if (inDetail) entries.push(block, TRAITS * productOf(item) + trait, amount);
    };
    let bound = 0;
    const values = Float64Array.from(shard.blocks, (_, block) => {
      open.open(shard, block);
      open.price(factors, 0);
      search.listCandidates(0);
      bound += search.solve(1, 0, BLOCK_SEARCH.roughNodes);
      const { margins, sets } = search;
      for (let item = 0, best = 0; item < search.block.offerCount; item++) {
        best = Math.max(best, margins[item]);
        if (item + 1 < search.block.offerCount && productOf(item + 1) === productOf(item)) continue;
        note(block, item, 0, 1);
        note(block, item, 1, best);
        best = 0;
      }
      if (sets.count > 0)
        for (const item of sets.offersOf(sets.best)) note(block, item, 2, margins[item]);
      return Math.max(sets.value, 0);
    });
    return { bound, values, totals, entries };
  };
}

/** Returns have heavy tails, so valuable blocks are drawn more often, and count for less. */
export function drawStrata(
  shards: readonly Shard[],
  profiles: readonly Profiles[],
): { blocks: Int32Array; weights: Float64Array }[] {
  const values = new Float64Array(shards.reduce((count, { blocks }) => count + blocks.length, 0));
  shards.forEach(({ blocks }, shard) =>
    blocks.forEach((block, at) => (values[block] = profiles[shard].values[at])),
  );
  const ranked = new Int32Array(values.length)
    .map((_, block) => block)
    .sort((one, other) => values[one] - values[other]);
  const mean = values.reduce((total, value) => total + value, 0) / values.length || 1;
  const strata = [];
  for (let [start, end, size] = [0, 0, 0]; start < ranked.length; start = end, size = 0) {
    while (end < ranked.length && size < (1.5 * ranked.length) / CUT_SAMPLE.strata)
      size += 0.5 + values[ranked[end++]] / mean;
    const count = Math.min(CUT_SAMPLE.blocksPerStratum, end - start);
    const step = (end - start) / count;
    const blocks = Int32Array.from(
      { length: count },
      (_, at) => ranked[start + Math.floor((at + 0.5) * step)],
    );
    strata.push({ blocks, weights: new Float64Array(count).fill(step) });
  }
  return strata;
}

/**
 * Tilts the weights until the sample has each product's totals right, as surveys do (raking).
 * Chance errors of a few percent would otherwise decide whether a minimum or a hurdle seems met.
 */
export function calibrate(
  weights: readonly Float64Array[],
  sampled: readonly Profiles[],
  all: readonly Profiles[],
): void {
  const traits = Array.from(all[0].totals, (_, trait) => ({
    total: all.reduce((sum, { totals }) => sum + totals[trait], 0),
    holders: [] as { own: Float64Array; block: number; amount: number }[],
  }));
  sampled.forEach(({ entries }, shard) => {
    for (let at = 0; at < entries.length; at += 3) {
      traits[entries[at + 1]].holders.push({
        own: weights[shard],
        block: entries[at],
        amount: entries[at + 2],
      });
    }
  });
  for (let sweep = 0; sweep < CUT_SAMPLE.calibrationSweeps; sweep++) {
    for (const { total, holders } of traits) {
      let [error, slope, largest] = [total, 0, 0];
      for (const { own, block, amount } of holders) {
        error -= own[block] * amount;
        slope += own[block] * amount * amount;
        largest = Math.max(largest, Math.abs(amount));
      }
      if (slope === 0) continue;
      const tilt =
        Math.sign(error) * Math.min(Math.abs(error) / slope, CUT_SAMPLE.largestTilt / largest);
      for (const { own, block, amount } of holders) own[block] *= Math.exp(tilt * amount);
    }
  }
}
