import { runMip } from '../highs/run-mip';
import type { Pricing } from '../pricing/pricer';
import type { Assignment } from './assignment';
import type { SearchContext } from './context';
import { exactCore, variedCore, type Core } from './core';
import { applyValues, buildCoreModel, currentValues } from './core-model';
import { buildMoveModel, coreForMoves } from './move-model';
import { groupMoves } from './moves';
import { roundPricing } from './rounding';

const FIRST_DEPTH = 2;
const DEEPENING = 3;
const NODES_PER_DEPTH = 20;
const MOVE_NODES_PER_DEPTH = 200;
/** HiGHS proves a core of this size in seconds. */
const MANAGEABLE_CORE = 3000;
/** A larger core could exhaust HiGHS's memory, and take the best plan down with the run. */
const LARGEST_CORE = 150_000;
const MOST_OFFERS_IN_MOVES = 1_000_000;
/** Offers times nodes. After more, the next core takes seconds, which polishing is not worth. */
const MOST_POLISHING_EFFORT = 10_000;
const NODES_FOR_THE_ROOT = 10;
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
  bound = Infinity;
  /** Nothing more can be learnt about this set. */
  exhausted = false;
  private depth = FIRST_DEPTH;
  private latestEffort = 0;
  private assignment: Assignment;

  constructor(
    private readonly context: SearchContext,
    private readonly pricing: Pricing,
  ) {
    this.tighten(pricing.bound);
    this.assignment = this.round();
    this.submitIfAbove(context.standard.bestProfit);
  }

  get isCheap(): boolean {
    return this.latestEffort <= MOST_POLISHING_EFFORT;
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
    const { standard } = this.context;
    if (this.bound <= standard.cutoff) return;
    const mostNodes = NODES_PER_DEPTH * this.depth;
    const varied = this.variedCore();
    this.exhausted = varied.length > LARGEST_CORE;
    if (this.exhausted) return;
    const needsProof =
      this.assignment.isFeasible && this.depth > FIRST_DEPTH && this.bound > standard.proven;
    const mostExact = Math.max(2 * varied.length, needsProof ? MANAGEABLE_CORE : 0);
    const exact = this.exactCore(this.assignment, mostExact);
    if (exact) return this.settle(exact, mostNodes);

    this.solveCore(varied, { leastProfit: -Infinity, isEnough: (nodes) => nodes > mostNodes });
    const isStuck = this.depth > FIRST_DEPTH && this.bound > standard.proven;
    if (isStuck) {
      this.countMoves(MOVE_NODES_PER_DEPTH * this.depth);
      this.latestEffort = Infinity;
    }
    this.depth *= DEEPENING;
  }

  /** Solves a core that holds every better plan of the set. */
  private settle(exact: Core, mostNodes: number): void {
    const { standard, progress } = this.context;
    const { cutoff } = standard;
    const bound = this.solveCore(exact, {
      leastProfit: cutoff,
      isEnough: (nodes, boundSoFar) => nodes > mostNodes && boundSoFar <= standard.proven,
    });
    this.tighten(Math.max(bound, cutoff));
    this.exhausted = !progress.shouldStop();
  }

  /** Lowers the bound by the move model, and tries for the plan that it points to. */
  private countMoves(mostNodes: number): void {
    const { highs, pricer, standard, progress } = this.context;
    if (!pricer.problem.unit.dividesOffers) return;
    const { cutoff } = standard;
    // HiGHS's changes make some moves gainful, which the model would count many times over.
    const rounded = this.round();
    const core = this.exactCore(rounded, MOST_OFFERS_IN_MOVES);
    const moves = core && groupMoves(rounded, core);
    if (!moves?.kinds.length) return;

    let suggested: Core = [];
    const bound = runMip(highs, buildMoveModel(rounded, moves, cutoff), {
      options: { mip_rel_gap: 0, mip_abs_gap: 0 },
      onSolution: (values) => (suggested = coreForMoves(moves.kinds, values)),
      shouldStop: (boundSoFar, nodes) =>
        boundSoFar <= standard.proven || nodes > mostNodes || progress.shouldStop(),
    });
    this.tighten(Math.max(bound, cutoff));
    if (suggested.length === 0 || this.bound <= standard.proven) return;
    this.assignment = rounded;
    this.solveCore(suggested, { leastProfit: -Infinity, isEnough: (nodes) => nodes > mostNodes });
  }

  private round(): Assignment {
    const { pricer } = this.context;
    pricer.restoreThresholds(this.pricing);
    return roundPricing(pricer.problem, this.pricing, pricer.scales);
  }

  private tighten(bound: number): void {
    const rounded = this.context.standard.roundDownFor(this.pricing.weights, bound);
    this.bound = Math.min(this.bound, rounded);
  }

  private exactCore(assignment: Assignment, most: number): Core | null {
    const slack = this.pricing.bound - this.context.standard.cutoff;
    return exactCore(assignment, this.pricing, slack, most);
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
    let nodesUsed = 0;
    const bound = runMip(highs, buildCoreModel(assignment, core, leastProfit), {
      options: { mip_rel_gap: 0, mip_abs_gap: 0 },
      start: ownProfit() > leastProfit ? currentValues(assignment, core) : undefined,
      onSolution: (values) => {
        applyValues(assignment, core, values);
        this.submitIfAbove(standard.bestProfit * (1 + GAIN_WORTH_SHOWING));
      },
      shouldStop: (boundSoFar, nodes) => {
        nodesUsed = nodes;
        const cutoff = standard.cutoffBeside(Math.max(standard.bestProfit, ownProfit()));
        const isDone = Math.min(boundSoFar, this.bound) <= cutoff;
        return isDone || isEnough(nodes, boundSoFar) || progress.shouldStop();
      },
    });
    this.latestEffort = core.length * (nodesUsed + NODES_FOR_THE_ROOT);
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
