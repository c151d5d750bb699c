// Prices points at which products are partly open, for the cuts that steer the search over them.
import { GOAL } from '../../formulation/linking-rows';
import { valueAt, type Cut } from '../product-master';
import type { Context } from './context';
import { coldStart, startNear, type Start } from './pricing';
import { calibrate, drawStrata, SAMPLE_SIZE } from './sample';
import type { Shard } from './shard';
import type { Span } from './team';
import { descend } from './trust-region';

/** With the point and the prices at which it was made. */
export interface PricedCut extends Cut {
  readonly weights: Float64Array;
  readonly prices: Float64Array;
}

const LEAST_SAMPLING_GAIN = 3;
const MOST_FIRST_PASSES = 20;
const MOST_PASSES = 4;
/** In price scales. At the edge of the feasible points, prices would otherwise grow without end. */
const HIGHEST_PRICE = 5;
const NEAR_CEILING = 0.5;
/** In typical offers. */
const FINE = 100;
/** How far the prices of a nearby point may be off, as a share of them. */
const PRICE_ERROR = 0.3;
const SWING_WEIGHT = 0.2;

export class Cuts {
  /** Whether points are priced on a sample, and not on all the blocks. */
  readonly isSampled: boolean;
  private readonly shards: readonly Shard[];
  private readonly scales: readonly Float64Array[] | null = null;
  /** The hurdle's row, if there is one. */
  private readonly hurdle: number;
  private narrowPrices: Float64Array;
  private ceilings: Float64Array;
  /** Per row: how far its price has lately moved from point to point. */
  private readonly swings: Float64Array;
  passes = 0;

  /** `possible` says which products can open at all. */
  constructor(
    private readonly context: Context,
    private readonly possible: Uint8Array,
  ) {
    const { formulation, team, ledger } = context;
    this.isSampled = formulation.blocks.count > LEAST_SAMPLING_GAIN * SAMPLE_SIZE;
    const hurdle = formulation.rows.findIndex(
      ({ rule }) => formulation.rules[rule].kind === 'hurdle',
    );
    this.hurdle = hurdle < 0 ? NaN : hurdle;
    this.narrowPrices = new Float64Array(ledger.count);
    this.ceilings = ledger.priceScales.map((scale) => HIGHEST_PRICE * scale);
    this.swings = new Float64Array(ledger.count);
    this.shards = team.shards;
    if (!this.isSampled) return;

    const unpriced = { prices: new Float64Array(ledger.count), open: possible };
    const profiles = team.run('profile', { ...unpriced, inDetail: false });
    const strata = drawStrata(team.shards, profiles);
    this.shards = team.pack(
      'sample',
      formulation,
      strata.map(({ blocks }) => blocks),
    );
    this.scales = strata.map(({ weights }) => weights);
    calibrate(
      this.scales,
      team.run('profile', { ...unpriced, inDetail: true }, 'sample'),
      profiles,
    );
  }

  /** Takes the prices of a feasible set. A sample says little about a branch, so such rows keep these. */
  learn(prices: Float64Array): void {
    const weight = this.weightOfProfit(prices);
    this.narrowPrices = prices.map((each, row) => (this.isHeld(row) ? each / weight : 0));
    this.ceilings = this.ceilings.map((ceiling, row) => Math.max(ceiling, 2 * prices[row]));
  }

  /** The hurdle's price adds to it. What a branch's capacity is worth grows with it, and so do errors. */
  weightOfProfit(prices: Float64Array): number {
    return 1 + (prices[this.hurdle] ?? 0);
  }

  /** From the prices of a nearby point. */
  startAt(prices: Float64Array): Start {
    const { radii } = startNear(this.context, prices, () => PRICE_ERROR);
    return { prices, radii: radii.map((radius, row) => Math.max(radius, this.swings[row])) };
  }

  /** Valid only if it is made from all the blocks. */
  at(weights: Float64Array, prices: Float64Array, span: Span): PricedCut {
    return this.pass(weights, prices, span).cut;
  }

  /** About the lowest cut at a point, made from the sample. */
  lowestAt(
    weights: Float64Array,
    from: Float64Array | null,
    tolerance: (bound: number) => number,
    hopeless: number,
  ): PricedCut & { isFeasible: boolean } {
    const { context, shards, narrowPrices, swings, hurdle, isHeld } = this;
    const { ledger } = context;
    const start = from
      ? this.startAt(from.map((each, row) => Math.min(each, this.ceilings[row])))
      : coldStart(context);
    const limits = ledger.relaxedLimitsAt(weights);
    const partRows = shards.map(({ rows }) => rows.filter((row) => row === GOAL || !isHeld(row)));
    const heldLimit = limits.reduce((sum, limit, row) => sum + narrowPrices[row] * limit, 0);
    const { found, converged } = descend(context, {
      evaluate: (prices) => {
        const { cut, activities } = this.pass(weights, this.withNarrow(prices), 'sample');
        const parts = activities.map((own, shard) => {
          const { rows } = shards[shard];
          const held = rows.reduce((sum, row, at) => sum + (narrowPrices[row] ?? 0) * own[at], 0);
          own[0] -= held;
          if (rows.includes(hurdle)) own[rows.indexOf(hurdle)] += held;
          return own.filter((_, place) => !isHeld(rows[place]));
        });
        return { bound: valueAt(cut, weights), parts, cut };
      },
      partRows,
      limits: limits.map((limit, row) => (isHeld(row) ? 0 : limit + +(row === hurdle) * heldLimit)),
      constant: heldLimit + ledger.openingGain(weights),
      prices: start.prices.map((each, row) => (isHeld(row) ? 0 : each)),
      radii: start.radii.map((radius, row) => (isHeld(row) ? 0 : radius)),
      ceilings: this.ceilings,
      tolerance,
      hopeless,
      mostPasses: from ? MOST_PASSES : MOST_FIRST_PASSES,
    });
    if (from) {
      found.cut.prices.forEach(
        (each, row) =>
          isHeld(row) ||
          (swings[row] += SWING_WEIGHT * (Math.abs(each - start.prices[row]) - swings[row])),
      );
    }
    const open = Uint8Array.from(weights, Math.round);
    return {
      ...found.cut,
      isFeasible:
        converged &&
        found.cut.prices.every(
          (each, row) =>
            each < NEAR_CEILING * this.ceilings[row] || isHeld(row) || !ledger.isLive(row, open),
        ),
    };
  }

  private readonly isHeld = (row: number) => this.isSampled && this.context.narrow[row] === 1;

  private withNarrow(prices: Float64Array): Float64Array {
    const weight = this.weightOfProfit(prices);
    return this.context.ledger.capAtPenalties(
      prices.map((each, row) => each + weight * this.narrowPrices[row]),
    );
  }

  private pass(weights: Float64Array, prices: Float64Array, span: Span) {
    const { ledger, team } = this.context;
    const isSample = span === 'sample' && this.isSampled;
    const scales = isSample ? this.scales : null;
    const pass = {
      prices,
      weights,
      possible: this.possible,
      fine: FINE * ledger.typicalGain,
      scales,
    };
    this.passes++;
    const responses = team.run('relax', pass, isSample ? 'sample' : 'all');
    const { terms, constant } = ledger.valueOfLimits(prices);
    for (const response of responses)
      response.terms.forEach((term, product) => (terms[product] += term));
    const cut = {
      constant: responses.reduce((sum, each) => sum + each.constant, constant),
      terms,
      weights,
      prices,
    };
    return { cut, activities: responses.map(({ activities }) => activities) };
  }
}
