import { runMip } from '../highs/run-mip';
import type { Pricing } from '../pricing/pricer';
import type { Draft } from './assignment';
import type { SearchContext } from './context';
import { exactCore, variedCore, type Core } from './core';
import { buildCoreModel } from './core-model';
import { buildMoveModel, coreForMoves } from './move-model';
import { groupMoves } from './moves';

const FIRST_DEPTH = 2;
const DEEPENING = 3;
const NODES_PER_DEPTH = 20;
const MOVE_NODES_PER_DEPTH = 500;
/** HiGHS takes many seconds on the root of a larger move model, so a core goes first. */
const MOVE_KINDS_PER_DEPTH = 500;
/** A larger core could exhaust HiGHS's memory, and take the best plan down with the run. */
const LARGEST_CORE = 150_000;
const MOVES_PER_DEPTH = 100_000;
const MOST_OFFERS_IN_MOVES = 1_000_000;
const EXACTLY = { mip_rel_gap: 0, mip_abs_gap: 0 };

/**
 * Gives a stubborn set to HiGHS, whose cuts see what knapsacks of single products do not, such as
 * a hurdle that binds.
 */
export class CoreMip {
  private depth = FIRST_DEPTH;
  /** Its own, as the planner's may have moved further from the prices than a small core can undo. */
  private draft: Draft | undefined;

  /** `round` gives a fresh draft from the prices. */
  constructor(
    private readonly context: SearchContext,
    private readonly pricing: Pricing,
    private readonly round: () => Draft,
  ) {}

  /** Tries harder each time, and gives a bound on the set. */
  improve(knownBound: number): number {
    const { cutoffs, pricer, random } = this.context;
    const { pricing, depth } = this;
    this.depth *= DEEPENING;
    const bound = Math.min(knownBound, this.countMoves(depth));
    if (bound <= cutoffs.proven) return bound;

    const draft = (this.draft ??= this.round());
    const varied = variedCore(draft, pricing, { depth, scales: pricer.scales, random });
    if (varied.length > LARGEST_CORE) return bound;
    const { cutoff } = cutoffs;
    const exact = exactCore(draft, pricing, pricing.bound - cutoff, 2 * varied.length);
    const goal = { mostNodes: NODES_PER_DEPTH * depth, knownBound: bound };
    if (exact) return Math.max(this.solve(draft, exact, { ...goal, leastProfit: cutoff }), cutoff);
    this.solve(draft, varied, { ...goal, leastProfit: -Infinity });
    return bound;
  }

  /** Bounds the set by the move model, and tries for the plan that it points to. */
  private countMoves(depth: number): number {
    const mostNodes = MOVE_NODES_PER_DEPTH * depth;
    const { context, pricing } = this;
    const { highs, cutoffs } = context;
    if (!context.hasFewCosts) return Infinity;
    const { cutoff } = cutoffs;
    // Improvements make some moves gainful, which the model would count many times over.
    const rounded = this.round();
    // A client with k offers in the core has about k² / 4 moves.
    const affordable = Math.sqrt(4 * MOVES_PER_DEPTH * depth * rounded.problem.clients);
    const most = Math.min(affordable, MOST_OFFERS_IN_MOVES);
    const core = exactCore(rounded, pricing, pricing.bound - cutoff, most);
    const moves = core && groupMoves(rounded, core);
    if (!moves?.kinds.length || moves.kinds.length > MOVE_KINDS_PER_DEPTH * depth) return Infinity;

    let suggested: Core = [];
    const counted = runMip(highs, buildMoveModel(rounded, moves, cutoff), {
      options: EXACTLY,
      onSolution: (values) => (suggested = coreForMoves(moves.kinds, values)),
      shouldStop: (bound, nodes) =>
        bound <= cutoffs.proven || nodes > mostNodes || context.shouldStop(),
    });
    const knownBound = Math.max(counted, cutoff);
    if (knownBound > cutoffs.proven) {
      this.solve(rounded, suggested, { mostNodes, knownBound, leastProfit: -Infinity });
    }
    return knownBound;
  }

  /**
   * Gives a bound on the plans that differ from the draft only inside the core, and earn more than
   * `leastProfit`.
   */
  private solve(
    draft: Draft,
    core: Core,
    goal: { mostNodes: number; knownBound: number; leastProfit: number },
  ): number {
    const { context } = this;
    if (core.length === 0) return draft.feasibleProfit;
    const before = draft.flagsOf(core);
    return runMip(context.highs, buildCoreModel(draft, core, goal.leastProfit), {
      options: EXACTLY,
      start: draft.feasibleProfit > goal.leastProfit ? Float64Array.from(before) : undefined,
      onSolution: (values) => {
        draft.load(core, values);
        context.submit(draft, this.pricing);
      },
      shouldStop: (boundSoFar, nodes) =>
        Math.min(boundSoFar, goal.knownBound) <= context.cutoffs.proven ||
        nodes > goal.mostNodes ||
        context.shouldStop(),
    });
  }
}
