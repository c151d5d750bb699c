// Finds the prices of the linking rows that give one set of open products its lowest bound.
import type { Context } from './context';
import { USUAL_NODE_LIMIT } from './member-search';
import type { Mixture } from './passes';
import { descend } from './trust-region';

/** Where a descent begins. */
export interface Start {
  readonly prices: Float64Array;
  /** Per row: how far its price may be off. */
  readonly radii: Float64Array;
}

export interface Pricing extends Start {
  readonly open: Uint8Array;
  /** The part of the blocks that was priced. Only with all of them is `bound` more than an estimate. */
  readonly share: number;
  readonly bound: number;
  /** The part of the bound that comes from searches cut short. */
  readonly looseness: number;
  readonly nodeLimit: number;
  readonly mixture: Mixture;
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
  readonly nodeLimit?: number;
  /** Hears each bound that holds for all the blocks. */
  readonly onBound?: (bound: number) => void;
}

const MOST_PASSES = 200;
const MOST_SAMPLE_PASSES = 40;
const FIRST_SAMPLE = 2000;
const SAMPLE_GROWTH = 8;
const LEAST_SAMPLE_PER_SHARD = 100;

export function coldStart({ ledger }: Context): Start {
  return {
    prices: new Float64Array(ledger.count),
    radii: ledger.priceScales.map((scale) => scale / 4),
  };
}

/** A start at prices that may be off by this share of themselves. */
export function startNear(
  { ledger }: Context,
  prices: Float64Array,
  error: (row: number) => number,
): Start {
  return {
    prices,
    radii: prices.map((each, row) => error(row) * (each + 0.1 * ledger.priceScales[row])),
  };
}

/** Prices ever larger samples, which gets so close that all the blocks need only a few passes. */
export function startFromSamples(
  context: Context,
  open: Uint8Array,
  first: Start,
  hopeless: number,
): { start: Start; pricing?: Pricing } {
  const { formulation, team, narrow } = context;
  const least = Math.max(FIRST_SAMPLE, LEAST_SAMPLE_PER_SHARD * team.shards.length);
  const sizes = [];
  for (let size = formulation.blocks.count / SAMPLE_GROWTH; size >= least; size /= SAMPLE_GROWTH)
    sizes.unshift(size);
  let result: { start: Start; pricing?: Pricing } = { start: first };
  for (const size of sizes) {
    const pricing = price(context, open, result.start, {
      share: size / formulation.blocks.count,
      accuracy: 2 / size,
      hopeless,
    });
    const error = (row: number) => 2 / Math.sqrt(narrow[row] ? size / team.shards.length : size);
    result = {
      start: pricing.converged ? startNear(context, pricing.prices, error) : result.start,
      pricing,
    };
  }
  return result;
}

export function price(
  context: Context,
  open: Uint8Array,
  start: Start,
  goal: PricingGoal,
): Pricing {
  const { ledger, team } = context;
  const { share, nodeLimit = USUAL_NODE_LIMIT } = goal;
  const limits = ledger.limitsAt(open);
  const constant = ledger.openingGain(open);
  const { found, ...end } = descend(context, {
    evaluate(prices) {
      const responses = team.run('respond', { prices, open, share, nodeLimit });
      const ofLimits = limits.reduce((sum, limit, row) => sum + limit * prices[row], constant);
      const bound = responses.reduce((sum, response) => sum + response.bound, ofLimits);
      if (share === 1) goal.onBound?.(bound);
      return {
        bound,
        parts: responses.map(({ activities }) => activities),
        deadlock: responses.find(({ deadlock }) => deadlock)?.deadlock,
      };
    },
    partRows: team.shards.map(({ rows }) => rows),
    limits,
    constant,
    // The rows of a closed product need no price.
    prices: start.prices.map((each, row) =>
      !ledger.isLive(row, open) && limits[row] >= 0 ? 0 : each,
    ),
    radii: start.radii,
    tolerance: (bound) => goal.accuracy * Math.abs(bound),
    hopeless: goal.hopeless,
    mostPasses: share === 1 ? MOST_PASSES : MOST_SAMPLE_PASSES,
  });
  return { ...end, open, share, nodeLimit, bound: found.bound, deadlock: found.deadlock };
}
