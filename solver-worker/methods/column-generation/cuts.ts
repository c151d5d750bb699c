// Prices points at which products are partly open, for the cuts that steer the search over them.
import { GOAL } from '../../formulation/linking-rows';
import { valueAt, type Cut } from '../product-master';
import type { Context } from './context';
import { coldStart, startNear } from './pricing';
import { calibrate, drawStrata, SAMPLE_SIZE } from './sample';
import type { Shard } from './shard';
import type { Span } from './team';
import { descend } from './trust-region';

/** With the point and the prices at which it was made. */
export interface PricedCut extends Cut {
  readonly weights: Float64Array;
  readonly prices: Float64Array;
}

const LEAST_SAMPLING_GAIN = 2;
const MOST_FIRST_PASSES = 20;
const MOST_PASSES = 6;
/** In price scales. At the edge of the feasible points, prices would otherwise grow without end. */
const HIGHEST_PRICE = 5;
const NEAR_CEILING = 0.5;
/** In typical offers. */
const FINE = 100;
/** How far the prices of a nearby point may be off, as a share of them. */
const PRICE_ERROR = 0.3;

export class Cuts {
  /** Whether points are priced on a sample, and not on all the blocks. */
  readonly isSampled: boolean;
  private readonly shards: readonly Shard[];
  private readonly scales: readonly Float64Array[] | null = null;
  private narrowPrices: Float64Array;
  private ceilings: Float64Array;
  passes = 0;

  /** `possible` says which products can open at all. */
  constructor(
    private readonly context: Context,
    private readonly possible: Uint8Array,
  ) {
    const { formulation, team, ledger } = context;
    this.isSampled = formulation.blocks.count > LEAST_SAMPLING_GAIN * SAMPLE_SIZE;
    this.narrowPrices = new Float64Array(ledger.count);
    this.ceilings = ledger.priceScales.map((scale) => HIGHEST_PRICE * scale);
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
    this.narrowPrices = prices;
    this.ceilings = this.ceilings.map((ceiling, row) => Math.max(ceiling, 2 * prices[row]));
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
    const { context, shards, narrowPrices } = this;
    const { ledger } = context;
    const isHeld = (row: number) => this.isSampled && context.narrow[row] === 1;
    const start = from
      ? startNear(
          context,
          from.map((each, row) => Math.min(each, this.ceilings[row])),
          () => PRICE_ERROR,
        )
      : coldStart(context);
    const limits = ledger.relaxedLimitsAt(weights);
    const partRows = shards.map(({ rows }) => rows.filter((row) => row === GOAL || !isHeld(row)));
    const { found, converged } = descend(context, {
      evaluate: (prices) => {
        const { cut, activities } = this.pass(weights, prices, 'sample');
        const parts = activities.map((own, shard) => {
          const { rows } = shards[shard];
          own[0] = rows.reduce(
            (goal, row, place) => goal - (isHeld(row) ? prices[row] * own[place] : 0),
            own[0],
          );
          return own.filter((_, place) => !isHeld(rows[place]));
        });
        return { bound: valueAt(cut, weights), parts, cut };
      },
      partRows,
      limits: limits.map((limit, row) => (isHeld(row) ? 0 : limit)),
      constant: limits.reduce(
        (sum, limit, row) => sum + (isHeld(row) ? limit * narrowPrices[row] : 0),
        ledger.openingGain(weights),
      ),
      prices: start.prices.map((each, row) => (isHeld(row) ? narrowPrices[row] : each)),
      radii: start.radii.map((radius, row) => (isHeld(row) ? 0 : radius)),
      ceilings: this.ceilings,
      tolerance,
      hopeless,
      mostPasses: from ? MOST_PASSES : MOST_FIRST_PASSES,
    });
    return {
      ...found.cut,
      isFeasible:
        converged &&
        found.cut.prices.every(
          (each, row) => each < NEAR_CEILING * this.ceilings[row] || isHeld(row),
        ),
    };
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
