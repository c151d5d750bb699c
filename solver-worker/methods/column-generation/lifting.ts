// Shares each block's priced margin among the products that can open or close. For any shares
// v >= 0, a block's best with the products y is at most its best at margins less v with all of them
// open, plus the shares of those in y. The shares are chosen to make that exact at one set.
import { BlockSearch } from './block-search';
import { sampleSize, type PricingPass } from './passes';
import { PricedShard } from './priced-shard';
import type { Shard } from './shard';

export interface LiftingPass extends PricingPass {
  /** Per product: 1 if it is free to open or close. */
  readonly free: Uint8Array;
  /** Per open product: the part of what a block would lose without it that becomes its share. */
  readonly claims: Float64Array;
}

export interface ShardCut {
  readonly constant: number;
  /** Per product. */
  readonly shares: Float64Array;
}

const MOST_ROUNDS = 30;
const search = new BlockSearch();

export function lift(pass: LiftingPass) {
  const { open, free, claims } = pass;
  const possible = open.map((isOpen, product) => isOpen | free[product]);
  return (shard: Shard): ShardCut => {
    const priced = new PricedShard(shard, { prices: pass.prices, open: possible });
    const shares = new Float64Array(open.length);
    const count = sampleSize(shard, pass.share);
    let [constant, first] = [0, 0];
    let [kept, chosen] = [new Float64Array(0), new Int32Array(0)];
    const productOf = (item: number) => shard.products[shard.kinds[first + item]];
    /** A client gets a product once, so its offers of that product pay one share between them. */
    const shift = (item: number, amount: number) => {
      let each = item;
      while (shard.repeats[first + each]) each--;
      do search.setMargin(each, search.margins[each] - amount);
      while (shard.repeats[first + ++each]);
    };
    search.nodeLimit = pass.nodeLimit;

    for (let block = 0; block < count; block++) {
      first = shard.itemStarts[block];
      priced.load(block, search);
      const { size, margins } = search;
      if (kept.length < size) [kept, chosen] = [new Float64Array(2 * size), new Int32Array(2 * size)];
      let hasClosed = false;
      for (let item = 0; item < size; item++) {
        kept[item] = margins[item];
        if (open[productOf(item)]) continue;
        hasClosed ||= margins[item] > 0 || shard.numbers.length > 0;
        margins[item] = -Infinity;
      }
      let bound = search.solve();
      let target = search.value;

      const chosenCount = search.chosenCount;
      for (let at = 0; at < chosenCount; at++) chosen[at] = search.chosen[at];
      for (let at = 0; at < chosenCount; at++) {
        const item = chosen[at];
        const most = margins[item];
        if (!free[productOf(item)] || claims[productOf(item)] === 0 || most <= 0) continue;
        shift(item, most);
        const without = search.solve(target - most);
        const share = claims[productOf(item)] * Math.max(0, target - without);
        shift(item, share - most);
        shares[productOf(item)] += share;
        target -= share;
        // Every set with the item has lost the share, and no set without it reaches the rest.
        bound = Math.max(bound - share, without);
      }

      if (hasClosed) {
        for (let item = 0; item < size; item++) if (!open[productOf(item)]) search.setMargin(item, kept[item]);
        for (let round = 0; (bound = search.solve(target)) > target + 1e-9 * Math.abs(target); round++) {
          let closed = 0;
          for (let at = 0; at < search.chosenCount; at++) closed += 1 - open[productOf(search.chosen[at])];
          if (closed === 0 || round === MOST_ROUNDS || target === -Infinity) break;
          const share = (search.value - target) / closed;
          for (let at = 0; at < search.chosenCount; at++) {
            if (open[productOf(search.chosen[at])]) continue;
            shift(search.chosen[at], share);
            shares[productOf(search.chosen[at])] += share;
          }
        }
      }
      constant += bound;
    }
    const scale = shard.blocks.length / count;
    return { constant: constant * scale, shares: shares.map((share) => share * scale) };
  };
}
