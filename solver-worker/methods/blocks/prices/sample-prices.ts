// Prices ever larger samples of the blocks. That gets so close that all of them need only a pass or two.
import { Assignment } from '../assignment';
import type { BlockContext } from '../block-context';
import type { Packing } from '../packing/open-block';
import { SAMPLES } from '../tuning';
import { ColumnGeneration, type Start } from './column-generation';
import { overBlocks } from './passes';

/** Null if no sample says enough. `plan` is the floor, which tells how far off the prices are. */
export function startFromSamples(
  context: BlockContext,
  plan: Assignment,
  first: Start,
): Start | null {
  const { growth, leastBlocks } = SAMPLES;
  const shares: number[] = [];
  for (
    let share = 1 / growth;
    share * context.formulation.blocks.count >= leastBlocks;
    share /= growth
  )
    shares.unshift(share);
  return shares.reduce<Start | null>(
    (start, share) => priceSample(context, plan, share, start ?? first) ?? start,
    null,
  );
}

function priceSample(
  context: BlockContext,
  plan: Assignment,
  wanted: number,
  start: Start,
): Start | null {
  const { limits, formulation } = context;
  const { packing, share } = sampleOf(context, wanted);
  const { open, limits: whole } = plan;
  const isTight = plan.brokenRows > 0;
  const isFirst = start.value === undefined;
  const offersIn = (row: number) => share * limits.offersAtStake(row, whole[row]);
  const isSeen = (row: number) =>
    offersIn(row) >= SAMPLES.leastItems || row >= limits.count || limits.isAboutOpenings(row);
  const stakes = start.prices.map(
    (price, row) => Math.abs(price) * limits.typical[row] * offersIn(row),
  );
  const unseen = stakes.reduce((sum, stake, row) => sum + (isSeen(row) ? 0 : stake), 0);
  if (unseen > SAMPLES.mostUnseen * stakes.reduce((sum, stake) => sum + stake, 0)) return null;

  const easing = (row: number) =>
    isTight && limits.shortfalls[row] < 0
      ? SAMPLES.easing * limits.typical[row] * Math.sqrt(offersIn(row))
      : 0;
  const own = whole.map((limit, row) => (row < limits.count ? share * limit + easing(row) : 0));
  const base = new Assignment(limits, open, formulation.instance.eligible.length, own);
  const value =
    start.value ?? share * (plan.objective - limits.openingGain(open)) + limits.openingGain(open);
  const held = {
    ...start,
    value,
    radii: start.radii.map((radius, row) => (isSeen(row) ? radius : 0)),
  };
  const columns = new ColumnGeneration(
    context,
    base,
    held,
    overBlocks(context, base, true, () => 1, packing),
  );
  // A sample's bound is off by about one block's worth anyway.
  const tolerance = () =>
    Math.abs(columns.bound - limits.openingGain(open)) / (share * formulation.blocks.count);
  do {
    columns.runPass();
    if (columns.deadlock) return null;
    columns.runMaster(tolerance() / 2);
  } while (columns.unforeseen > tolerance() && columns.rounds < SAMPLES.mostRounds);
  if (columns.infeasibility > SAMPLES.mostInfeasibility * Math.abs(columns.bound)) return null;

  const { prices } = columns;
  const radii = prices.map((price, row) => {
    if (!isSeen(row)) return start.radii[row];
    const byChance = limits.radiusOf(row, price, SAMPLES.radius / Math.sqrt(offersIn(row) + 1));
    return Math.max(byChance, isFirst ? 0 : Math.abs(price - start.prices[row]) / 2);
  });
  return { prices, radii, value: Infinity };
}

/** The first blocks of the first shards, which are dealt at random. */
function sampleOf(
  { packing, formulation }: BlockContext,
  wanted: number,
): { packing: Packing; share: number } {
  const { length } = packing.shards;
  const count = Math.min(Math.max(Math.ceil(wanted * length), SAMPLES.leastShards), length);
  const shards = packing.shards.slice(0, count).map((shard) => ({
    ...shard,
    blocks: shard.blocks.subarray(0, Math.ceil((shard.blocks.length * wanted * length) / count)),
  }));
  const blocks = shards.reduce((total, shard) => total + shard.blocks.length, 0);
  return { packing: { ...packing, shards }, share: blocks / formulation.blocks.count };
}
