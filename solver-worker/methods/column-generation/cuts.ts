// Prices points at which products are partly open, for the cuts that steer the search over them.
import { GOAL } from '../../formulation/linking-rows';
import { valueAt, type Cut } from '../product-master';
import type { Context } from './context';
import { coldStart, startNear } from './pricing';
import type { Shard } from './shard';
import type { Span } from './team';
import { descend } from './trust-region';

/** With the point and the prices at which it was made. */
export interface PricedCut extends Cut {
  readonly weights: Float64Array;
  readonly prices: Float64Array;
}

const STRATA = 32;
const BLOCKS_PER_STRATUM = Number(process.env.SAMPLE ?? 64);
const LEAST_SAMPLING_GAIN = 2;
const MOST_FIRST_PASSES = 20;
const MOST_PASSES = Number(process.env.CUTPASSES ?? 6);
/** A sample that wrongly finds a minimum out of reach misleads more than one that is lenient. */
const SAMPLE_LEEWAY = Number(process.env.LEEWAY ?? 0.02);
/** In typical offers. */
const FINE = 100;
/** How far the prices of a nearby point may be off, as a share of them. */
const PRICE_ERROR = Number(process.env.ERR ?? 0.3);

export class Cuts {
  /** Whether points are priced on a sample, and not on all the blocks. */
  readonly isSampled: boolean;
  private readonly shards: readonly Shard[];
  /** Per shard of the sample: how many blocks each of its own stands for. */
  private readonly scales: readonly number[];
  /** Per product: its offers as the sample has them, as a multiple of the truth. */
  private readonly sampleRatios: Float64Array;
  private narrowPrices: Float64Array;
  passes = 0;

  /** `possible` says which products can open at all. */
  constructor(
    private readonly context: Context,
    private readonly possible: Uint8Array,
  ) {
    const { formulation, team, ledger } = context;
    this.isSampled = formulation.blocks.count > LEAST_SAMPLING_GAIN * STRATA * BLOCKS_PER_STRATUM;
    this.narrowPrices = new Float64Array(ledger.count);
    const strata = this.isSampled ? this.drawStrata() : null;
    this.shards = strata ? team.pack('sample', formulation, strata.map(({ blocks }) => blocks)) : team.shards;
    this.scales = strata?.map(({ scale }) => scale) ?? team.shards.map(() => 1);
    const all = offerCounts(team.shards, () => 1, possible.length);
    const sampled = offerCounts(this.shards, (shard) => this.scales[shard], possible.length);
    this.sampleRatios = sampled.map((count, product) => (count > 0 ? count / all[product] : 1));
  }

  /** A sample says little about a branch, so such rows keep the prices that they are given here. */
  holdNarrowRowsAt(prices: Float64Array): void {
    this.narrowPrices = prices;
  }

  /** Valid only if it is made from all the blocks. */
  at(weights: Float64Array, prices: Float64Array, span: Span): PricedCut {
    return this.pass(weights, prices, span).cut;
  }

  /** About the lowest cut at a point, made from the sample. */
  lowestAt(weights: Float64Array, from: Float64Array | null, tolerance: (bound: number) => number, hopeless: number): PricedCut {
    const { context, shards, narrowPrices } = this;
    const { ledger } = context;
    const isHeld = (row: number) => this.isSampled && context.narrow[row] === 1;
    const start = from ? startNear(context, from, () => PRICE_ERROR) : coldStart(context);
    const leeway = this.isSampled ? SAMPLE_LEEWAY : 0;
    const scaled = weights.map((weight, product) => weight * this.sampleRatios[product]);
    const limits = ledger.relaxedLimitsAt(scaled, leeway);
    const partRows = shards.map(({ rows }) => rows.filter((row) => row === GOAL || !isHeld(row)));
    const { found, converged, mixture } = descend(context, {
      evaluate: (prices) => {
        const { cut, activities } = this.pass(weights, prices, 'sample');
        const parts = activities.map((own, shard) => {
          const { rows } = shards[shard];
          own[0] = rows.reduce((goal, row, place) => goal - (isHeld(row) ? prices[row] * own[place] : 0), own[0]);
          return own.filter((_, place) => !isHeld(rows[place]));
        });
        return { bound: valueAt(cut, weights), parts, cut };
      },
      partRows,
      limits: limits.map((limit, row) => (isHeld(row) ? 0 : limit)),
      constant: limits.reduce((sum, limit, row) => sum + (isHeld(row) ? limit * narrowPrices[row] : 0), ledger.openingGain(scaled)),
      prices: start.prices.map((each, row) => (isHeld(row) ? narrowPrices[row] : each)),
      radii: start.radii.map((radius, row) => (isHeld(row) ? 0 : radius)),
      tolerance,
      hopeless,
      mostPasses: from ? MOST_PASSES : MOST_FIRST_PASSES,
    });
    if (process.env.TRACE) console.log(`${context.progress.seconds.toFixed(2)} cut ${[...weights].map((w) => (w > 0.97 ? '#' : w < 0.03 ? '.' : Math.floor(10 * w))).join('')} ${found.bound.toFixed(0)} passes ${mixture.prices.length} ${converged}`);
    return found.cut;
  }

  private pass(weights: Float64Array, prices: Float64Array, span: Span) {
    const { ledger, team } = this.context;
    const isSample = span === 'sample' && this.isSampled;
    const pass = { prices, weights, possible: this.possible, fine: FINE * ledger.typicalGain };
    this.passes++;
    const { terms, ...ofLimits } = ledger.valueOfLimits(prices, isSample ? SAMPLE_LEEWAY : 0);
    // A product with too few offers in the sample would seem unable to meet its minimum.
    if (isSample) this.sampleRatios.forEach((ratio, product) => (terms[product] *= ratio));
    let { constant } = ofLimits;
    const activities = team.run('relax', pass, isSample ? 'sample' : 'all').map((response, shard) => {
      const scale = isSample ? this.scales[shard] : 1;
      constant += scale * response.constant;
      response.terms.forEach((term, product) => (terms[product] += scale * term));
      return response.activities.map((sum) => scale * sum);
    });
    return { cut: { constant, terms, weights, prices }, activities };
  }

  /** Returns have heavy tails, so valuable blocks are drawn more often, and count for less. */
  private drawStrata(): { blocks: Int32Array; scale: number }[] {
    const { team, ledger, formulation } = this.context;
    const values = new Float64Array(formulation.blocks.count);
    team.run('weigh', { prices: new Float64Array(ledger.count), open: this.possible }).forEach((own, shard) => {
      own.forEach((value, at) => (values[team.shards[shard].blocks[at]] = value));
    });
    const ranked = new Int32Array(values.length).map((_, block) => block).sort((one, other) => values[one] - values[other]);
    const mean = values.reduce((total, value) => total + value, 0) / values.length || 1;
    const strata = [];
    for (let [start, end, weight] = [0, 0, 0]; start < ranked.length; start = end, weight = 0) {
      while (end < ranked.length && weight < (1.5 * ranked.length) / STRATA) weight += 0.5 + values[ranked[end++]] / mean;
      const count = Math.min(BLOCKS_PER_STRATUM, end - start);
      const scale = (end - start) / count;
      strata.push({ blocks: Int32Array.from({ length: count }, (_, at) => ranked[start + Math.floor((at + 0.5) * scale)]), scale });
    }
    return strata;
  }
}

function offerCounts(shards: readonly Shard[], scaleOf: (shard: number) => number, products: number): Float64Array {
  const counts = new Float64Array(products);
  shards.forEach(({ products: ofKinds, kindSizes, width }, shard) => {
    ofKinds.forEach((product, kind) => (counts[product] += scaleOf(shard) * kindSizes[kind * (width + 1)]));
  });
  return counts;
}
