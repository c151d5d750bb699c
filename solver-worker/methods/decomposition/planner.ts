import { runMip } from '../highs/run-mip';
import type { Pricing } from '../pricing/pricer';
import type { Assignment } from './assignment';
import type { SearchContext } from './context';
import { exactCore, variedCore, type Core } from './core';
import { applyValues, buildCoreModel, currentValues } from './core-model';
import { roundPricing } from './rounding';

const FIRST_DEPTH = 2;
const DEEPENING = 3;
const NODES_PER_DEPTH = 20;
/** Depth times open products: past this, HiGHS takes seconds, which polishing is not worth. */
const MOST_POLISHING_EFFORT = 200;
/** A smaller gain waits until HiGHS ends, as checking a large plan takes time. */
const GAIN_WORTH_SHOWING = 1e-4;

interface CoreGoal {
  /** Plans that earn no more than this are left out of the model. */
  readonly leastProfit: number;
  readonly isEnough: (nodes: number, bound: number) => boolean;
}

/** Turns one priced set into plans, with more effort each time, until its best is proven. */
export class Planner {
  /** No plan of this set earns more. */
  bound: number;
  /** Nothing more can be learnt about this set. */
  exhausted = false;
  private depth = FIRST_DEPTH;
  private readonly assignment: Assignment;

  constructor(
    private readonly context: SearchContext,
    private readonly pricing: Pricing,
  ) {
    const { pricer, standard } = context;
    this.bound = standard.roundDownFor(pricing.weights, pricing.bound);
    pricer.restoreThresholds(pricing);
    this.assignment = roundPricing(pricer.problem, pricing, pricer.scales);
    this.submitIfAbove(standard.bestProfit);
  }

  get isCheap(): boolean {
    return this.depth * this.assignment.open.length <= MOST_POLISHING_EFFORT;
  }

  /** Finds some plan of the set quickly, if that is easy. */
  sketch(): void {
    if (this.assignment.isFeasible) return;
    this.solveCore(this.variedCore(), {
      leastProfit: -Infinity,
      isEnough: (nodes) => this.assignment.isFeasible || nodes > NODES_PER_DEPTH,
    });
  }

  improve(): void {
    const { assignment, pricing } = this;
    const { standard, progress } = this.context;
    const { cutoff } = standard;
    if (this.bound <= cutoff) return;
    const mostNodes = NODES_PER_DEPTH * this.depth;
    const varied = this.variedCore();
    const exact = exactCore(assignment, pricing, pricing.bound - cutoff, 2 * varied.length);
    this.depth *= DEEPENING;
    if (!exact) {
      this.solveCore(varied, { leastProfit: -Infinity, isEnough: (nodes) => nodes > mostNodes });
      return;
    }
    const coreBound = this.solveCore(exact, {
      leastProfit: cutoff,
      isEnough: (nodes, bound) => nodes > mostNodes && bound <= standard.proven,
    });
    const bound = standard.roundDownFor(pricing.weights, Math.max(coreBound, cutoff));
    this.bound = Math.min(this.bound, bound);
    this.exhausted = !progress.shouldStop();
  }

  private variedCore(): Core {
    const { pricer, random } = this.context;
    const breadth = { depth: this.depth, scales: pricer.scales, random };
    return variedCore(this.assignment, this.pricing, breadth);
  }

  /** Gives a bound on the plans that differ from the assignment only inside the core. */
  private solveCore(core: Core, { leastProfit, isEnough }: CoreGoal): number {
    const { highs, progress, standard } = this.context;
    const { assignment } = this;
    if (core.length === 0) return assignment.isFeasible ? assignment.profit : -Infinity;
    const ownProfit = () => (assignment.isFeasible ? assignment.profit : -Infinity);
    const bound = runMip(highs, buildCoreModel(assignment, core, leastProfit), {
      options: { mip_rel_gap: 0, mip_abs_gap: 0 },
      start: ownProfit() > leastProfit ? currentValues(assignment, core) : undefined,
      onSolution: (values) => {
        applyValues(assignment, core, values);
        this.submitIfAbove(standard.bestProfit * (1 + GAIN_WORTH_SHOWING));
      },
      shouldStop: (boundSoFar, nodes) => {
        const cutoff = standard.cutoffBeside(Math.max(standard.bestProfit, ownProfit()));
        const isDone = Math.min(boundSoFar, this.bound) <= cutoff;
        return isDone || isEnough(nodes, boundSoFar) || progress.shouldStop();
      },
    });
    this.submitIfAbove(standard.bestProfit);
    return bound;
  }

  private submitIfAbove(profit: number): void {
    const { assignment } = this;
    const { progress, instance } = this.context;
    if (assignment.isFeasible && assignment.profit > profit) {
      progress.submit(assignment.toPlan(instance));
    }
  }
}
