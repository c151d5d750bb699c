// Prices points at which products are partly open, for the cuts that steer the search over them.
import { GOAL } from '../../formulation/linking-rows';
import { valueAt, type Cut } from '../product-master';
import type { Context } from './context';
import { coldStart, startNear, type Start } from './pricing';
import { descend } from './trust-region';

/** With the point and the prices at which it was made. */
export interface PricedCut extends Cut {
  readonly weights: Float64Array;
  readonly prices: Float64Array;
}

const SAMPLE = Number(process.env.SAMPLE ?? 2000);
const LEAST_SAMPLING_GAIN = 2.5;
const BUNDLES = 12;
const MOST_PASSES = Number(process.env.CUTPASSES ?? 12);
/** In typical offers. */
const FINE = 100;
const FIRST_ERROR = Number(process.env.ERR ?? 0.2);

export class Cuts {
  /** The part of the blocks on which points are priced. */
  readonly share: number;
  private start: Start;
  private readonly bundleRows: Int32Array;
  passes = 0;
  /** Per row: how much more the sample's offers add up to than all do; for one product's row, when it is fully open. */
  private sampleErrors: Float64Array;

  /** `possible` says which products can open at all. */
  constructor(
    private readonly context: Context,
    private readonly possible: Uint8Array,
  ) {
    const { count } = context.formulation.blocks;
    this.share = count > LEAST_SAMPLING_GAIN * SAMPLE ? SAMPLE / count : 1;
    this.start = coldStart(context);
    this.sampleErrors = new Float64Array(context.ledger.count);
    this.bundleRows = Int32Array.from([GOAL, ...context.narrow.keys()].filter((row) => !context.narrow[row]));
  }

  /** A sample says little about a branch, so such rows keep the prices that they are given here. */
  holdNarrowRowsAt(prices: Float64Array): void {
    const { narrow } = this.context;
    this.start = { ...this.start, prices: this.start.prices.map((each, row) => (narrow[row] ? prices[row] : each)) };
  }

  /** Valid only if made from all the blocks, with a `share` of 1. */
  at(weights: Float64Array, prices: Float64Array, share: number): PricedCut {
    return this.pass(weights, prices, share).cut;
  }

  /** Shifts the sample's limits by its errors at a point, so that it finds feasible what is. */
  calibrate({ weights, prices }: PricedCut): void {
    const { ledger, narrow } = this.context;
    const [sample, whole] = [this.share, 1].map((share) => ledger.total(this.pass(weights, prices, share).responses.map(({ activities }) => activities)));
    this.sampleErrors = sample.activities.map((sum, row) => (narrow[row] ? 0 : (sum - whole.activities[row]) / (weights[ledger.productOf(row)] || 1)));
  }

  /** The lowest cut at a point, made from the sample. */
  lowestAt(weights: Float64Array, tolerance: (bound: number) => number, hopeless: number): PricedCut {
    const { context, start, bundleRows } = this;
    const { ledger, narrow, team } = context;
    const limits = ledger.relaxedLimitsAt(weights).map((limit, row) => limit + this.sampleErrors[row] * (weights[ledger.productOf(row)] ?? 1));
    const bundleCount = Math.min(BUNDLES, team.shards.length);
    const places = new Map([...bundleRows].map((row, place) => [row, place]));
    const { found, prices, converged, mixture } = descend(context, {
      evaluate: (prices) => {
        const { cut, responses } = this.pass(weights, prices, this.share);
        const parts = Array.from({ length: bundleCount }, () => new Float64Array(bundleRows.length));
        responses.forEach(({ activities }, shard) => {
          team.shards[shard].rows.forEach((row, place) => {
            if (narrow[row]) parts[shard % bundleCount][0] -= prices[row] * activities[place];
            else parts[shard % bundleCount][places.get(row) as number] += activities[place];
          });
        });
        return { bound: valueAt(cut, weights), parts, cut };
      },
      partRows: new Array(bundleCount).fill(bundleRows),
      limits: limits.map((limit, row) => (narrow[row] ? 0 : limit)),
      constant: limits.reduce((sum, limit, row) => sum + narrow[row] * limit * start.prices[row], ledger.openingGain(weights)),
      prices: start.prices,
      radii: start.radii.map((radius, row) => (narrow[row] ? 0 : radius)),
      tolerance,
      hopeless,
      mostPasses: MOST_PASSES,
    });
    if (process.env.TRACE) console.log(`${context.progress.seconds.toFixed(2)} cut ${[...weights].map((w) => (w > 0.97 ? '#' : w < 0.03 ? '.' : Math.floor(10 * w))).join('')} ${found.bound.toFixed(0)} passes ${mixture.prices.length} ${converged}`);
    // Prices that were running away would ruin the next start.
    if (found.bound > hopeless) this.start = startNear(context, prices, () => FIRST_ERROR);
    return found.cut;
  }

  private pass(weights: Float64Array, prices: Float64Array, share: number) {
    const { ledger, team } = this.context;
    const fine = FINE * ledger.typicalGain;
    this.passes++;
    const responses = team.run('relax', { prices, weights, possible: this.possible, share, fine });
    const { terms, ...ofLimits } = ledger.valueOfLimits(prices);
    let { constant } = ofLimits;
    for (let row = 0; row < ledger.count && share < 1; row++) {
      if (ledger.productOf(row) < 0) constant += prices[row] * this.sampleErrors[row];
      else terms[ledger.productOf(row)] += prices[row] * this.sampleErrors[row];
    }
    for (const response of responses) response.terms.forEach((term, product) => (terms[product] += term));
    const cut = { constant: responses.reduce((sum, each) => sum + each.constant, constant), terms, weights, prices };
    return { cut, responses };
  }
}
