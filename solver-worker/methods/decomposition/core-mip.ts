import { runMip } from '../highs/run-mip';
import type { Pricing } from '../pricing/pricer';
import type { Draft } from './assignment';
import type { SearchContext } from './context';
import { exactCore, variedCore, type Core } from './core';
import { buildCoreModel } from './core-model';
import { buildMoveModel, coreForMoves } from './move-model';
import { groupMoves } from './moves';

const FIRST_DEPTH = 4;
const DEEPENING = 3;
const NODES_PER_DEPTH = 20;
const MOVE_NODES_PER_DEPTH = 200;
/** A larger core could exhaust HiGHS's memory, and take the best plan down with the run. */
const LARGEST_CORE = 150_000;
const MOST_OFFERS_IN_MOVES = 1_000_000;
const EXACTLY = { mip_rel_gap: 0, mip_abs_gap: 0 };

/**
 * Gives a stubborn set to HiGHS, whose cuts see what knapsacks of single products do not, such as
 * a hurdle that binds.
 */
export class CoreMip {
  private depth = FIRST_DEPTH;

  /** `round` gives a fresh draft from the prices. */
  constructor(
    private readonly context: SearchContext,
    private readonly pricing: Pricing,
    private readonly draft: Draft,
    private readonly round: () => Draft,
  ) {}

  /** Tries harder each time, and gives a bound on the set. */
  improve(knownBound: number): number {
    const { cutoffs, pricer, random } = this.context;
    const { draft, pricing, depth } = this;
    this.depth *= DEEPENING;
    const bound = Math.min(knownBound, this.countMoves(MOVE_NODES_PER_DEPTH * depth));
    if (bound <= cutoffs.proven) return bound;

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
  private countMoves(mostNodes: number): number {
    const { context, pricing } = this;
    const { highs, cutoffs } = context;
    if (!context.hasFewCosts) return Infinity;
    const { cutoff } = cutoffs;
    // Improvements make some moves gainful, which the model would count many times over.
    const rounded = this.round();
    const core = exactCore(rounded, pricing, pricing.bound - cutoff, MOST_OFFERS_IN_MOVES);
    const moves = core && groupMoves(rounded, core);
    if (!moves?.kinds.length) return Infinity;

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
   * `leastProfit`. The draft is left as it was, as the planner is in the middle of a core of its own.
   */
  private solve(
    draft: Draft,
    core: Core,
    goal: { mostNodes: number; knownBound: number; leastProfit: number },
  ): number {
    const { context } = this;
    if (core.length === 0) return draft.feasibleProfit;
    const before = draft.flagsOf(core);
    const bound = runMip(context.highs, buildCoreModel(draft, core, goal.leastProfit), {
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
    draft.load(core, before);
    return bound;
  }
}
