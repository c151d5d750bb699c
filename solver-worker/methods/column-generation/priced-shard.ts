// A shard under given prices: its offers' priced margins, and what a choice of them adds up to.
import type { BlockSearch } from './block-search';
import type { Shard } from './shard';

export interface Terms {
  /** Per linking row. */
  readonly prices: Float64Array;
  /** Per product: 0 forbids its offers. */
  readonly open: Uint8Array;
}

export class PricedShard {
  /** Per kind: the factors of its priced margin. */
  private readonly factors: Float64Array;

  constructor(
    private readonly shard: Shard,
    { prices, open }: Terms,
  ) {
    const { width, products, rows, termStarts, termRows, termFactors } = shard;
    const factors = (this.factors = new Float64Array(products.length * (width + 1)));
    for (let kind = 0; kind < products.length; kind++) {
      for (let term = termStarts[kind]; term < termStarts[kind + 1]; term++) {
        const weight = termRows[term] === 0 ? 1 : -prices[rows[termRows[term]]];
        for (let at = 0; at <= width; at++)
          factors[kind * (width + 1) + at] += weight * termFactors[term * (width + 1) + at];
      }
      if (!open[products[kind]]) factors[kind * (width + 1)] = -Infinity;
    }
  }

  /** Opens the block in the search, with its margins. */
  load(block: number, search: BlockSearch): void {
    const { factors, shard } = this;
    const { width, kinds, values } = shard;
    search.open(shard, block);
    const { margins, size } = search;
    const first = shard.itemStarts[block];
    for (let item = 0, value = first * width; item < size; item++) {
      const at = kinds[first + item] * (width + 1);
      let margin = factors[at];
      for (let column = 1; column <= width; column++)
        margin += factors[at + column] * values[value++];
      margins[item] = margin;
    }
  }
}

/** Adds up items by kind, and works out their rows only at the end. */
export class KindTotals {
  penalties = 0;
  private readonly totals: Float64Array;

  constructor(private readonly shard: Shard) {
    this.totals = new Float64Array(shard.products.length * (shard.width + 1));
  }

  add(item: number, weight = 1): void {
    const { width, kinds, values } = this.shard;
    const at = kinds[item] * (width + 1);
    this.totals[at] += weight;
    for (let column = 0; column < width; column++)
      this.totals[at + column + 1] += weight * values[item * width + column];
  }

  /** By the shard's rows, so the goal less penalties comes first. */
  activities(scale = 1): Float64Array {
    const { width, rows, termStarts, termRows, termFactors } = this.shard;
    const sums = new Float64Array(rows.length);
    sums[0] = -this.penalties;
    for (let kind = 0; kind + 1 < termStarts.length; kind++) {
      for (let term = termStarts[kind]; term < termStarts[kind + 1]; term++) {
        for (let at = 0; at <= width; at++) {
          sums[termRows[term]] +=
            termFactors[term * (width + 1) + at] * this.totals[kind * (width + 1) + at];
        }
      }
    }
    return sums.map((sum) => sum * scale);
  }
}

/** Visits the item's coefficient in each of the shard's rows that it touches. */
export function forEachTerm(
  shard: Shard,
  item: number,
  visit: (place: number, value: number) => void,
): void {
  const { width, values, termStarts, termRows, termFactors } = shard;
  const kind = shard.kinds[item];
  for (let term = termStarts[kind]; term < termStarts[kind + 1]; term++) {
    let value = termFactors[term * (width + 1)];
    for (let column = 0; column < width; column++) {
      value += termFactors[term * (width + 1) + column + 1] * values[item * width + column];
    }
    visit(termRows[term], value);
  }
}

/** Puts those of a block's items in a range that the draft plan makes into `items`, and counts them. */
export function takenItems(
  { itemStarts, taken }: Shard,
  block: number,
  { first, size }: { first: number; size: number },
  items: Int32Array,
): number {
  let count = 0;
  for (let item = first; item < first + size; item++) {
    if (taken[itemStarts[block] + item]) items[count++] = item;
  }
  return count;
}
