// Finds the prices of the linking rows that give one set of open products its lowest bound.
import { USUAL_NODE_LIMIT } from './member-search';
import type { Context } from './context';
import type { Mixture } from './passes';
import { PriceMaster, type MasterSolution } from './price-master';

export interface Pricing {
  readonly open: Uint8Array;
  readonly prices: Float64Array;
  /** Per row: how far its price may still be off. */
  readonly radii: Float64Array;
  /** The part of the blocks that was priced. Only with all of them is `bound` more than an estimate. */
  readonly share: number;
  readonly bound: number;
  /** The part of the bound that comes from searches cut short. */
  readonly looseness: number;
  readonly nodeLimit: number;
  /** Null if the pricing ended at its first pass. */
  readonly mixture: Mixture | null;
  readonly converged: boolean;
  /** The products of a block that has no allowed set. */
  readonly deadlock?: readonly number[];
}

export interface PricingGoal {
  readonly share: number;
  /** As a share of the bound. */
  readonly accuracy: number;
  /** A bound below this needs no more work. */
  readonly hopeless: number;
  readonly mostPasses?: number;
  /** Hears each bound that holds for all the blocks. */
  readonly onBound?: (bound: number) => void;
}

export type PricingStart = Pick<Pricing, 'open' | 'prices' | 'radii' | 'nodeLimit'>;

const MOST_PASSES = 200;
const FIRST_SAMPLE = 2000;
const SAMPLE_GROWTH = 8;
const LEAST_SAMPLE_PER_SHARD = 25;
/** Prices are tried part of the way from the best so far to the master's, which stops zigzagging. */
const STEP = Number(process.env.STEP ?? 0.6);
const LEAST_RADIUS = 1e-7;
const TRACE = process.env.TRACE;

export function coldStart({ ledger }: Context, open: Uint8Array): PricingStart {
  const prices = new Float64Array(ledger.count);
  return { open, prices, radii: ledger.priceScales.map((scale) => scale / 4), nodeLimit: USUAL_NODE_LIMIT };
}

/** Rising parts of the blocks on which to price before all of them. */
export function sampleShares({ formulation, team }: Context): number[] {
  const { count } = formulation.blocks;
  const shares = [];
  const least = Math.max(FIRST_SAMPLE, LEAST_SAMPLE_PER_SHARD * team.shards.length);
  for (let share = 1 / SAMPLE_GROWTH; share * count >= least; share /= SAMPLE_GROWTH) shares.unshift(share);
  return shares;
}

/** A start for more blocks than `pricing` had, whose prices are off by the sample's chance. */
export function widened({ ledger, formulation, narrow, team }: Context, pricing: Pricing): PricingStart {
  const sampled = pricing.share * formulation.blocks.count;
  const radii = pricing.prices.map((price, row) => {
    const error = 2 / Math.sqrt(narrow[row] ? sampled / team.shards.length : sampled);
    return Math.max(error * (price + 0.1 * ledger.priceScales[row]), pricing.converged ? 0 : pricing.radii[row]);
  });
  return { ...pricing, radii };
}

export function price(context: Context, start: PricingStart, goal: PricingGoal): Pricing {
  const { ledger, team } = context;
  const { open, nodeLimit } = start;
  const { share, mostPasses = MOST_PASSES } = goal;
  const limits = ledger.limitsAt(open);
  const openingGain = ledger.openingGain(open);
  const radii = start.radii.slice();
  let lowest = { prices: start.prices, bound: Infinity, looseness: 0 };

  const evaluate = (proposed: Float64Array) => {
    const prices = ledger.capAtPenalties(proposed);
    const responses = team.run('respond', { prices, open, share, nodeLimit });
    const answers = responses.map(({ activities }) => activities);
    const totals = ledger.total(answers);
    const slacks = limits.map((limit, row) => limit - totals.activities[row]);
    const priced = (amounts: Float64Array) => amounts.reduce((sum, amount, row) => sum + amount * prices[row], openingGain);
    const bound = responses.reduce((sum, response) => sum + response.bound, priced(limits));
    const value = totals.goal + priced(slacks);
    if (bound < lowest.bound) lowest = { prices, bound, looseness: Math.max(bound - value, 0) };
    if (share === 1) goal.onBound?.(bound);
    return { prices, answers, slacks, value, deadlock: responses.find(({ deadlock }) => deadlock)?.deadlock };
  };

  // A closed product's rows keep their prices for later, but have none now.
  const isIdle = (row: number) => !ledger.isLive(row, open) && limits[row] >= 0;
  let centre = evaluate(start.prices.map((each, row) => (isIdle(row) ? 0 : each)));
  const result = (mixture: Mixture | null, converged: boolean): Pricing => ({ ...lowest, open, radii, share, nodeLimit, mixture, converged, deadlock: centre.deadlock });
  if (lowest.bound < goal.hopeless || centre.deadlock) return result(null, false);
  if (ledger.count === 0) return result({ prices: [centre.prices], parts: team.shards.map(() => [{ pass: 0, weight: 1 }]) }, true);

  const master = new PriceMaster(context, limits, centre.prices, centre.answers);
  try {
    for (let pass = 1; ; pass++) {
      const low = centre.prices.map((each, row) => Math.max(0, each - radii[row]));
      const high = centre.prices.map((each, row) => each + radii[row]);
      const t0 = performance.now();
      const solution = master.solve(low, high);
      const t1 = performance.now();
      if (!solution) return result(master.mixture(), false);
      const tolerance = Math.max(goal.accuracy * Math.abs(centre.value), 1e-6 * ledger.typicalGain);
      const promised = centre.value - openingGain - solution.value;
      const converged = promised + tradeAtEdges(context, solution, low) <= tolerance;
      if (converged || pass >= mostPasses || lowest.bound < goal.hopeless) return result(master.mixture(), converged);

      const step = promised <= tolerance ? 1 : STEP;
      const trial = evaluate(centre.prices.map((each, row) => each + step * (solution.prices[row] - each)));
      if (TRACE === '2') console.log(`  pass ${pass} share ${share.toFixed(3)} centre ${centre.value.toFixed(2)} trial ${(trial.value - centre.value).toFixed(2)} promised ${promised.toFixed(2)} trade ${tradeAtEdges(context, solution, low).toFixed(2)} tol ${tolerance.toFixed(2)} lp ${(t1 - t0).toFixed(0)} ms pass ${(performance.now() - t1).toFixed(0)} ms`);
      const isBetter = trial.value <= centre.value;
      for (let row = 0; row < ledger.count; row++) {
        const isAtEdge = solution.bought[row] > 0 || (solution.sold[row] > 0 && low[row] > 0);
        const goesOn = trial.slacks[row] * (solution.prices[row] - centre.prices[row]) < 0;
        const growth = isAtEdge && promised <= tolerance ? 4 : isAtEdge && goesOn && isBetter ? 2 : isBetter ? 1 : Number(process.env.SHRINK ?? 0.6);
        radii[row] = Math.max(radii[row] * growth, LEAST_RADIUS * ledger.priceScales[row]);
      }
      if (isBetter) centre = trial;
      master.add(trial.prices, trial.answers);
    }
  } finally {
    master.dispose();
  }
}

/** About how much of the mixture's value is not real, as it comes from buying and selling rows. */
function tradeAtEdges({ ledger }: Context, { bought, sold }: MasterSolution, low: Float64Array): number {
  return ledger.priceScales.reduce((sum, scale, row) => sum + bought[row] * (scale + low[row]) + sold[row] * low[row], 0);
}
