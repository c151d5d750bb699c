// A pricing pass: each block finds its best set at the prices, and the sets that come close.
import { OpenBlock, type Packing } from '../packing/open-block';
import { POOL } from '../tuning';
import { bestColumn, type PoolPart } from './pool';
import { PoolWriter, type PoolTerms } from './pool-writer';

export interface BlockPass extends PoolTerms {
  readonly packing: Packing;
  /** By class: those of `marginFactors` and of `spreadsWithin`. */
  readonly factors: Float64Array;
  readonly spreads: Float64Array;
  /** Of a hard block's branch and cut. */
  readonly mostNodes: number;
  /** Leaves the base plan's sets out of the pool, where they are of no use as a start. */
  readonly dropsBase: boolean;
  /** Varies the order of tied offers. */
  readonly turn: number;
}

export interface PassPart extends PoolPart {
  /** On its units' priced margins together. `-Infinity` if one has no allowed set at all. */
  readonly bound: number;
  /** The part of that bound that comes from searches cut short. */
  readonly looseness: number;
  /** The products of a block that has no allowed set at all. */
  readonly deadlock?: number[];
  /** In nodes. */
  readonly work: number;
}

export function priceBlocks(pass: BlockPass) {
  const { packing, base } = pass;
  const open = new OpenBlock(packing);
  const writer = new PoolWriter(pass, packing.rows.typical);
  const { search } = open;
  const { sets } = search;

  /** Of a hard block: its best set so far, which spares branch and cut much of its tree. */
  function bestKnown(block: number): Int32Array {
    const { previous } = pass;
    const { offers } = open.shard;
    const unit = writer.previousUnit(block);
    let flips: Int32Array = new Int32Array();
    if (previous && unit >= 0) {
      const column = bestColumn(previous, unit, pass.prices);
      flips = previous.flips.subarray(previous.flipStarts[column], previous.flipStarts[column + 1]);
    }
    const items: number[] = [];
    for (let item = 0; item < search.block.offerCount; item++) {
      const offer = offers[open.first + item];
      if (base[offer] !== +flips.includes(offer)) items.push(item);
    }
    return Int32Array.from(items);
  }

  function writeUnit(block: number): void {
    open.readPlan(base);
    const isNew = writer.previousUnit(block) < 0;
    if (isNew && pass.dropsBase && sets.count === 1)
      return open.describe(sets.offers, 0, sets.sizes[0], writer.committing);
    writer.startUnit(block, isNew && !pass.dropsBase && open.plannedValue > -Infinity);
    for (let place = 0; place < sets.count; place++) {
      open.describe(sets.offers, place * sets.stride, sets.sizes[place], writer);
      writer.endColumn();
    }
    writer.endUnit(block);
  }

  return (part: number): PassPart => {
    const shard = packing.shards[part];
    let [bound, looseness] = [0, 0];
    writer.startPart(part);
    search.work = 0;
    for (let block = 0; block < shard.blocks.length; block++) {
      open.open(shard, block);
      open.price(pass.factors, pass.spreads);
      const slack = search.listCandidates(Math.imul(block + pass.turn, 0x9e3779b1) >>> 12);
      const start = shard.isHard[block] === 1 ? bestKnown(block) : null;
      const own = search.solve(POOL.setsPerSearch, slack, pass.mostNodes, start);
      if (own === -Infinity) {
        const classes = shard.classes.subarray(open.first, open.first + search.block.offerCount);
        const deadlock = Array.from(classes, (each) => packing.coefficients.products[each]);
        return { ...writer.endPart(), bound: own, looseness, deadlock, work: search.work };
      }
      bound += own;
      shard.isHard[block] = +search.wasHard;
      if (sets.count > 0) looseness += own - sets.value;
      if (sets.count !== 1 || writer.previousUnit(block) >= 0 || !open.isBestIn(base))
        writeUnit(block);
    }
    return { ...writer.endPart(), bound, looseness, work: search.work };
  };
}
