// Prices points at which products are partly open, for the cuts that steer the search over them.
import { limitScope } from '../../../model/scope';
import { valueAt, type Cut } from '../../branch-and-price/product-master';
import type { BlockContext } from '../block-context';
import { marginFactors } from '../packing/coefficients';
import type { Packing } from '../packing/open-block';
import type { Shard } from '../packing/shard';
import { CUTS } from '../tuning';
import type { Answer } from './block-relaxation';
import { descend } from './price-descent';
import { calibrate, drawStrata, SAMPLE_SIZE } from './sample';

/** With the point and the prices at which it was made. */
export interface PricedCut extends Cut {
  readonly weights: Float64Array;
  readonly prices: Float64Array;
}

export class Cuts {
  /** Whether points are priced on a sample, and not on all the blocks. */
  readonly isSampled: boolean;
  /** A bound on every plan, where there is a sample: what the blocks would earn under no linking row. */
  readonly unpricedBound: number = Infinity;
  private readonly sample: Packing;
  private readonly scales: readonly Float64Array[] | null = null;
  /** The hurdle's row, or -1. */
  private readonly hurdle: number;
  /** Per row: whether the sample says too little about it, as about a branch's. It then keeps its price. */
  private readonly isHeld: Uint8Array;
  private heldPrices: Float64Array;
  private ceilings: Float64Array;
  /** Per row: how far its price has lately moved from point to point. */
  private readonly swings: Float64Array;

  /** `possible` says which products can open at all. */
  constructor(
    private readonly context: BlockContext,
    private readonly possible: Uint8Array,
  ) {
    const { formulation, team, limits, packing } = context;
    this.isSampled = paysToSample(context);
    this.hurdle = formulation.rows.findIndex(
      ({ rule }) => formulation.rules[rule].kind === 'hurdle',
    );
    this.isHeld = heldRows(context);
    [this.heldPrices, this.swings] = [0, 1].map(() => new Float64Array(limits.width));
    this.ceilings = limits.priceScales.map((scale) => CUTS.highestPrice * scale);
    this.sample = packing;
    if (!this.isSampled) return;

    const unpriced = {
      factors: marginFactors(packing.coefficients, this.heldPrices, possible),
      products: possible.length,
    };
    const profiles = team.run(
      'profile',
      { ...unpriced, packing, inDetail: false },
      packing.shards.length,
    );
    const ofOpenings = formulation.openingGains.reduce(
      (total, gain) => total + Math.max(gain, 0),
      0,
    );
    this.unpricedBound = profiles.reduce((total, { bound }) => total + bound, ofOpenings);
    const strata = drawStrata(packing.shards, profiles);
    const blocks = strata.map((stratum) => stratum.blocks);
    const shards = team.run(
      'pack',
      { formulation, blocks, withCensus: false },
      blocks.length,
    ) as Shard[];
    this.sample = { ...packing, shards };
    this.scales = strata.map(({ weights }) => weights);
    calibrate(
      this.scales,
      team.run('profile', { ...unpriced, packing: this.sample, inDetail: true }, shards.length),
      profiles,
    );
  }

  /** Takes the prices of a feasible set. */
  learn(prices: Float64Array): void {
    const weight = this.weightOfProfit(prices);
    this.heldPrices = prices.map((each, row) => (this.isHeld[row] ? each / weight : 0));
    this.ceilings = this.ceilings.map((ceiling, row) => Math.max(ceiling, 2 * prices[row]));
  }

  /** The hurdle's price adds to it. What a branch's capacity is worth grows with it, and so do errors. */
  weightOfProfit(prices: Float64Array): number {
    return 1 + (prices[this.hurdle] ?? 0);
  }

  /** Valid only if it is made from all the blocks. */
  at(weights: Float64Array, prices: Float64Array, span: 'all' | 'sample'): PricedCut {
    return this.pass(weights, prices, span, false).cut;
  }

  /** About the lowest cut at a point, made from the sample. */
  lowestAt(
    weights: Float64Array,
    from: Float64Array | null,
    tolerance: (bound: number) => number,
    cutoff: number,
  ) {
    const { context, heldPrices, swings, hurdle, isHeld, ceilings } = this;
    const { limits } = context;
    const start = limits.priceScales.map((_, row) =>
      from && !isHeld[row] ? Math.min(from[row], ceilings[row]) : 0,
    );
    const radii = limits.priceScales.map((scale, row) =>
      isHeld[row]
        ? 0
        : from
          ? Math.max(CUTS.priceError * (start[row] + 0.1 * scale), swings[row])
          : scale / 4,
    );
    const relaxed = limits.relaxedLimitsAt(weights);
    if (hurdle >= 0)
      relaxed[hurdle] += relaxed.reduce((sum, limit, row) => sum + heldPrices[row] * limit, 0);
    const { found, converged } = descend(context, {
      evaluate: (prices) => {
        const weight = this.weightOfProfit(prices);
        const all = limits.settle(prices.map((each, row) => each + weight * heldPrices[row]));
        const { cut, answers } = this.pass(weights, all, 'sample', true);
        return {
          cut,
          bound: valueAt(cut, weights),
          answers: answers.map((answer) => this.withoutHeldRows(answer)),
        };
      },
      prices: start,
      radii,
      limits: relaxed,
      ceilings,
      tolerance,
      cutoff,
      mostPasses: from ? CUTS.mostPasses : CUTS.mostFirstPasses,
    });
    const { prices } = found.cut;
    for (let row = 0; from && row < limits.count; row++)
      if (!isHeld[row])
        swings[row] += CUTS.swingWeight * (Math.abs(prices[row] - start[row]) - swings[row]);
    const open = weights.map(Math.round);
    const isModest = (price: number, row: number) =>
      price < CUTS.nearCeiling * ceilings[row] ||
      row >= limits.count ||
      isHeld[row] ||
      !limits.isLive(row, open);
    return { ...found.cut, isFeasible: converged && prices.every(isModest) };
  }

  /** What an answer uses of the held rows counts as a cost: in the goal, and under the hurdle. */
  private withoutHeldRows(answer: Answer): Answer {
    const { isHeld, heldPrices, hurdle } = this;
    const [rows, amounts]: number[][] = [[], []];
    let cost = 0;
    answer.rows.forEach((row, at) => {
      if (isHeld[row]) cost += heldPrices[row] * answer.amounts[at];
      else amounts[rows.push(row) - 1] = answer.amounts[at];
    });
    amounts[rows.push(isHeld.length) - 1] = -cost;
    if (hurdle >= 0) amounts[rows.push(hurdle) - 1] = cost;
    return { rows: Int32Array.from(rows), amounts: Float64Array.from(amounts) };
  }

  private pass(
    weights: Float64Array,
    prices: Float64Array,
    span: 'all' | 'sample',
    isAnswered: boolean,
  ) {
    const { limits, team, search } = this.context;
    const packing = span === 'all' ? this.context.packing : this.sample;
    const { length } = packing.shards;
    const parts = team.run(
      'relaxBlocks',
      {
        packing,
        factors: marginFactors(packing.coefficients, prices, this.possible),
        weights,
        fine: CUTS.fine * limits.typicalGain,
        scales: span === 'all' ? null : this.scales,
        answers: isAnswered ? Math.ceil(CUTS.answers / length) : 0,
      },
      length,
    );
    const { terms, constant } = limits.valueOfLimits(prices);
    for (const part of parts) part.terms.forEach((term, product) => (terms[product] += term));
    search.charge(parts.reduce((total, { work }) => total + work, 3e4));
    const cut = {
      constant: parts.reduce((sum, part) => sum + part.constant, constant),
      terms,
      weights,
      prices,
    };
    return { cut, answers: parts.flatMap(({ answers }) => answers) };
  }
}

const paysToSample = ({ formulation }: BlockContext) =>
  formulation.blocks.count > CUTS.leastSamplingGain * SAMPLE_SIZE;

/** Per row: whether it is one of many, each about too few of the sample's clients to be priced on it. */
export function heldRows(context: BlockContext): Uint8Array {
  const { formulation, limits } = context;
  const { instance, rows, rules } = formulation;
  if (!paysToSample(context)) return new Uint8Array(limits.width);
  const groups = rules.map(() => new Set<number>());
  for (const { rule, group } of rows) groups[rule].add(group);
  const isNarrow = rules.map(
    (rule, number) =>
      groups[number].size >= CUTS.manyGroups &&
      rule.kind === 'limit' &&
      limitScope(instance, rule).grouping.attributes.some(({ of }) => of !== 'product'),
  );
  return Uint8Array.from(
    { length: limits.width },
    (_, row) => +(row < rows.length && isNarrow[rows[row].rule] && !rows[row].share),
  );
}
