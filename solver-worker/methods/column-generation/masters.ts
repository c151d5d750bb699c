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
const CUT_ACCURACY = 0.2;
/** The next four are shares of the objective at stake. */
const ROOT_GAP = 0.003;
const FINEST_CUT = 3e-4;
const COARSEST_CUT = 5e-3;
/** An infeasible point is priced this far below the best known, so that its cut reaches others too. */
const HOPELESS_DEPTH = 0.1;
/** Cuts are made a little inside, where they are the strongest of those that are exact at the edge. */
const INSET = 0.003;

const plus = <Own extends Cut>(cut: Own, { constant, terms }: Cut, sign = 1): Own => ({
  ...cut,
  constant: cut.constant + sign * constant,
  terms: cut.terms.map((term, product) => term + sign * terms[product]),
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
  /** What the sample is off by near the best point, which is added to each of its cuts. */
  private offset: Cut | null = null;
  /** The estimates that need no remaking. */
  private readonly remade = new Set<Cut>();
  /** The highest estimate of a point that was priced. */
  private bestEstimate = -Infinity;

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
    const middle = this.priceAt(
      root.upper.map((most, j) => (most + root.lower[j]) / 2),
      Infinity,
      null,
    );
    const reach = middle.terms.reduce((total, term) => total + Math.max(term, 0), middle.constant);
    this.atStake = Math.max(Math.min(Math.abs(reach), everything), typicalGain);
    this.proof = this.newMaster();
    this.estimate = this.cuts.isSampled ? this.newMaster() : this.proof;
    this.estimate.addCut(middle);
    const [best, ...others] = this.tightenRoot(middle);
    if (!this.cuts.isSampled) return;

    this.estimate = this.newMaster();
    const offset = (this.offset = plus(this.remake(best), best, -1));
    for (const cut of others) this.estimate.addCut(plus(cut, offset));
  }

  /** A point that falls below this is not worth pricing further for now. */
  get hopeless(): number {
    const depth = HOPELESS_DEPTH * this.atStake;
    return Math.max(provenBy(this.context), this.bestEstimate - depth) - depth;
  }

  forEach(change: (master: ProductMaster) => void): void {
    for (const master of new Set([this.proof, this.estimate])) change(master);
  }

  /** Prices a master's solution on the sample, and teaches that master the cut. */
  cutOff(master: ProductMaster, solution: MasterSolution) {
    const cut = this.priceAt(this.inset(solution.weights), solution.bound, mixedPrices(solution));
    this.estimate.addCut(cut);
    if (master !== this.estimate) this.remake(cut);
    return cut;
  }

  /** Teaches both what all the blocks answer to these prices. */
  cutAt(weights: Float64Array, prices: Float64Array): PricedCut {
    const whole = this.cuts.at(this.inset(weights), prices, 'all');
    this.forEach((master) => master.addCut(whole));
    this.remade.add(whole);
    return whole;
  }

  /** The proof's bound on a leaf of the estimates, with as few of its cuts remade as close it. */
  prove(fixings: Fixings, { support }: MasterSolution): MasterSolution | null {
    let solution = this.proof.solve(fixings);
    for (const { cut } of support.filter((each) => !this.remade.has(each.cut))) {
      if (!solution || solution.bound <= provenBy(this.context)) break;
      this.remake(cut as PricedCut);
      solution = this.proof.solve(fixings);
    }
    return solution;
  }

  private remake(cut: PricedCut): PricedCut {
    this.remade.add(cut);
    return this.cutAt(cut.weights, cut.prices);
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
   * Gives the cuts, the best point's first.
   */
  private tightenRoot(first: PricedCut): PricedCut[] {
    const master = this.estimate;
    const made = [first];
    const valueOf = ({ weights }: PricedCut) => master.boundAt(weights);
    const best = () => made.reduce((one, other) => (valueOf(other) > valueOf(one) ? other : one));
    for (let round = 0; round < MOST_ROOT_ROUNDS; round++) {
      const [inner, outer] = [best(), master.solve(this.root)];
      if (!outer || outer.bound - valueOf(inner) < ROOT_GAP * this.atStake) break;
      const halfway = this.inset(inner.weights.map((weight, j) => (weight + outer.weights[j]) / 2));
      made.push(this.priceAt(halfway, (valueOf(inner) + outer.bound) / 2, inner.prices));
      master.addCut(made[made.length - 1]);
    }
    return [...new Set([best(), ...made])];
  }

  /** `hoped` is the master's bound there, and `from` the prices to start at. */
  private priceAt(weights: Float64Array, hoped: number, from: Float64Array | null) {
    const { atStake, offset } = this;
    const shift = offset ? valueAt(offset, weights) : 0;
    const tolerance = (bound: number) =>
      Math.min(
        Math.max(CUT_ACCURACY * (hoped - shift - bound), FINEST_CUT * atStake),
        COARSEST_CUT * atStake,
      );
    const sampled = this.cuts.lowestAt(weights, from, tolerance, this.hopeless - shift);
    const cut = offset ? plus(sampled, offset) : sampled;
    this.bestEstimate = Math.max(this.bestEstimate, Math.min(valueAt(cut, weights), hoped));
    return cut;
  }

  private inset(weights: Float64Array): Float64Array {
    const { lower, upper } = this.root;
    return weights.map((weight, j) =>
      lower[j] < upper[j] ? Math.min(Math.max(weight, INSET), 1 - INSET) : weight,
    );
  }
}
