// The two masters of the search over products. Cuts made from a sample are cheap, but only
// estimates. Cuts made from all the blocks prove.
import {
  ProductMaster,
  valueAt,
  type Cut,
  type Fixings,
  type MasterSolution,
} from '../../branch-and-price/product-master';
import type { PricedPoint } from '../../branch-and-price/pricer';
import type { BlockContext } from '../block-context';
import { CUTS, CUT_SAMPLE } from '../tuning';
import { Cuts, type PricedCut } from './cuts';

export type CutPoint = PricedCut & PricedPoint;

const plus = <Own extends Cut>(cut: Own, { constant, terms }: Cut, factor: number): Own => ({
  ...cut,
  constant: cut.constant + factor * constant,
  terms: cut.terms.map((term, product) => term + factor * terms[product]),
});

/** The prices of the cuts that a bound rests on, mixed as they are. The cut at those is no weaker. */
export function mixedPrices({ support }: MasterSolution): Float64Array | null {
  const total = support.reduce((sum, { weight }) => sum + weight, 0);
  const pricesOf = (cut: Cut) => (cut as PricedCut).prices;
  if (!(total > 0)) return null;
  return pricesOf(support[0].cut).map(
    (_, row) =>
      support.reduce((sum, { cut, weight }) => sum + weight * pricesOf(cut)[row], 0) / total,
  );
}

export class Masters {
  readonly cuts: Cuts;
  readonly proof: ProductMaster;
  /** The same as `proof` where the blocks are too few to sample. */
  estimate: ProductMaster;
  /** About the size of the best objective. */
  scale: number;
  /** What the sample was off by in each cut that was also made from all the blocks. */
  private readonly errors: PricedCut[] = [];
  /** By weight of profit, until there is a new error. */
  private readonly meanErrors = new Map<number, Cut>();
  /** The cuts from the sample that the proof does not have yet, as they were made. */
  private readonly unproven = new Set<PricedCut>();
  /** The mean of the points priced lately. */
  private readonly corePoint: Float64Array;
  /** The highest estimate of a point that was priced. */
  private highestEstimate = -Infinity;

  /** The first cut, from the middle. */
  readonly start: CutPoint;

  constructor(
    private readonly context: BlockContext,
    private readonly root: Fixings,
    knownPrices: Float64Array | null,
  ) {
    const { potentials, typicalGain } = context.limits;
    const everything = potentials.reduce(
      (total, potential) => total + Math.abs(potential),
      typicalGain,
    );
    this.cuts = new Cuts(context, Uint8Array.from(root.upper));
    if (knownPrices) this.cuts.learn(knownPrices);
    this.scale = everything / 10;
    this.corePoint = root.upper.map((most, j) => (most + root.lower[j]) / 2);
    const middle = this.priceAt(this.corePoint.slice(), Infinity, null);
    const reach = middle.terms.reduce((total, term) => total + Math.max(term, 0), middle.constant);
    this.scale = Math.max(Math.min(Math.abs(reach), everything), typicalGain);
    this.proof = this.newMaster();
    this.estimate = this.cuts.isSampled ? this.newMaster() : this.proof;
    this.addEstimate(middle);
    this.start = middle;
  }

  /** Gives the proof its first cut, and corrects the estimates so far by what that shows. */
  startProof(best: PricedCut): void {
    this.estimate = this.newMaster();
    this.remake(best);
    for (const cut of this.unproven) this.addEstimate(cut);
  }

  /** A point that falls below this is not worth pricing further for now. */
  private get cutoff(): number {
    const depth = CUTS.cutoffDepth * this.scale;
    return Math.max(this.context.search.cutoff.proven, this.highestEstimate - depth) - depth;
  }

  /** The same, where each pass is over all the blocks. */
  get cutoffForSets(): number {
    if (this.context.search.cutoff.incumbent === -Infinity) return -Infinity;
    return Math.max(
      this.context.search.cutoff.proven,
      this.highestEstimate - CUTS.setCutoffDepth * this.scale,
    );
  }

  forEach(change: (master: ProductMaster) => void): void {
    for (const master of new Set([this.proof, this.estimate])) change(master);
  }

  /** Prices a master's solution on the sample, and teaches the estimate that cut. */
  cutOff(weights: Float64Array, hoped: number, from: Float64Array | null): CutPoint {
    const cut = this.priceAt(this.inset(weights), hoped, from);
    this.addEstimate(cut);
    return cut;
  }

  /** Teaches both what all the blocks answer to these prices. */
  cutAt(weights: Float64Array, prices: Float64Array): void {
    this.remake({ weights: this.inset(weights), prices });
  }

  remake(cut: Pick<PricedCut, 'weights' | 'prices'>): void {
    const { weights, prices } = cut;
    const whole = this.cuts.at(weights, prices, 'all');
    this.unproven.delete(cut as PricedCut);
    this.meanErrors.clear();
    this.forEach((master) => master.addCut(whole));
    if (this.cuts.isSampled)
      this.errors.push(plus(whole, this.cuts.at(weights, prices, 'sample'), -1));
  }

  /** The estimate that would rule out the most of these points, if that is more than `least`. */
  bestEstimateAgainst(points: readonly MasterSolution[], least: number): PricedCut | null {
    const [proven, doubt] = [this.context.search.cutoff.proven, CUT_SAMPLE.error * this.scale];
    const chance = (value: number) => Math.min(Math.max((proven - value) / doubt, 0), 1);
    let [best, most] = [null as PricedCut | null, least];
    for (const cut of this.unproven) {
      const likely = this.corrected(cut);
      const count = points.reduce((sum, { weights }) => sum + chance(valueAt(likely, weights)), 0);
      if (count > most) [best, most] = [cut, count];
    }
    return best;
  }

  private addEstimate(cut: PricedCut): void {
    this.estimate.addCut(this.corrected(cut));
    this.unproven.add(cut);
  }

  private corrected(cut: PricedCut): PricedCut {
    return plus(cut, this.errorAt(cut.prices), 1);
  }

  /** The mean of the errors seen so far, above all of those at like prices. */
  private errorAt(prices: Float64Array): Cut {
    const own = Number(this.cuts.weightOfProfit(prices).toPrecision(2));
    const known = this.meanErrors.get(own);
    if (known) return known;
    const ratios = this.errors.map((error) => own / this.cuts.weightOfProfit(error.prices));
    const shares = ratios.map((ratio) => 1 / (1 + (Math.log(ratio) / CUT_SAMPLE.likePrices) ** 2));
    const total = shares.reduce((sum, share) => sum + share, CUT_SAMPLE.trust);
    const mean = this.errors.reduce<Cut>(
      (sum, error, at) => plus(sum, error, (ratios[at] * shares[at]) / total),
      { constant: 0, terms: this.corePoint.map(() => 0) },
    );
    this.meanErrors.set(own, mean);
    return mean;
  }

  private newMaster(): ProductMaster {
    const { formulation, limits } = this.context;
    const master = new ProductMaster(this.root.upper.length, this.scale);
    formulation.rows.forEach(({ openings, limit, shortfall }, row) => {
      if (shortfall >= 0 || !limits.isAboutOpenings(row)) return;
      const terms = this.root.upper.map(() => 0);
      for (const [product, value] of openings) terms[product] -= value;
      master.addRule(limit, terms);
    });
    return master;
  }

  /** `hoped` is the master's bound there, and `from` the prices to start at. */
  private priceAt(weights: Float64Array, hoped: number, from: Float64Array | null): CutPoint {
    const { scale } = this;
    weights.forEach(
      (weight, j) => (this.corePoint[j] += CUTS.corePointStep * (weight - this.corePoint[j])),
    );
    const shift = from ? valueAt(this.errorAt(from), weights) : 0;
    const tolerance = (bound: number) =>
      Math.min(
        Math.max(CUTS.accuracy * (hoped - shift - bound), CUTS.finest * scale),
        CUTS.coarsest * scale,
      );
    const cut = this.cuts.lowestAt(weights, from, tolerance, this.cutoff - shift);
    this.highestEstimate = Math.max(
      this.highestEstimate,
      Math.min(valueAt(cut, weights) + shift, hoped),
    );
    return Object.assign(cut, { bound: valueAt(cut, weights) + shift });
  }

  private inset(weights: Float64Array): Float64Array {
    return weights.map((weight, j) => weight + CUTS.inset * (this.corePoint[j] - weight));
  }
}
