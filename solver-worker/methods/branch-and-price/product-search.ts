// The one search over which products to open: Benders branch and cut, best bound first. A pricer
// gives the cuts, and the steps that plan each whole set.
import type { Instance } from '../../model/instance';
import { NodeQueue } from './node-queue';
import type { PricedPoint, Pricer, SetSteps, Verifier } from './pricer';
import { isSet, withFixed, type Fixings, type MasterSolution } from './product-master';
import type { SearchContext } from './search-context';
import { SetQueue } from './set-queue';
import { PRODUCT_SEARCH as TUNING } from './tuning';
import { WholeModelTurns } from './whole-model-turns';

const indexOfHighest = (values: Float64Array) => values.indexOf(Math.max(...values));

export class ProductSearch<Point extends PricedPoint> {
  /** The open nodes. Their bounds are valid unless the pricer is sampled. */
  private readonly tree = new NodeQueue();
  private readonly sets: SetQueue;
  private verifier: Verifier | null = null;
  /** The sets that have been cut at, each with its point until it is taken over from the master. */
  private readonly seen = new Map<string, Point | null>();
  private latest: Fixings;
  private nextDive: number;
  private rootRounds = 0;
  private isAtRoot = true;

  constructor(
    private readonly context: SearchContext,
    private readonly pricer: Pricer<Point>,
    private readonly instance: Instance,
  ) {
    this.latest = pricer.root;
    this.nextDive = pricer.hasDearCuts ? 0 : TUNING.ticksBeforeFirstDive;
    this.sets = new SetQueue(context, pricer.isSampled ? null : this.tree);
    const firstBound = pricer.isSampled
      ? Infinity
      : (pricer.master.solve(pricer.root)?.bound ?? -Infinity);
    this.tree.add(firstBound, () => this.tightenRoot([pricer.start]));
    this.publish();
    if (pricer.earlierSet)
      pricer.stepsFor(pricer.earlierSet.weights, pricer.earlierSet.point).dive();
  }

  /** Searches until the gap is proven, or the run is stopped. */
  prove(): void {
    const { context, pricer } = this;
    const wholeModel = new WholeModelTurns(context, this.instance);
    while (!this.isProven && !context.shouldStop()) {
      this.step();
      if (this.isProven) break;
      const mayDive = pricer.hasDearCuts ? !this.isAtRoot : !this.sets.isPlanning;
      if (context.ticks >= this.nextDive && mayDive) {
        this.dive(this.latest);
        this.nextDive = context.ticks * TUNING.diveSpacing;
      }
      wholeModel.takeIfDue(this.sets.count);
    }
    this.publish();
  }

  /** Goes on a little after the proof, towards a far smaller gap. No step may take over `longestStep`. */
  polish(longestStep: number): void {
    const { context } = this;
    context.allow(TUNING.polishingShare * context.ticks - longestStep);
    while (this.openBound > context.cutoff.value && !context.shouldStop()) this.step();
    context.allow(Infinity);
  }

  private get isProven(): boolean {
    const { cutoff } = this.context;
    return this.openBound <= cutoff.proven || cutoff.isGapProven;
  }

  private get openBound(): number {
    return Math.max(
      (this.verifier ?? { bound: this.tree.openBound }).bound,
      this.sets.queue.openBound,
    );
  }

  private step(): void {
    const { tree, sets, verifier } = this;
    const { proven } = this.context.cutoff;
    if (!verifier) (sets.isPlanning ? sets.queue : tree).runNext();
    else {
      const urgent = Math.max(tree.openBound, proven + TUNING.smallGap * this.pricer.scale);
      if (sets.queue.openBound >= urgent || verifier.bound <= proven) sets.queue.runNext();
      else if (tree.openBound > proven) tree.runNext();
      else verifier.step();
    }
    this.publish();
  }

  private publish(): void {
    this.context.cutoff.publish(
      Math.max((this.verifier ?? this.tree).bound, this.sets.queue.bound),
    );
  }

  /** Cuts halfway between the best point so far and the master's, which stops it from zigzagging. */
  private tightenRoot(points: Point[]): void {
    const { pricer } = this;
    const { master, root } = pricer;
    const valueOf = (point: Point) =>
      pricer.hasDearCuts ? master.boundAt(point.weights) : point.bound;
    const inner = points.reduce((one, other) => (valueOf(other) > valueOf(one) ? other : one));
    const outer = master.solve(root);
    const requeue = (run: () => void) =>
      this.tree.add(pricer.isSampled ? Infinity : (outer?.bound ?? -Infinity), run);
    const gap = pricer.hasDearCuts
      ? TUNING.rootGapWithDearCuts * pricer.scale
      : TUNING.rootGap * Math.abs(outer?.bound ?? 0);
    const rounds = this.rootRounds++;
    if (
      !outer ||
      outer.bound - valueOf(inner) < gap ||
      rounds >= TUNING.mostRootRounds ||
      (rounds >= 3 && isSet(outer.weights))
    ) {
      this.isAtRoot = false;
      this.verifier = pricer.verifier?.(inner, this.sets) ?? null;
      return requeue(() => this.explore(root, true));
    }
    const halfway = inner.weights.map((weight, product) => (weight + outer.weights[product]) / 2);
    const point = pricer.cutAt(halfway, (valueOf(inner) + outer.bound) / 2, inner);
    requeue(() =>
      this.tightenRoot(point.isFeasible || pricer.hasDearCuts ? [...points, point] : points),
    );
  }

  private explore(fixings: Fixings, needsCut: boolean): void {
    const { pricer, tree } = this;
    const solution = pricer.master.solve(fixings);
    if (!solution) return;
    const { bound, weights } = solution;
    const revisit = (cut: boolean) => tree.add(bound, () => this.explore(fixings, cut));
    this.latest = fixings;
    if (bound < tree.openBound || bound <= this.context.cutoff.value) {
      // Newer cuts have lowered it, so it waits its turn again.
      revisit(needsCut);
    } else if (isSet(weights)) {
      revisit(needsCut);
      this.visitSet(solution);
    } else if (needsCut) {
      revisit(false);
      pricer.cutAt(weights, bound, solution);
    } else {
      this.branch(pricer.isSampled ? fixings : this.fixBySlopes(fixings, solution), solution);
    }
  }

  /**
   * A set gets a cut first, which keeps most from coming back and so spares the master a row. One
   * whose cut is only an estimate is taken over when it does come back. Gives its steps once taken.
   */
  private visitSet(solution: MasterSolution, isDiving = false): SetSteps | null {
    const { pricer, seen } = this;
    const { weights, bound } = solution;
    const key = weights.join('');
    const isNew = !seen.has(key);
    const point = isNew ? pricer.cutAt(weights, bound, solution) : seen.get(key);
    const waits = pricer.isSampled && isNew && !(isDiving && point?.isFeasible);
    seen.set(key, waits && point ? point : null);
    if (waits) return null;
    const steps = point ? pricer.stepsFor(weights, point) : null;
    if (steps) this.sets.add(weights, steps, pricer.isSampled ? Infinity : bound);
    if (!isNew || pricer.isSampled) pricer.exclude(weights);
    return steps;
  }

  /** Fixes each product whose other choice would take the bound below the cutoff. */
  private fixBySlopes(fixings: Fixings, { bound, weights, slopes }: MasterSolution): Fixings {
    return slopes.reduce((fixed, slope, product) => {
      const otherwise = bound - Math.abs(slope);
      const isFree = fixed.lower[product] < fixed.upper[product];
      const isDecided = weights[product] === +(slope > 0);
      if (!isFree || !isDecided || otherwise > this.context.cutoff.value) return fixed;
      this.tree.close(otherwise);
      return withFixed(fixed, product, weights[product]);
    }, fixings);
  }

  private branch(fixings: Fixings, solution: MasterSolution): void {
    const { branchingWeights, hasDearCuts } = this.pricer;
    const urgency = solution.weights.map(
      (weight, j) => Math.min(weight, 1 - weight) * branchingWeights[j],
    );
    const product = indexOfHighest(
      hasDearCuts ? this.tryBranches(fixings, solution, urgency) : urgency,
    );
    for (const weight of [0, 1])
      this.tree.add(solution.bound, () => this.explore(withFixed(fixings, product, weight), true));
  }

  /** Strong branching: scores the most urgent products by what the master loses either way. */
  private tryBranches(
    fixings: Fixings,
    { bound }: MasterSolution,
    urgency: Float64Array,
  ): Float64Array {
    const { master, scale } = this.pricer;
    const least = urgency.slice().sort().at(-TUNING.mostBranchesTried) ?? 0;
    const lossAt = (product: number, weight: number) => {
      const loss = bound - (master.solve(withFixed(fixings, product, weight))?.bound ?? -Infinity);
      return Math.min(Math.max(loss / scale, 1e-5), 1);
    };
    return urgency.map((own, product) =>
      own > 0 && own >= least ? own ** 0.1 * lossAt(product, 0) * lossAt(product, 1) : 0,
    );
  }

  /** Plans a set near the master's solution out of turn, so that there is something to show and to keep. */
  private dive(start: Fixings): void {
    const { pricer, context } = this;
    for (let left = pricer.hasDearCuts ? TUNING.mostDivesInARow : 1; left > 0; left--) {
      const solution = pricer.master.dive(start);
      const worthwhile = pricer.hasDearCuts
        ? context.cutoff.incumbent + TUNING.gainWorthADearDive * pricer.scale
        : -Infinity;
      if (!solution || solution.bound <= worthwhile) return;
      const [steps, before] = [this.visitSet(solution, true), context.cutoff.incumbent];
      steps?.dive();
      if (context.cutoff.incumbent > before) return;
    }
  }
}
