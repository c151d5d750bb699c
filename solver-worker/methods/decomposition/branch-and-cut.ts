import { Agenda } from '../agenda';
import type { Pricing } from '../pricing/pricer';
import type { SearchContext } from './context';
import { isSet, withFixed, type Fixings, type MasterSolution } from '../product-master';
import { Relaxation } from './relaxation';
import type { ProductRow } from './product-rows';
import { SetQueue } from './set-queue';
import { WholeModelTurns } from './whole-model-turn';

const MOST_ROOT_ROUNDS = 100;
const ROOT_GAP = 0.001;
const TICKS_BEFORE_FIRST_DIVE = 8e6;
const DIVE_SPACING = 2;
/** Of the ticks before the proof. Ticks are rough, so this leaves room under a fifth of the time. */
const POLISHING_SHARE = 0.1;
/** Per cell: no step that scans every client, and hands in a plan, takes more. */
const TICKS_PER_LONGEST_STEP = 6;

const indexOfHighest = (values: Float64Array) => values.indexOf(Math.max(...values));

/** Branch and cut over which products to open, best bound first. */
export class BranchAndCut {
  private readonly agenda = new Agenda();
  private readonly relaxation: Relaxation;
  private readonly sets: SetQueue;
  private readonly root: Fixings;
  private latest: Fixings;
  private nextDive = TICKS_BEFORE_FIRST_DIVE;

  constructor(
    private readonly context: SearchContext,
    openingRows: readonly ProductRow[],
    root: Fixings,
    startingSet: Float64Array | null,
  ) {
    this.latest = this.root = root;
    this.relaxation = new Relaxation(context, openingRows, root, startingSet);
    this.sets = new SetQueue(context, this.relaxation, this.agenda);
    this.agenda.add(Infinity, () => this.tightenRoot(this.relaxation.start, 1));
    if (startingSet) this.sets.sketch(this.relaxation.start);
  }

  /** Searches until the gap is proven, or the run is stopped. */
  prove(): void {
    const { context, sets } = this;
    const wholeModel = new WholeModelTurns(context);
    while (!this.isProven && !context.shouldStop()) {
      this.step();
      if (this.isProven) break;
      if (context.ticks >= this.nextDive && !sets.isPlanning) {
        this.dive(this.latest);
        this.nextDive = context.ticks * DIVE_SPACING;
      }
      wholeModel.takeIfDue(sets.count);
    }
    this.publish();
  }

  /** Goes on a little after the proof, towards a far smaller gap. */
  polish(): void {
    const { context } = this;
    const allowed = POLISHING_SHARE * context.ticks - TICKS_PER_LONGEST_STEP * context.cells;
    context.allow(allowed);
    while (this.openBound > context.cutoffs.cutoff && !context.shouldStop()) this.step();
    context.allow(Infinity);
  }

  private get isProven(): boolean {
    const { cutoffs } = this.context;
    return this.openBound <= cutoffs.proven || cutoffs.isGapProven;
  }

  private get openBound(): number {
    return Math.max(this.agenda.openBound, this.sets.plans.openBound);
  }

  private step(): void {
    (this.sets.isPlanning ? this.sets.plans : this.agenda).runNext();
    this.publish();
  }

  private publish(): void {
    this.context.cutoffs.publish(Math.max(this.agenda.bound, this.sets.plans.bound));
  }

  /** Cuts halfway between the best point so far and the master's, which stops it from zigzagging. */
  private tightenRoot(inner: Pricing, round: number): void {
    const outer = this.relaxation.master.solve(this.root);
    if (!outer) return;
    const { bound } = outer;
    const isTight = bound - inner.bound < ROOT_GAP * Math.abs(bound);
    if (isTight || round > MOST_ROOT_ROUNDS || (round > 3 && isSet(outer.weights))) {
      return this.agenda.add(bound, () => this.explore(this.root, true));
    }
    const halfway = inner.weights.map((weight, product) => (weight + outer.weights[product]) / 2);
    const pricing = this.relaxation.cutAt(halfway, (inner.bound + bound) / 2);
    const best = pricing.converged && pricing.bound > inner.bound ? pricing : inner;
    this.agenda.add(bound, () => this.tightenRoot(best, round + 1));
  }

  private explore(fixings: Fixings, needsCut: boolean): void {
    const solution = this.relaxation.master.solve(fixings);
    if (!solution) return;
    const { bound, weights } = solution;
    const revisit = (cut: boolean) => this.agenda.add(bound, () => this.explore(fixings, cut));
    this.latest = fixings;
    if (bound < this.agenda.openBound || bound <= this.context.cutoffs.cutoff) {
      // Newer cuts have lowered it, so it waits its turn again.
      revisit(needsCut);
    } else if (isSet(weights)) {
      revisit(needsCut);
      this.sets.take(solution);
    } else if (needsCut) {
      revisit(false);
      this.relaxation.cutAt(weights, bound);
    } else {
      this.branch(this.fixBySlopes(fixings, solution), solution);
    }
  }

  /** Fixes each product whose other choice would take the bound below the cutoff. */
  private fixBySlopes(fixings: Fixings, { bound, weights, slopes }: MasterSolution): Fixings {
    return slopes.reduce((fixed, slope, product) => {
      const otherwise = bound - Math.abs(slope);
      const isFree = fixed.lower[product] < fixed.upper[product];
      const isDecided = weights[product] === +(slope > 0);
      if (!isFree || !isDecided || otherwise > this.context.cutoffs.cutoff) return fixed;
      this.agenda.close(otherwise);
      return withFixed(fixed, product, weights[product]);
    }, fixings);
  }

  private branch(fixings: Fixings, { bound, weights }: MasterSolution): void {
    const { products } = this.context.pricer.problem;
    const fractionality = weights.map((w, j) => Math.min(w, 1 - w) * (1 + products[j].minOffers));
    const product = indexOfHighest(fractionality);
    for (const weight of [0, 1]) {
      this.agenda.add(bound, () => this.explore(withFixed(fixings, product, weight), true));
    }
  }

  /** Sketches the plan of a set near the master's solution. */
  private dive(start: Fixings): void {
    const solution = this.relaxation.master.dive(start);
    const pricing = solution && this.sets.take(solution);
    if (pricing) this.sets.sketch(pricing);
  }
}
