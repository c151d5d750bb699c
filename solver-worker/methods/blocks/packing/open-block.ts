// One block of a shard at a time: its margins, its search, and how its sets differ from a plan.
import type { RowFacts } from '../linking-limits';
import { BlockSearch } from '../search/block-search';
import { ItemReader, writeMargins, type Coefficients } from './coefficients';
import type { Shard } from './shard';

/** The blocks of a campaign, as every thread needs them. */
export interface Packing {
  readonly shards: readonly Shard[];
  readonly coefficients: Coefficients;
  readonly rows: RowFacts;
}

/** Whatever takes note of a change of plan. */
export interface ChangeSink {
  readonly added: { add(row: number, amount: number): void };
  flip(offer: number): void;
}

/** Each thread has one, as its scratch arrays grow to the largest block. */
const threadSearch = new BlockSearch();

export class OpenBlock {
  readonly search = threadSearch;
  readonly reader: ItemReader;
  shard: Shard;
  /** Its first item in the shard. */
  first = 0;
  /** The set that `readPlan` read: its offers, per item whether it holds it, and its soft rows' cost. */
  planned = new Int32Array(64);
  plannedCount = 0;
  isPlanned = new Uint8Array(64);
  private plannedPenalty = 0;
  private isInSet = new Uint8Array(64);

  constructor(private readonly packing: Packing) {
    this.reader = new ItemReader(packing.coefficients);
    this.shard = packing.shards[0];
  }

  open(shard: Shard, block: number): void {
    this.shard = shard;
    this.first = shard.itemStarts[block];
    const { size } = this.search.block.open(shard, shard.heads[block]);
    this.search.prepare();
    if (size < this.planned.length) return;
    this.planned = new Int32Array(2 * size);
    [this.isPlanned, this.isInSet] = [0, 1].map(() => new Uint8Array(2 * size));
  }

  /** `factors` are those of `marginFactors`, and `spreads` are by class or one for all. */
  price(factors: Float64Array, spreads: Float64Array | number): void {
    const { search, shard, first } = this;
    const { size } = search.block;
    writeMargins(this.packing.coefficients, factors, shard, first, size, search.margins);
    for (let item = 0; item < size; item++)
      search.spreads[item] =
        typeof spreads === 'number' ? spreads : spreads[shard.classes[first + item]];
  }

  /** Whether the search's best set is just what the plan gives this block. */
  isBestIn(plan: Uint8Array): boolean {
    const { first, search } = this;
    const { offers } = this.shard;
    const { sets } = search;
    let count = 0;
    for (let item = 0; item < search.block.offerCount; item++) count += plan[offers[first + item]];
    if (count !== sets.sizes[sets.best]) return false;
    for (let at = 0; at < count; at++)
      if (plan[offers[first + sets.offers[sets.best * sets.stride + at]]] === 0) return false;
    return true;
  }

  /** Reads the block's set in a plan. */
  readPlan(plan: Uint8Array): void {
    const { first, planned, isPlanned } = this;
    const { block, margins, choice } = this.search;
    const { offers } = this.shard;
    let count = 0;
    for (let item = 0; item < block.offerCount; item++) {
      planned[count] = item;
      count += isPlanned[item] = plan[offers[first + item]];
    }
    this.plannedCount = count;
    this.plannedPenalty = 0;
    if (!block.isGeneral) return;
    choice.open(block);
    for (let at = 0; at < count; at++) choice.take(planned[at], margins);
    for (let flag = block.offerCount; flag < block.size; flag++)
      isPlanned[flag] = +(choice.raised[flag] > 0);
    this.plannedPenalty = choice.softPenalty();
  }

  /** Of the set that was read: its margins less its penalties; `-Infinity` if it is not allowed. */
  get plannedValue(): number {
    const { block, margins, choice } = this.search;
    return choice.evaluate(block, this.planned, this.plannedCount, margins);
  }

  /** The same for a plan without offers. */
  readEmptyPlan(): void {
    const { block, choice } = this.search;
    for (let item = 0; item < block.size; item++) this.isPlanned[item] = 0;
    this.plannedCount = this.plannedPenalty = 0;
    if (block.shortfallCount === 0) return;
    choice.open(block);
    this.plannedPenalty = choice.softPenalty();
  }

  /** What the soft rows cost under the set that was read. */
  get penalty(): number {
    return this.plannedPenalty;
  }

  /** Tells the sink how the set of `offers[from..from + count]` differs from the one that was read. */
  describe(offers: Int32Array, from: number, count: number, sink: ChangeSink): void {
    const { isInSet, isPlanned, planned } = this;
    const { block, choice, margins } = this.search;
    for (let at = from; at < from + count; at++) {
      isInSet[offers[at]] = 1;
      if (isPlanned[offers[at]] === 0) this.change(offers[at], 1, sink);
    }
    for (let at = 0; at < this.plannedCount; at++)
      if (isInSet[planned[at]] === 0) this.change(planned[at], -1, sink);
    for (let at = from; at < from + count; at++) isInSet[offers[at]] = 0;
    if (!block.isGeneral) return;

    choice.open(block);
    for (let at = from; at < from + count; at++) choice.take(offers[at], margins);
    for (let flag = block.offerCount; flag < block.size; flag++) {
      const sign = +(choice.raised[flag] > 0) - isPlanned[flag];
      if (sign !== 0) this.change(flag, sign, sink);
    }
    if (block.shortfallCount > 0)
      sink.added.add(this.packing.coefficients.goal, this.plannedPenalty - choice.softPenalty());
  }

  /** Tells the sink what an item adds, times `sign`. */
  change(item: number, sign: number, sink: ChangeSink): void {
    const { reader } = this;
    const { added } = sink;
    for (let at = reader.read(this.shard, this.first + item) - 1; at >= 0; at--)
      added.add(reader.rows[at], sign * reader.values[at]);
    if (item < this.search.block.offerCount) sink.flip(this.shard.offers[this.first + item]);
  }
}
