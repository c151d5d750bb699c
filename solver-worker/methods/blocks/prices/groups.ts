// A group is the blocks that share a value of some attribute, such as a branch or a company, with
// the hard rows that hold nothing but its offers. Prices cannot see that whole offers do not fill
// such rows exactly, and a group is small enough to be solved as one.
import type { Formulation } from '../../../formulation/formulation';
import { BLANK, type Attribute } from '../../../model/attribute';
import { categoriesOf } from '../../../model/categories';
import { limitScope } from '../../../model/scope';
import { sharedInt32 } from '../../../model/shared-array';
import type { LinkingLimits } from '../linking-limits';
import type { Packing } from '../packing/open-block';
import { GROUPS } from '../tuning';

export interface Groups {
  /** Per group and one more, and then each block's shard and its place there. */
  readonly starts: Int32Array;
  readonly shards: Int32Array;
  readonly blocks: Int32Array;
  /** Per group: its own rows. */
  readonly rows: readonly (readonly number[])[];
  /** Per row: whether it is some group's own. */
  readonly isOwn: Uint8Array;
  /** Per part of a pass and one more: its first group. */
  readonly partStarts: Int32Array;
}

interface PackedCampaign {
  readonly formulation: Formulation;
  readonly packing: Packing;
  readonly limits: LinkingLimits;
}

const [UNSEEN, MIXED] = [-1, -2];

/** By the attribute whose rows leave the most unused in a plan. Null if none would gain enough. */
export function findGroups(
  context: PackedCampaign,
  lossOf: (row: number) => number,
  least: number,
): Groups | null {
  const { formulation, limits } = context;
  const { instance, rules, rows } = formulation;
  const losses = new Map<Attribute, number>();
  rows.forEach(({ rule: number }, row) => {
    const rule = rules[number];
    if (rule.kind !== 'limit' || limits.shortfalls[row] >= 0 || limits.totals[row] >= 0) return;
    for (const attribute of limitScope(instance, rule).grouping.attributes)
      if (attribute.of === 'client')
        losses.set(attribute, (losses.get(attribute) ?? 0) + lossOf(row));
  });
  const [attribute, loss] = [...losses].sort(([, one], [, other]) => other - one)[0] ?? [null, 0];
  return attribute && loss > least ? groupsBy(context, attribute) : null;
}

function groupsBy(
  { formulation, packing, limits }: PackedCampaign,
  attribute: Attribute,
): Groups | null {
  const { starts: firsts, clients } = formulation.blocks;
  const { codes, starts: cells } = categoriesOf(attribute);
  const { starts: terms, termRows, goal } = packing.coefficients;
  const count = cells.length;
  const groupOf = (block: number) => {
    const code = codes[firsts && clients ? clients[firsts[block]] : block];
    return code === BLANK ? count - 1 : code;
  };
  const join = (owners: Int32Array, at: number, group: number) =>
    (owners[at] = owners[at] === UNSEEN || owners[at] === group ? group : MIXED);

  const starts = sharedInt32(count + 1);
  const ownersOfClasses = new Int32Array(terms.length - 1).fill(UNSEEN);
  for (const { blocks, itemStarts, classes } of packing.shards) {
    for (let block = 0; block < blocks.length; block++) {
      const group = groupOf(blocks[block]);
      starts[group]++;
      for (let item = itemStarts[block]; item < itemStarts[block + 1]; item++)
        join(ownersOfClasses, classes[item], group);
    }
  }
  const owners = new Int32Array(goal + 1).fill(UNSEEN);
  ownersOfClasses.forEach((group, own) => {
    for (let term = terms[own]; group !== UNSEEN && term < terms[own + 1]; term++)
      join(owners, termRows[term], group);
  });
  const rows = Array.from({ length: count }, (): number[] => []);
  const isOwn = new Uint8Array(goal);
  for (let row = 0; row < limits.count; row++) {
    if (owners[row] < 0 || limits.shortfalls[row] >= 0 || limits.totals[row] >= 0) continue;
    rows[owners[row]].push(row);
    isOwn[row] = 1;
  }
  if (!isOwn.includes(1)) return null;

  for (let group = 0; group < count; group++) starts[group + 1] += starts[group];
  const [shards, blocks] = [0, 1].map(() => sharedInt32(starts[count]));
  packing.shards.forEach((shard, number) =>
    shard.blocks.forEach((block, place) => {
      const at = --starts[groupOf(block)];
      shards[at] = number;
      blocks[at] = place;
    }),
  );
  const parts = Math.min(count, GROUPS.parts);
  const partStarts = Int32Array.from({ length: parts + 1 }, (_, part) =>
    Math.floor((part * count) / parts),
  );
  return { starts, shards, blocks, rows, isOwn, partStarts };
}
