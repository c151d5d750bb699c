// A shard is a run of packed blocks: the part of a pass that one thread takes at a time.
import { BlockRows } from '../../../formulation/block-rows';
import { classOf } from '../../../formulation/classes';
import type { Formulation } from '../../../formulation/formulation';
import { Random } from '../../../model/random';
import { sharedFloat64, sharedInt32, sharedUint8 } from '../../../model/shared-array';
import { Growing } from '../../../model/growing';
import { SHARDS } from '../tuning';
import { BlockPacker } from './block-packer';
import { MOST_ITEMS_IN_BITS, type BlockCode } from './packed-block';

export interface Shard extends BlockCode {
  /** Per block: its number in the formulation. */
  readonly blocks: Int32Array;
  /** Per block and one more. */
  readonly itemStarts: Int32Array;
  /** Per block: where its words start. */
  readonly heads: Int32Array;
  /** Per block: 1 once a depth-first search has not settled it. */
  readonly isHard: Uint8Array;
  /** Per item: its offer in the instance, which is 0 for a flag, and its class in the linking rows. */
  readonly offers: Int32Array;
  readonly classes: Int32Array;
  /** Per item: its cell of each of the formulation's columns. They are copied, as a pass reads them in order. */
  readonly cells: Float64Array;
  /** The blocks' soft rows cannot cost more. */
  readonly mostPenalties: number;
}

/** Shuffles the blocks, so that any shard is a fair sample, and cuts them into shards. */
export function dealBlocks(
  { blocks: { count }, instance }: Formulation,
  seed: number,
): Int32Array[] {
  const length = Math.ceil(count / SHARDS.mostRuns);
  const runs = new Int32Array(Math.ceil(count / length)).map((_, run) => run);
  const random = new Random(seed);
  const order = sharedInt32(count);
  for (let at = 0, placed = 0; at < runs.length; at++) {
    const other = random.integer(at, runs.length - 1);
    const run = runs[other];
    runs[other] = runs[at];
    for (let block = run * length; block < Math.min((run + 1) * length, count); block++)
      order[placed++] = block;
  }
  const wanted = Math.ceil(instance.eligible.length / SHARDS.offers);
  const shards = Math.min(Math.max(wanted, SHARDS.fewest), SHARDS.most, count);
  const startOf = (shard: number) => Math.floor((shard * count) / shards);
  return Array.from({ length: shards }, (_, shard) =>
    order.subarray(startOf(shard), startOf(shard + 1)),
  );
}

export class ShardPacker {
  private readonly blockRows: BlockRows;
  private readonly packer = new BlockPacker();
  private readonly offers = new Growing<Int32Array>(Int32Array);
  private readonly classes = new Growing<Int32Array>(Int32Array);
  private readonly cells = new Growing<Float64Array>(Float64Array);

  constructor(private readonly formulation: Formulation) {
    this.blockRows = new BlockRows(formulation);
  }

  pack(blocks: Int32Array): Shard {
    const { packer, offers, classes, cells } = this;
    const [itemStarts, heads] = [sharedInt32(blocks.length + 1), sharedInt32(blocks.length)];
    packer.clear();
    offers.length = classes.length = cells.length = 0;
    for (let at = 0; at < blocks.length; at++) {
      heads[at] = this.addBlock(blocks[at]);
      itemStarts[at + 1] = offers.length;
    }
    return {
      blocks,
      itemStarts,
      heads,
      isHard: sharedUint8(blocks.length),
      words: packer.words.copy(sharedInt32),
      numbers: packer.numbers.copy(sharedFloat64),
      offers: offers.copy(sharedInt32),
      classes: classes.copy(sharedInt32),
      cells: cells.copy(sharedFloat64),
      mostPenalties: packer.mostPenalties,
    };
  }

  private addBlock(number: number): number {
    const block = this.blockRows.withConflictBits(number, MOST_ITEMS_IN_BITS);
    const first = this.offers.extend(block.size);
    this.classes.extend(block.size);
    const { columns } = this.formulation;
    let cell = this.cells.extend(block.size * columns.length);
    const offers = this.offers.items;
    const classes = this.classes.items;
    const cells = this.cells.items;
    for (let member = 0, item = 0; member < block.clientCount; member++) {
      const client = block.clients[member];
      for (const end = block.clientStarts[member + 1]; item < end; item++) {
        offers[first + item] = block.offers[item];
        classes[first + item] = classOf(
          this.formulation.classes,
          block.offers[item],
          client,
          block.products[item],
        );
        for (let at = 0; at < columns.length; at++)
          cells[cell++] =
            columns[at].numbers[columns[at].of === 'client' ? client : block.offers[item]] || 0;
      }
    }
    for (let item = block.offerCount; item < block.size; item++)
      classes[first + item] = block.flagClasses[item - block.offerCount];
    return this.packer.add(block);
  }
}
