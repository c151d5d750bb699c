// The two masters of the search over products. Cuts made from a sample are cheap, but only
// estimates. Cuts made from all the blocks prove.
import {
  ProductMaster,
  valueAt,
  type Cut,
  type Fixings,
  type MasterSolution,
} from '../product-master';
import { provenBy, type Context } from './context';
import { Cuts, type PricedCut } from './cuts';

const MOST_ROOT_ROUNDS = 60;
/** A cut need only be as exact as this share of what it takes off the master's bound. */
const CUT_ACCURACY = 0.3;
/** The next six are shares of the objective at stake. */
const SAMPLE_ERROR = 0.001;
const ROOT_GAP = 0.003;
const FINEST_CUT = 3e-4;
const COARSEST_CUT = 5e-3;
/** An infeasible point is priced this far below the best known, so that its cut reaches others too. */
const HOPELESS_DEPTH = 0.1;
const HOPELESS_SET = 0.05;
/** As the logarithm of a ratio of weights of profit. */
const LIKE_PRICES = 0.3;
/** As if this many cuts had shown no error. */
const TRUST_IN_SAMPLE = 0.05;
/**
 * Cuts are made this far towards a core point (Magnanti and Wong). Of the many that are exact at a
 * set, that picks one which is strong for the products still in doubt.
 */
const INSET = 0.05;
const CORE_POINT_STEP = 0.1;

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
  atStake: number;
  /** What the sample was off by in each cut that was also made from all the blocks. */
  private readonly errors: PricedCut[] = [];
  /** By weight of profit, until there is a new error. */
  private readonly meanErrors = new Map<number, Cut>();
  /** The cuts from the sample that the proof does not have yet, as they were made. */
  private readonly unproven = new Set<PricedCut>();
  /** The mean of the points priced lately. */
  private readonly corePoint: Float64Array;
  private readonly setsSeen = new Set<string>();
  /** The highest estimate of a point that was priced. */
  private highestEstimate = -Infinity;

  /** Starts both with a cut from the middle, and tightens the estimate of the root. */
  constructor(
    private readonly context: Context,
    private readonly root: Fixings,
  ) {
    const { potentials, typicalGain } = context.ledger;
    const everything = potentials.reduce(
      (total, potential) => total + Math.abs(potential),
      typicalGain,
    );
    this.cuts = new Cuts(context, Uint8Array.from(root.upper));
    this.atStake = everything / 10;
    this.corePoint = root.upper.map((most, j) => (most + root.lower[j]) / 2);
    const middle = this.priceAt(this.corePoint.slice(), Infinity, null);
    const reach = middle.terms.reduce((total, term) => total + Math.max(term, 0), middle.constant);
    this.atStake = Math.max(Math.min(Math.abs(reach), everything), typicalGain);
    this.proof = this.newMaster();
    this.estimate = this.cuts.isSampled ? this.newMaster() : this.proof;
    this.addEstimate(middle);
    const best = this.tightenRoot(middle);
    if (!this.cuts.isSampled) return;

    this.estimate = this.newMaster();
    this.remake(best);
    for (const cut of this.unproven) this.addEstimate(cut);
  }

  /** A point that falls below this is not worth pricing further for now. */
  get hopeless(): number {
    const depth = HOPELESS_DEPTH * this.atStake;
    return Math.max(provenBy(this.context), this.highestEstimate - depth) - depth;
  }

  /** The same, where each pass is over all the blocks. */
  get hopelessForSets(): number {
    if (!this.cuts.isSampled) return this.hopeless;
    return Math.max(provenBy(this.context), this.highestEstimate - HOPELESS_SET * this.atStake);
  }

  /** True the first time that it is asked, as a set gets one cut before it is solved. */
  isNewSet(weights: Float64Array): boolean {
    const key = weights.join('');
    if (this.setsSeen.has(key)) return false;
    this.setsSeen.add(key);
    return true;
  }

  forEach(change: (master: ProductMaster) => void): void {
    for (const master of new Set([this.proof, this.estimate])) change(master);
  }

  /** Prices a master's solution on the sample, and teaches the estimate that cut. */
  cutOff(solution: MasterSolution) {
    const cut = this.priceAt(this.inset(solution.weights), solution.bound, mixedPrices(solution));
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
    const [proven, doubt] = [provenBy(this.context), SAMPLE_ERROR * this.atStake];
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
    const shares = ratios.map((ratio) => 1 / (1 + (Math.log(ratio) / LIKE_PRICES) ** 2));
    const total = shares.reduce((sum, share) => sum + share, TRUST_IN_SAMPLE);
    const mean = this.errors.reduce<Cut>(
      (sum, error, at) => plus(sum, error, (ratios[at] * shares[at]) / total),
      { constant: 0, terms: this.corePoint.map(() => 0) },
    );
    this.meanErrors.set(own, mean);
    return mean;
  }

  private newMaster(): ProductMaster {
    const { formulation, ledger } = this.context;
    const master = new ProductMaster(this.root.upper.length, this.atStake);
    formulation.rows.forEach(({ openings, limit, shortfall }, row) => {
      if (shortfall >= 0 || !ledger.isAboutOpenings(row)) return;
      const terms = this.root.upper.map(() => 0);
      for (const [product, value] of openings) terms[product] -= value;
      master.addRule(limit, terms);
    });
    return master;
  }

  /**
   * Cuts halfway between the best point so far and the master's, which stops it from zigzagging.
   * Gives the best point's.
   */
  private tightenRoot(first: PricedCut): PricedCut {
    const master = this.estimate;
    const made = [first];
    const valueOf = ({ weights }: PricedCut) => master.boundAt(weights);
    const best = () => made.reduce((one, other) => (valueOf(other) > valueOf(one) ? other : one));
    for (let round = 0; round < MOST_ROOT_ROUNDS; round++) {
      const [inner, outer] = [best(), master.solve(this.root)];
      if (!outer || outer.bound - valueOf(inner) < ROOT_GAP * this.atStake) break;
      const halfway = this.inset(inner.weights.map((weight, j) => (weight + outer.weights[j]) / 2));
      made.push(this.priceAt(halfway, (valueOf(inner) + outer.bound) / 2, inner.prices));
      this.addEstimate(made[made.length - 1]);
    }
    return best();
  }

  /** `hoped` is the master's bound there, and `from` the prices to start at. */
  private priceAt(weights: Float64Array, hoped: number, from: Float64Array | null) {
    const { atStake } = this;
    weights.forEach(
      (weight, j) => (this.corePoint[j] += CORE_POINT_STEP * (weight - this.corePoint[j])),
    );
    const shift = from ? valueAt(this.errorAt(from), weights) : 0;
    const tolerance = (bound: number) =>
      Math.min(
        Math.max(CUT_ACCURACY * (hoped - shift - bound), FINEST_CUT * atStake),
        COARSEST_CUT * atStake,
      );
    const cut = this.cuts.lowestAt(weights, from, tolerance, this.hopeless - shift);
    this.highestEstimate = Math.max(
      this.highestEstimate,
      Math.min(valueAt(cut, weights) + shift, hoped),
    );
    return cut;
  }

  private inset(weights: Float64Array): Float64Array {
    return weights.map((weight, j) => weight + INSET * (this.corePoint[j] - weight));
  }
}
