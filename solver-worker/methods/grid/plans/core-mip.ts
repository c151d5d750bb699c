import { runMip, timeLimitOf } from '../../highs/run-mip';
import type { Pricing } from '../pricing/price-search';
import type { GridDraft } from './grid-draft';
import type { GridContext } from '../grid-context';
import { MIP } from '../tuning';
import { exactCore, variedCore, type Core } from './core';
import { buildCoreModel } from './core-model';
import { buildMoveModel, coreForMoves } from './move-model';
import { groupMoves } from './moves';

const EXACTLY = { mip_rel_gap: 0, mip_abs_gap: 0 };

/**
 * Gives a stubborn set to HiGHS, whose cuts see what knapsacks of single products do not, such as
 * a hurdle that binds.
 */
export class CoreMip {
  private depth = MIP.firstDepth;
  /** Its own, as the planner's may have moved further from the prices than a small core can undo. */
  private draft: GridDraft | undefined;

  /** `round` gives a fresh draft from the prices. */
  constructor(
    private readonly context: GridContext,
    private readonly pricing: Pricing,
    private readonly round: () => GridDraft,
  ) {}

  /** Tries harder each time, and gives a bound on the set. */
  improve(knownBound: number): number {
    const { cutoff, pricer, random } = this.context;
    const { pricing, depth } = this;
    this.depth *= MIP.deepening;
    const bound = Math.min(knownBound, this.countMoves(depth));
    if (bound <= cutoff.proven) return bound;

    const draft = (this.draft ??= this.round());
    const varied = variedCore(draft, pricing, { depth, scales: pricer.scales, random });
    if (varied.length > MIP.largestCore) return bound;
    const lowest = cutoff.value;
    const exact = exactCore(draft, pricing, pricing.bound - lowest, 2 * varied.length);
    const goal = { mostNodes: MIP.nodesPerDepth * depth, knownBound: bound };
    if (exact) return Math.max(this.solve(draft, exact, { ...goal, leastProfit: lowest }), lowest);
    this.solve(draft, varied, { ...goal, leastProfit: -Infinity });
    return bound;
  }

  /** Bounds the set by the move model, and tries for the plan that it points to. */
  private countMoves(depth: number): number {
    const mostNodes = MIP.moveNodesPerDepth * depth;
    const { context, pricing } = this;
    const { highs, cutoff } = context;
    if (!context.hasFewCosts) return Infinity;
    const lowest = cutoff.value;
    // Improvements make some moves gainful, which the model would count many times over.
    const rounded = this.round();
    // A client with k offers in the core has about k² / 4 moves.
    const affordable = Math.sqrt(4 * MIP.movesPerDepth * depth * rounded.problem.clients);
    const most = Math.min(affordable, MIP.mostOffersInMoves);
    const core = exactCore(rounded, pricing, pricing.bound - lowest, most);
    const moves = core && groupMoves(rounded, core);
    if (!moves?.kinds.length || moves.kinds.length > MIP.moveKindsPerDepth * depth) return Infinity;

    let suggested: Core = [];
    const counted = runMip(highs, buildMoveModel(rounded, moves, lowest), {
      options: { ...EXACTLY, ...timeLimitOf(context.progress) },
      onSolution: (values) => (suggested = coreForMoves(moves.kinds, values)),
      shouldStop: (bound, nodes) =>
        bound <= cutoff.proven || nodes > mostNodes || context.shouldStop(),
    });
    const knownBound = Math.max(counted, lowest);
    if (knownBound > cutoff.proven) {
      this.solve(rounded, suggested, { mostNodes, knownBound, leastProfit: -Infinity });
    }
    return knownBound;
  }

  /**
   * Gives a bound on the plans that differ from the draft only inside the core, and earn more than
   * `leastProfit`.
   */
  private solve(
    draft: GridDraft,
    core: Core,
    goal: { mostNodes: number; knownBound: number; leastProfit: number },
  ): number {
    const { context } = this;
    if (core.length === 0) return draft.feasibleProfit;
    const before = draft.flagsOf(core);
    return runMip(context.highs, buildCoreModel(draft, core, goal.leastProfit), {
      options: { ...EXACTLY, ...timeLimitOf(context.progress) },
      start: draft.feasibleProfit > goal.leastProfit ? Float64Array.from(before) : undefined,
      onSolution: (values) => {
        draft.load(core, values);
        context.submit(draft, this.pricing);
      },
      shouldStop: (boundSoFar, nodes) =>
        Math.min(boundSoFar, goal.knownBound) <= context.cutoff.proven ||
        nodes > goal.mostNodes ||
        context.shouldStop(),
    });
  }
}
