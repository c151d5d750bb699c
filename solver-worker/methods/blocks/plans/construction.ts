// Fills an empty plan greedily, a block at a time. It never overdraws a capacity, and it paces every
// limit as online allocation does (Balseiro, Lu and Mirrokni, 2020): a row that runs ahead of the
// share of the blocks seen so far gets dearer.
import { RowTotals } from '../assignment';
import type { Packing } from '../packing/open-block';
import { FLOOR } from '../tuning';
import { Weighing } from './weighing';

export interface ConstructionOrder {
  readonly packing: Packing;
  readonly open: Uint8Array;
  /** Per offer, all 0. It writes the plan there. */
  readonly offers: Uint8Array;
  /** Per row. Each lane fills every `lanes`th shard within its share of them. */
  readonly limits: Float64Array;
  readonly lanes: number;
}

export interface Lane {
  /** Of all the blocks. */
  readonly share: number;
  readonly activities: Float64Array;
  readonly goal: number;
  /** Per row: its mean price while it was paced. */
  readonly prices: Float64Array;
  /** Per product: its offers' margins at the prices of their day. */
  readonly earnings: Float64Array;
  /** False if some block is left without an allowed set. */
  readonly isComplete: boolean;
  /** In ticks. */
  readonly work: number;
}

export const construct = (order: ConstructionOrder, throwIfStopped: () => void) => (lane: number) =>
  new Construction(order, lane).run(throwIfStopped);

class Construction {
  private readonly shards: Packing['shards'];
  private readonly blockCount: number;
  private readonly share: number;
  private readonly totals: RowTotals;
  private readonly weighing: Weighing;
  /** Per row: how many of its items have been seen, if it has so few that they are counted; or else -1. */
  private readonly seen: Float64Array;
  /** The share of the blocks that have been seen. */
  private progress = 0;
  /** Per row: what it aims to use in all, and by how much chance alone would make it stray. */
  private readonly aims: Float64Array;
  private readonly strays: Float64Array;
  /** Per row: the sum and the number of its prices while it was steady. */
  private readonly priceSums: Float64Array;
  private readonly priceCounts: Float64Array;
  private readonly earnings: Float64Array;

  constructor(
    private readonly order: ConstructionOrder,
    lane: number,
  ) {
    const { packing, open, offers, lanes } = order;
    const { rows } = packing;
    const blocksOf = (shards: Packing['shards']) =>
      shards.reduce((count, { blocks }) => count + blocks.length, 0);
    this.shards = packing.shards.filter((_, shard) => shard % lanes === lane);
    this.blockCount = blocksOf(this.shards);
    const share = (this.share = this.blockCount / blocksOf(packing.shards));
    const limits = order.limits.map((limit) => limit * share);
    this.totals = new RowTotals(rows, limits);
    this.weighing = new Weighing(packing, this.totals, open, offers);
    [this.priceSums, this.priceCounts] = [0, 1].map(() => new Float64Array(rows.width));
    this.seen = rows.itemCounts.map((count, row) =>
      count < FLOOR.fewItems && row < rows.count ? 0 : -1,
    );
    this.earnings = new Float64Array(open.length);
    this.strays = rows.typical.map((size, row) => {
      // A row with a limit of 0 weighs offers against each other, and so has about one of each block.
      const allowed = Math.abs(limits[row]) / size;
      return (
        size *
        Math.sqrt(
          Math.max(
            Math.min(rows.itemCounts[row] * share, allowed > 1e-6 ? allowed : this.blockCount),
            1,
          ),
        )
      );
    });
    this.aims = limits.map((limit, row) => {
      if (row >= rows.count || rows.shortfalls[row] >= 0) return limit;
      if (rows.onlyGrow[row] === 0 || limit < 0) return limit - FLOOR.margin * this.strays[row];
      this.weighing.weights[row] = Infinity;
      return limit;
    });
  }

  run(throwIfStopped: () => void): Lane {
    const { weighing, totals, blockCount, seen, priceSums, priceCounts } = this;
    const rows = [...seen.keys()].slice(0, this.order.packing.rows.count);
    const wideRows = rows.filter((row) => seen[row] < 0);
    const spacing = Math.max(Math.ceil(blockCount / FLOOR.paceUpdates), wideRows.length >> 3);
    let [done, isComplete] = [0, true];
    for (const shard of this.shards) {
      throwIfStopped();
      for (let block = 0; block < shard.blocks.length; block++) {
        if (done++ % spacing === 0) {
          this.progress = Math.min((done + spacing / 2) / blockCount, 1);
          for (const row of wideRows) this.reprice(row);
        }
        weighing.block.open(shard, block);
        if (wideRows.length < rows.length) this.repriceNarrowRows();
        isComplete = this.fillBlock() && isComplete;
      }
    }
    const prices = priceSums.map((sum, row) => sum / (priceCounts[row] || 1));
    const { activities, goal } = totals;
    return {
      share: this.share,
      activities,
      goal,
      prices,
      earnings: this.earnings,
      isComplete,
      work: weighing.work,
    };
  }

  /** A row of few items is paced by those, as the blocks do not bring them evenly. */
  private repriceNarrowRows(): void {
    const { shard, first, search } = this.weighing.block;
    const { starts, termRows } = this.order.packing.coefficients;
    const { seen } = this;
    const { added } = this.weighing;
    for (let item = first; item < first + search.block.size; item++) {
      const own = shard.classes[item];
      for (let term = starts[own], latest = -1; term < starts[own + 1]; latest = termRows[term++]) {
        const row = termRows[term];
        if (row !== latest && row < seen.length && seen[row] >= 0) added.add(row, 1);
      }
    }
    for (let at = 0; at < added.count; at++) {
      seen[added.touched[at]] += added.sums[added.touched[at]];
      this.reprice(added.touched[at]);
    }
    added.clear();
  }

  /** A lead counts for more as the blocks run out. */
  private reprice(row: number): void {
    const { totals } = this;
    const { prices } = this.weighing;
    const { rows } = this.order.packing;
    const progress =
      this.seen[row] < 0
        ? this.progress
        : Math.min(this.seen[row] / (this.share * rows.itemCounts[row]), 1);
    const lead =
      (totals.limits[row] - totals.slack(row) - progress * this.aims[row]) /
      (this.strays[row] * Math.sqrt(FLOOR.horizon - progress));
    const price =
      lead > 0
        ? Math.min(
            rows.priceScales[row] * (Math.exp(Math.min(lead, FLOOR.longestLead)) - 1),
            rows.penalties[row],
          )
        : 0;
    if (rows.totals[row] >= 0)
      prices[rows.totals[row]] += rows.totalFactors[row] * (price - prices[row]);
    prices[row] = price;
    if (progress < FLOOR.steadySpan[0] || progress > FLOOR.steadySpan[1]) return;
    this.priceSums[row] += price;
    this.priceCounts[row]++;
  }

  private fillBlock(): boolean {
    const { weighing } = this;
    const { block, added } = weighing;
    const { sets, margins } = block.search;
    weighing.weighItems(true);
    block.readEmptyPlan();
    this.totals.goal -= block.penalty;
    for (;;) {
      if (!weighing.choose()) {
        // The block's own rules come first, and the repair must then make room.
        weighing.weighItems(false);
        if (!weighing.choose()) return false;
        break;
      }
      const overdrawn = this.overdrawnRow();
      if (overdrawn < 0) break;
      margins[this.weakestOfferIn(overdrawn)] = -Infinity;
      weighing.discard();
    }
    const { products } = this.order.packing.coefficients;
    for (let at = 0; at < sets.sizes[0]; at++)
      this.earnings[products[block.shard.classes[block.first + sets.offers[at]]]] +=
        margins[sets.offers[at]];
    weighing.accept();
    for (let at = 0; at < added.count; at++)
      if (added.touched[at] < this.order.packing.rows.count && this.seen[added.touched[at]] < 0)
        this.reprice(added.touched[at]);
    weighing.discard();
    return true;
  }

  /** A capacity that the chosen offers each fit, but not together; or -1. */
  private overdrawnRow(): number {
    const { added, weights, rooms } = this.weighing;
    for (let at = 0; at < added.count; at++) {
      const row = added.touched[at];
      if (
        row < weights.length &&
        weights[row] === Infinity &&
        added.sums[row] > Math.max(rooms[row], 0)
      )
        return row;
    }
    return -1;
  }

  /** The chosen offer of least margin in a row, or of all if only flags stand in it. */
  private weakestOfferIn(row: number): number {
    const { reader, shard, first, search } = this.weighing.block;
    const chosen = [...search.sets.offersOf(0)].sort(
      (one, other) => search.margins[one] - search.margins[other],
    );
    return (
      chosen.find((item) =>
        reader.rows.subarray(0, reader.read(shard, first + item)).includes(row),
      ) ?? chosen[0]
    );
  }
}
