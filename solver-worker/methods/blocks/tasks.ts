// What the block pricer shares among the threads of its team.
import type { Formulation } from '../../formulation/formulation';
import type { Team } from '../branch-and-price/team';
import { relaxBlocks } from './cuts/block-relaxation';
import { profile } from './cuts/sample';
import { takeCensus } from './packing/census';
import { ShardPacker } from './packing/shard';
import { construct } from './plans/construction';
import { listUnfixed, solveProgrammes, tally } from './plans/plan-tasks';
import { priceBlocks } from './prices/block-pass';
import { priceGroups } from './prices/group-pass';

interface PackingOrder {
  readonly formulation: Formulation;
  /** Per shard. */
  readonly blocks: readonly Int32Array[];
  /** Then the first part takes the census, so that no thread waits for it. */
  readonly withCensus: boolean;
}

function pack({ formulation, blocks, withCensus }: PackingOrder) {
  let packer: ShardPacker | undefined;
  return (part: number) => {
    if (withCensus && part === 0) return takeCensus(formulation);
    packer ??= new ShardPacker(formulation);
    return packer.pack(blocks[part - +withCensus]);
  };
}

export const BLOCK_TASKS = {
  pack,
  construct,
  priceBlocks,
  priceGroups,
  tally,
  solveProgrammes,
  listUnfixed,
  profile,
  relaxBlocks,
};

export type BlockTeam = Team<typeof BLOCK_TASKS>;
