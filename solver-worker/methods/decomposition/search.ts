import type { Pricing } from '../pricing/pricer';
import { Agenda } from './agenda';
import type { SearchContext } from './context';
import { forcedFixings, indexOfHighest, isSet, withFixed, type Fixings } from './fixings';
import type { MasterSolution } from './master';
import { Relaxation } from './relaxation';
import { SetQueue } from './set-queue';

const MOST_ROOT_ROUNDS = 100;
const ROOT_GAP = 0.001;
const MOST_POLISHING_TASKS = 40;
/** Work is counted in cells passed over, not in seconds, so that a run repeats exactly. */
const WORK_BEFORE_FIRST_DIVE = 12e6;
const LEAST_WORK_PER_PASS = 30e3;
const DIVE_SPACING = 2;

/** Branch and cut over which products to open, best bound first. */
export class Search {
  private readonly agenda = new Agenda();
  private readonly relaxation: Relaxation;
  private readonly sets: SetQueue;
  private readonly root: Fixings;
  private latest: Fixings;

  constructor(private readonly context: SearchContext) {
    this.relaxation = new Relaxation(context);
    this.sets = new SetQueue(context, this.relaxation, this.agenda);
    this.latest = this.root = forcedFixings(context.instance, context.pricer.problem);
  }

  /** Gives up where prices mislead, as they do when each product makes only a few offers. */
  run(mostSetsPlanned: number): 'ended' | 'gave-up' {
    const { agenda } = this;
    const { standard, progress } = this.context;
    let polishingTasks = 0;
    let nextDive = WORK_BEFORE_FIRST_DIVE;
    agenda.add(Infinity, () => this.tightenRoot(this.relaxation.start, 1));
    try {
      while (agenda.openBound > standard.cutoff && !progress.shouldStop()) {
        if (this.isProven && ++polishingTasks > MOST_POLISHING_TASKS) break;
        if (!this.isProven && this.sets.planned > mostSetsPlanned) return 'gave-up';
        agenda.runNext();
        if (this.work >= nextDive && !this.isProven) {
          this.dive(this.latest);
          nextDive = this.work * DIVE_SPACING;
        }
        standard.publish(agenda.bound);
      }
      return 'ended';
    } finally {
      this.relaxation.master.dispose();
    }
  }

  private get isProven(): boolean {
    return this.agenda.openBound <= this.context.standard.proven;
  }

  private get work(): number {
    const { passes, problem } = this.context.pricer;
    return passes * Math.max(problem.clients * problem.products.length, LEAST_WORK_PER_PASS);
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
    if (bound < this.agenda.openBound || bound <= this.context.standard.cutoff) {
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
      if (!isFree || !isDecided || otherwise > this.context.standard.cutoff) return fixed;
      this.agenda.close(otherwise);
      return withFixed(fixed, product, weights[product]);
    }, fixings);
  }

  private branch(fixings: Fixings, { bound, weights }: MasterSolution): void {
    const { products } = this.context.pricer.problem;
    const doubts = weights.map((w, j) => Math.min(w, 1 - w) * (1 + products[j].minOffers));
    const product = indexOfHighest(doubts);
    for (const weight of [0, 1]) {
      this.agenda.add(bound, () => this.explore(withFixed(fixings, product, weight), true));
    }
  }

  /** Rounds the master's solution to a set, one product at a time, and sketches its plan. */
  private dive(start: Fixings): void {
    const { master } = this.relaxation;
    let fixings = start;
    let solution = master.solve(fixings);
    while (solution && !isSet(solution.weights)) {
      const product = indexOfHighest(solution.weights.map((weight) => weight % 1));
      const options = [1, 0].map((weight) => withFixed(fixings, product, weight));
      const [opened, closed] = options.map((option) => master.solve(option));
      const opens = opened && (!closed || opened.bound >= closed.bound);
      [fixings, solution] = opens ? [options[0], opened] : [options[1], closed];
    }
    const pricing = solution && this.sets.take(solution);
    if (pricing) this.sets.sketch(pricing);
  }
}
