// What the greedy construction and its repair share: a block's offers weighed against the room that
// the plan leaves in each linking row.
import { OpenBlock, type ChangeSink, type Packing } from '../packing/open-block';
import { SparseSums } from '../prices/pool';
import type { RowTotals } from '../assignment';
import { FLOOR } from '../tuning';

export class Weighing implements ChangeSink {
  readonly block: OpenBlock;
  /** Per row: what a unit of it is taken to be worth, and what a unit over its limit costs beyond that. */
  readonly prices: Float64Array;
  readonly weights: Float64Array;
  /** Per row: its slack, without the open block while that is weighed. */
  readonly rooms: Float64Array;
  /** What the change under review adds to each row, and its flips. */
  readonly added: SparseSums;
  readonly flips: number[] = [];
  /** In ticks. */
  work = 0;

  constructor(
    private readonly packing: Packing,
    private readonly totals: RowTotals,
    private readonly open: Uint8Array,
    private readonly offers: Uint8Array,
  ) {
    const { count, width } = packing.rows;
    [this.prices, this.weights] = [0, 1].map(() => new Float64Array(width));
    this.rooms = totals.limits.map((_, row) => (row < count ? totals.slack(row) : Infinity));
    this.added = new SparseSums(width + 1);
    this.block = new OpenBlock(packing);
  }

  flip(offer: number): void {
    this.flips.push(offer);
  }

  /** Gives each item of the open block its margin, as if it were the block's only one. */
  weighItems(heedsWeights: boolean): void {
    const { prices, rooms, open } = this;
    const { reader, shard, first, search } = this.block;
    const { goal, products } = this.packing.coefficients;
    const { rows, values } = reader;
    const { margins, spreads } = search;
    let work = 30;
    for (let item = 0; item < search.block.size; item++) {
      const product = products[shard.classes[first + item]];
      const count = product >= 0 && open[product] === 0 ? -1 : reader.read(shard, first + item);
      let margin = count < 0 ? -Infinity : 0;
      for (let at = 0; at < count; at++) {
        const row = rows[at];
        const value = values[at];
        if (row === goal) margin += value;
        else if (heedsWeights && (value > rooms[row] || rooms[row] < 0))
          margin -= prices[row] * value + this.strain(row, value);
        else margin -= prices[row] * value;
      }
      margins[item] = margin;
      spreads[item] = 0;
      work += 4 + count;
    }
    this.work += work;
  }

  /** Finds a good set at the margins, and makes it the change under review. False if there is none. */
  choose(): boolean {
    const { block } = this;
    const { sets } = block.search;
    block.search.listCandidates(this.work & 0xffff);
    block.search.solveRoughly();
    if (sets.count > 0) block.describe(sets.offers, 0, sets.sizes[0], this);
    return sets.count > 0;
  }

  /** How much more a row's excess weighs with this amount added. Being over at all has a fixed charge. */
  strain(row: number, amount: number): number {
    const room = this.rooms[row];
    const weight = this.weights[row];
    if (weight === Infinity) return amount > 0 ? Infinity : 0;
    const charge = FLOOR.fixedCharge * this.packing.rows.typical[row];
    return weight * ((amount > room ? charge + amount - room : 0) - (room < 0 ? charge - room : 0));
  }

  /** Makes the change under review. Its rows stay listed in `added` until it is discarded. */
  accept(): void {
    const { added, totals, rooms, flips } = this;
    for (let at = 0; at < added.count; at++)
      totals.add(added.touched[at], added.sums[added.touched[at]]);
    for (let at = 0; at < added.count; at++) {
      const row = added.touched[at];
      if (row < this.packing.rows.count) rooms[row] = totals.slack(row);
    }
    for (let at = 0; at < flips.length; at++) this.offers[flips[at]] ^= 1;
  }

  discard(): void {
    this.added.clear();
    while (this.flips.length > 0) this.flips.pop();
  }
}
