// A weighted sample of the blocks, on which points are priced during the search over products.
import { BlockSearch } from './block-search';
import { PricedShard, type Terms } from './priced-shard';
import type { Shard } from './shard';

/** Per product, a block's profile has: whether it is on offer, its best margin, and its chosen one. */
const TRAITS = 3;
const STRATA = 32;
const BLOCKS_PER_STRATUM = 40;
export const SAMPLE_SIZE = STRATA * BLOCKS_PER_STRATUM;
const CALIBRATION_SWEEPS = 40;
/** No step changes a block's weight by more than e to this power. */
const LARGEST_TILT = 0.1;

export interface Profiles {
  /** Per block: its best value. */
  readonly values: Float64Array;
  /** Per trait of each product, over all blocks. */
  readonly totals: Float64Array;
  /** If asked for: a block, a trait and an amount, again and again. */
  readonly entries: number[];
}

const search = new BlockSearch();

export function profile(pass: Terms & { readonly inDetail: boolean }) {
  return (shard: Shard): Profiles => {
    const priced = new PricedShard(shard, pass);
    const totals = new Float64Array(TRAITS * pass.open.length);
    const entries: number[] = [];
    const values = Float64Array.from(shard.blocks, (_, block) => {
      const first = shard.itemStarts[block];
      const note = (item: number, trait: number, amount: number) => {
        const at = TRAITS * shard.products[shard.kinds[first + item]] + trait;
        totals[at] += amount;
        if (pass.inDetail) entries.push(block, at, amount);
      };
      priced.load(block, search);
      search.solve();
      for (let item = 0, best = 0; item < search.size; item++) {
        best = Math.max(best, search.margins[item]);
        if (shard.repeats[first + item + 1]) continue;
        note(item, 0, 1);
        note(item, 1, best);
        best = 0;
      }
      for (let at = 0; at < search.chosenCount; at++)
        note(search.chosen[at], 2, search.margins[search.chosen[at]]);
      return Math.max(search.value, 0);
    });
    return { values, totals, entries };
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
    while (end < ranked.length && size < (1.5 * ranked.length) / STRATA)
      size += 0.5 + values[ranked[end++]] / mean;
    const count = Math.min(BLOCKS_PER_STRATUM, end - start);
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
  for (let sweep = 0; sweep < CALIBRATION_SWEEPS; sweep++) {
    for (const { total, holders } of traits) {
      let [error, slope, largest] = [total, 0, 0];
      for (const { own, block, amount } of holders) {
        error -= own[block] * amount;
        slope += own[block] * amount * amount;
        largest = Math.max(largest, Math.abs(amount));
      }
      if (slope === 0) continue;
      const tilt = Math.sign(error) * Math.min(Math.abs(error) / slope, LARGEST_TILT / largest);
      for (const { own, block, amount } of holders) own[block] *= Math.exp(tilt * amount);
    }
  }
}
