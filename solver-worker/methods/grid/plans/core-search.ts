import { BranchAndPrice } from '../knapsacks/branch-and-price';
import type { Pricing } from '../pricing/price-search';
import type { GridDraft } from './grid-draft';
import type { GridContext } from '../grid-context';
import { CORES, TICKS } from '../tuning';
import { describeCore, exactCore, variedCore, type Core } from './core';
import { CoreMip } from './core-mip';
import { roundPricing } from './rounding';

/** Rounds one priced set, and searches ever larger cores around that plan. */
export class CoreSearch {
  /** No plan of this set earns more. */
  bound = Infinity;
  /** Nothing more can be learnt about this set. */
  isExhausted = false;
  private readonly draft: GridDraft;
  private readonly steps = this.deepen();
  private readonly mip: CoreMip;

  constructor(
    private readonly context: GridContext,
    private readonly pricing: Pricing,
  ) {
    this.tighten(pricing.bound);
    this.draft = this.round();
    this.mip = new CoreMip(context, pricing, () => this.round());
    context.submit(this.draft, pricing);
  }

  get hasPlan(): boolean {
    return this.draft.isFeasible();
  }

  search(): void {
    this.isExhausted = this.steps.next().done === true;
  }

  runMip(): void {
    this.tighten(this.mip.improve(this.bound));
  }

  /** Searches ever larger cores, until one holds every offer that a better plan could change. */
  private *deepen(): Generator<void, void> {
    const { cutoff, pricer, random } = this.context;
    const { draft, pricing } = this;
    for (let depth = CORES.firstDepth; this.bound > cutoff.value; depth *= 2) {
      const polishes = this.bound <= cutoff.proven;
      const products = Math.max(draft.open.length, 4);
      const most =
        depth === CORES.firstDepth ? CORES.small : CORES.exactOffersPerDepth * depth * products;
      const exact = this.exactCore(polishes, most);
      const ticks = (CORES.firstTicks * depth) / CORES.firstDepth;
      if (exact) {
        const isFinished = yield* this.settle(exact, polishes, ticks);
        // Only a plan that the checker turned down leaves a finished search above its target.
        if (isFinished && (polishes || this.bound > cutoff.proven)) return;
      } else {
        const core = variedCore(draft, pricing, { depth, scales: pricer.scales, random });
        this.chargeScans(1);
        const search = this.searchCore(core, polishes, CORES.treeShares.varied);
        do yield search.step();
        while (!search.engine.isFinished && search.engine.work < ticks);
      }
    }
  }

  /** Searches an exact core to the end, or until a better plan has made a far smaller one exact. */
  private *settle(core: Core, polishes: boolean, firstReview: number): Generator<void, boolean> {
    const outside = this.target(polishes);
    const { engine, step } = this.searchCore(core, polishes, CORES.treeShares.exact);
    for (let review = firstReview; ;) {
      step();
      this.tighten(Math.max(engine.bound, outside));
      if (engine.isFinished) return true;
      yield;
      if (engine.work < review || core.length <= CORES.small) continue;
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
      this.context.charge(engine.work - charged);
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
    const { cutoff } = this.context;
    const best = Math.max(cutoff.incumbent, profit);
    const threshold = polishes ? cutoff.valueBeside(best) : cutoff.provenBeside(best);
    return cutoff.roundUpFor(this.pricing.weights, threshold);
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

  private round(): GridDraft {
    const { pricer } = this.context;
    pricer.restoreThresholds(this.pricing);
    this.chargeScans(1);
    return roundPricing(pricer.problem, this.pricing, pricer.scales);
  }

  private tighten(bound: number): void {
    const rounded = this.context.cutoff.roundDownFor(this.pricing.weights, bound);
    this.bound = Math.min(this.bound, rounded);
  }

  private chargeScans(scans: number): void {
    this.context.charge(scans * TICKS.perCellScanned * this.context.cells);
  }
}
