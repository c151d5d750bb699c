// The parts of planning that the team shares.
import { OpenBlock, type Packing } from '../packing/open-block';
import { PackedBlock, type BlockCode } from '../packing/packed-block';
import { SparseSums } from '../prices/pool';
import { BestSets } from '../search/best-sets';
import { BranchAndCut } from '../search/branch-and-cut';

const branchAndCut = new BranchAndCut();

interface Programmes {
  readonly code: BlockCode;
  readonly programmes: readonly { readonly head: number; readonly gains: Float64Array }[];
  readonly mostNodes: number;
}

/** Looks for a choice of each programme's moves that beats making none. `work` is in ticks. */
export function solveProgrammes({ code, programmes, mostNodes }: Programmes) {
  const [block, sets] = [new PackedBlock(), new BestSets()];
  return (part: number) => {
    const { head, gains } = programmes[part];
    sets.clear(block.open(code, head).size, 1, 0);
    const ofNone = branchAndCut.valueOfNone(block, gains);
    branchAndCut.solve(
      block,
      gains,
      sets,
      mostNodes,
      ofNone + 1e-9 * Math.max(...gains.map(Math.abs)),
    );
    const chosen = sets.count > 0 ? [...sets.offersOf(0)] : [];
    return { chosen, gain: sets.count > 0 ? sets.value : 0, work: branchAndCut.cells / 4 };
  };
}

/** Adds up a plan's rows and goal, a shard at a time. */
export function tally({ packing, plan }: { packing: Packing; plan: Uint8Array }) {
  const block = new OpenBlock(packing);
  const { goal } = packing.coefficients;
  const sink = { added: new SparseSums(goal + 1), flip() {} };
  return (part: number) => {
    const shard = packing.shards[part];
    const { added } = sink;
    added.clear();
    for (let each = 0; each < shard.blocks.length; each++) {
      block.open(shard, each);
      block.readPlan(plan);
      for (let item = 0; item < block.search.block.size; item++)
        if (block.isPlanned[item]) block.change(item, 1, sink);
      added.add(goal, -block.penalty);
    }
    const changedRows = added.touched.slice(0, added.count);
    return { changedRows, changes: Float64Array.from(changedRows, (row) => added.sums[row]) };
  };
}

interface Fixing {
  readonly packing: Packing;
  readonly factors: Float64Array;
  readonly plan: Uint8Array;
  /** How much a plan may lose against the prices' bound, and still matter. */
  readonly slack: number;
  /** Of one shard's offers. */
  readonly most: number;
  readonly mostNodes: number;
}

/**
 * Fixing by reduced cost: lists the offers, and their blocks, that a plan within the slack could decide
 * otherwise than this one does. Null if they are too many.
 */
export function listUnfixed({ packing, factors, plan, slack, most, mostNodes }: Fixing) {
  const block = new OpenBlock(packing);
  const { search } = block;
  const { sets } = search;
  return (part: number) => {
    const shard = packing.shards[part];
    const [offers, blocks]: number[][] = [[], []];
    for (let each = 0; each < shard.blocks.length && offers.length <= most; each++) {
      block.open(shard, each);
      block.price(factors, slack);
      search.listCandidates(0);
      const marks = new Uint8Array(search.block.size);
      search.markChangeable(search.solve(1, 0, mostNodes) - slack, marks);
      const best = sets.count > 0 ? sets.offersOf(sets.best) : new Int32Array();
      const before = offers.length;
      for (let item = 0; item < search.block.offerCount; item++) {
        const offer = shard.offers[block.first + item];
        if (marks[item] || plan[offer] !== +best.includes(item)) offers.push(offer);
      }
      if (offers.length > before) blocks.push(shard.blocks[each]);
    }
    return offers.length > most ? null : { offers, blocks };
  };
}
