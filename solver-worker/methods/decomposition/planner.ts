import { BranchAndPrice } from '../branch-and-price/branch-and-price';
import type { Pricing } from '../pricing/pricer';
import { hurdlePrice } from '../pricing/prices';
import type { Draft } from './assignment';
import type { SearchContext } from './context';
import { describeCore, exactCore, variedCore, type Core } from './core';
import { CoreMip } from './core-mip';
import { roundPricing } from './rounding';

const FIRST_DEPTH = 4;
/** The first core is exact if that takes no more offers than this. */
const SMALL_CORE = 400;
/** A later one may have this many for each unit of depth and each product. */
const EXACT_OFFERS_PER_DEPTH = 50;
/** The ticks of the first round. They double with the depth. */
const FIRST_ROUND = 2e6;
/** HiGHS gets its first turn after this many ticks, and another each time they have grown so much. */
const TICKS_BEFORE_MIP = { fewCosts: 4e6, hurdleBinds: 3e7, otherwise: 3e8 };
const SCANS_BEFORE_MIP = 4;
const MIP_SPACING = 3;
const TREE_SHARES = { exact: 4, varied: 1 };
/** Per cell of the problem. */
const TICKS_PER_SCAN = 2;

/** Turns one priced set into plans, with more effort each time, until its best is proven. */
export class Planner {
  /** No plan of this set earns more. */
  bound = Infinity;
  /** Nothing more can be learnt about this set. */
  exhausted = false;
  private readonly draft: Draft;
  private readonly steps = this.deepen();
  private readonly mip: CoreMip;
  private ticks = 0;
  private nextMip: number;

  constructor(
    private readonly context: SearchContext,
    private readonly pricing: Pricing,
  ) {
    this.tighten(pricing.bound);
    this.draft = this.round();
    const hurdleBinds = pricing.prices[hurdlePrice(pricing.weights.length)] > 0;
    const trait = context.hasFewCosts ? 'fewCosts' : hurdleBinds ? 'hurdleBinds' : 'otherwise';
    this.nextMip = TICKS_BEFORE_MIP[trait] + SCANS_BEFORE_MIP * TICKS_PER_SCAN * context.cells;
    this.mip = new CoreMip(context, pricing, () => this.round());
    context.submit(this.draft, pricing);
  }

  /** Finds some plan of the set quickly, if that is easy. */
  sketch(): void {
    if (!this.draft.isFeasible()) this.improve();
  }

  improve(): void {
    const isProven = this.bound <= this.context.cutoffs.proven;
    if (this.ticks < this.nextMip || isProven) {
      this.exhausted = this.steps.next().done === true;
      return;
    }
    this.nextMip *= MIP_SPACING;
    this.tighten(this.mip.improve(this.bound));
  }

  /** Searches ever larger cores, until one holds every offer that a better plan could change. */
  private *deepen(): Generator<void, void> {
    const { cutoffs, pricer, random } = this.context;
    const { draft, pricing } = this;
    for (let depth = FIRST_DEPTH; this.bound > cutoffs.cutoff; depth *= 2) {
      const polishes = this.bound <= cutoffs.proven;
      const products = Math.max(draft.open.length, 4);
      const most = depth === FIRST_DEPTH ? SMALL_CORE : EXACT_OFFERS_PER_DEPTH * depth * products;
      const exact = this.exactCore(polishes, most);
      const ticks = (FIRST_ROUND * depth) / FIRST_DEPTH;
      if (exact) {
        const isFinished = yield* this.settle(exact, polishes, ticks);
        // Only a plan that the checker turned down leaves a finished search above its target.
        if (isFinished && (polishes || this.bound > cutoffs.proven)) return;
      } else {
        const core = variedCore(draft, pricing, { depth, scales: pricer.scales, random });
        this.chargeScans(1);
        const search = this.searchCore(core, polishes, TREE_SHARES.varied);
        do yield search.step();
        while (!search.engine.isFinished && search.engine.work < ticks);
      }
    }
  }

  /** Searches an exact core to the end, or until a better plan has made a far smaller one exact. */
  private *settle(core: Core, polishes: boolean, firstReview: number): Generator<void, boolean> {
    const outside = this.target(polishes);
    const { engine, step } = this.searchCore(core, polishes, TREE_SHARES.exact);
    for (let review = firstReview; ;) {
      step();
      this.tighten(Math.max(engine.bound, outside));
      if (engine.isFinished) return true;
      yield;
      if (engine.work < review || core.length <= SMALL_CORE) continue;
      review *= 2;
      if (this.target(polishes) > outside && this.exactCore(polishes, core.length / 2))
        return false;
    }
  }

  private searchCore(core: Core, polishes: boolean, treeShare: number) {
    const { context, draft, pricing } = this;
    const { cells, problem } = describeCore(draft, core, pricing);
    let charged = 0;
    const chargeWork = () => {
      this.charge(engine.work - charged);
      charged = engine.work;
    };
    const goal = {
      cutoff: (profit: number) => this.target(true, profit),
      target: (profit: number) => this.target(polishes, profit),
      shouldStop() {
        chargeWork();
        return context.shouldStop();
      },
    };
    const { bound } = pricing;
    const engine: BranchAndPrice = new BranchAndPrice(problem, goal, context.random, {
      bound,
      treeShare,
    });
    if (draft.isFeasible()) engine.consider(draft.flagsOf(cells));
    const step = () => {
      const { profit } = engine;
      engine.step();
      chargeWork();
      if (engine.profit === profit || engine.profit <= draft.feasibleProfit) return;
      draft.load(cells, engine.made);
      context.submit(draft, pricing);
    };
    return { engine, step };
  }

  /** The bound that this set must come down to, if `profit` were found as well. */
  private target(polishes: boolean, profit = -Infinity): number {
    const { cutoffs } = this.context;
    const best = Math.max(cutoffs.incumbent, profit);
    const threshold = polishes ? cutoffs.cutoffBeside(best) : cutoffs.provenBeside(best);
    return cutoffs.roundUpFor(this.pricing.weights, threshold);
  }

  private exactCore(polishes: boolean, most: number): Core | null {
    const core = exactCore(
      this.draft,
      this.pricing,
      this.pricing.bound - this.target(polishes),
      most,
    );
    if (core) this.chargeScans(1);
    return core;
  }

  private round(): Draft {
    const { pricer } = this.context;
    pricer.restoreThresholds(this.pricing);
    this.chargeScans(1);
    return roundPricing(pricer.problem, this.pricing, pricer.scales);
  }

  private tighten(bound: number): void {
    const rounded = this.context.cutoffs.roundDownFor(this.pricing.weights, bound);
    this.bound = Math.min(this.bound, rounded);
  }

  private chargeScans(scans: number): void {
    this.charge(scans * TICKS_PER_SCAN * this.context.cells);
  }

  private charge(ticks: number): void {
    this.ticks += ticks;
    this.context.charge(ticks);
  }
}
