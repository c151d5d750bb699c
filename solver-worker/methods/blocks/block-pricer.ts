// Prices a campaign with business rules for the search over products.
import type { Pricer, SetSink, SetSteps, Verifier } from '../branch-and-price/pricer';
import type { Fixings, MasterSolution, ProductMaster } from '../branch-and-price/product-master';
import type { Assignment } from './assignment';
import type { BlockContext } from './block-context';
import { Masters, mixedPrices, type CutPoint } from './cuts/masters';
import { Proof } from './cuts/proof';
import { startNear } from './prices/column-generation';
import { BlockSetSteps } from './set-steps';
import { TRUST_REGION } from './tuning';

export class BlockPricer implements Pricer<CutPoint> {
  readonly hasDearCuts = true;
  readonly root: Fixings;
  readonly start: CutPoint;
  readonly branchingWeights: number[];
  readonly sets: BlockSetSteps[] = [];
  readonly earlierSet: { weights: Float64Array; point: CutPoint } | null;
  private readonly masters: Masters;

  /** `free` marks the products that it decides. The plan and its prices are the floor's, or an earlier run's. */
  constructor(
    private readonly context: BlockContext,
    free: Uint8Array,
    private readonly plan: Assignment,
    prices: Float64Array | null,
    isEarlier: boolean,
  ) {
    const upper = Float64Array.from(
      context.formulation.instance.forced,
      (forcing) => +(forcing !== 'closed'),
    );
    this.root = { lower: upper.map((most, product) => (free[product] ? 0 : most)), upper };
    this.branchingWeights = Array.from(upper, () => 1);
    this.masters = new Masters(context, this.root, prices);
    this.start = this.masters.start;
    this.earlierSet =
      isEarlier && prices
        ? { weights: Float64Array.from(plan.open), point: { ...this.start, prices } }
        : null;
    context.search.cutoff.publish(this.masters.cuts.unpricedBound);
  }

  get scale(): number {
    return this.masters.scale;
  }

  get master(): ProductMaster {
    return this.masters.estimate;
  }

  get isSampled(): boolean {
    return this.masters.cuts.isSampled;
  }

  cutAt(weights: Float64Array, hoped: number, near: CutPoint | MasterSolution): CutPoint {
    return this.masters.cutOff(weights, hoped, 'prices' in near ? near.prices : mixedPrices(near));
  }

  exclude(weights: Float64Array): void {
    this.masters.forEach((master) => master.exclude(weights));
  }

  /** An estimate is no bound, so under a sample the set is priced at once, and teaches both masters. */
  stepsFor(weights: Float64Array, point: CutPoint): SetSteps {
    const set = this.open(weights, point.prices);
    if (this.isSampled) this.learnFrom(set, point.prices);
    return set;
  }

  verifier(best: CutPoint, sets: SetSink): Verifier | null {
    if (!this.isSampled) return null;
    const { masters } = this;
    masters.startProof(best);
    return new Proof(this.context, masters, this.root, {
      queue: sets.queue,
      take: (weights, prices) => {
        sets.add(weights, this.learnFrom(this.open(weights, prices), prices));
        this.exclude(weights);
      },
      add: (weights, prices, bound) => sets.add(weights, this.open(weights, prices), bound),
    });
  }

  private open(weights: Float64Array, prices: Float64Array): BlockSetSteps {
    const { context, masters } = this;
    const set = new BlockSetSteps(context, {
      base: () => this.nearestPlan(weights).copy(Uint8Array.from(weights)),
      open: Uint8Array.from(weights),
      start: { ...startNear(context.limits, prices, TRUST_REGION.cutError), value: Infinity },
      isBaseOwn: false,
      isOnly: false,
      onPriced: ({ deadlock, prices: own, infeasibility }) => {
        if (!deadlock) return infeasibility === 0 && masters.cuts.learn(own);
        // A block has no allowed set unless one more of its products opens.
        const terms = weights.map(
          (weight, product) => +(weight === 0 && deadlock.includes(product)),
        );
        masters.forEach((master) => master.addRule(-1, terms));
      },
    });
    this.sets.push(set);
    return set;
  }

  /** The fewer of its blocks a set's first pass must change, the quicker that is. */
  private nearestPlan(weights: Float64Array): Assignment {
    const distanceOf = ({ open }: Assignment) =>
      weights.reduce((count, weight, j) => count + +(weight !== open[j]), 0);
    const plans = this.sets.flatMap((set) => set.pricedBase ?? []);
    return plans.reduce(
      (one, other) => (distanceOf(other) <= distanceOf(one) ? other : one),
      plans[0] ?? this.plan,
    );
  }

  private learnFrom(set: BlockSetSteps, estimated: Float64Array): BlockSetSteps {
    const { limits } = this.context;
    if (!set.priceRoughly(this.masters.cutoffForSets)) return set;
    const { prices, base } = set.columns;
    const merged = estimated.map((price, row) =>
      limits.isLive(row, base.open) ? prices[row] : price,
    );
    this.masters.cutAt(Float64Array.from(base.open), limits.settle(merged));
    return set;
  }
}
