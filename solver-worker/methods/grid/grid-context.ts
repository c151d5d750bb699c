import type { GridInstance } from '../../model/instance';
import { SearchContext } from '../branch-and-price/search-context';
import type { Highs } from '../highs/runtime';
import type { SolveOptions } from '../method';
import type { Progress } from '../progress';
import type { GridDraft } from './plans/grid-draft';
import { hasFewCosts } from './plans/moves';
import type { PriceSearch, Pricing } from './pricing/price-search';
import { TICKS } from './tuning';

/** Keeps a bound that is a whole number from rounding down past it. */
const ROUNDING_MARGIN = 1e-6;

/** What every stage of the grid's pricer works with. Money is in the problem's unit. */
export class GridContext extends SearchContext {
  readonly cells: number;
  /** Then offers tie in bulk, which suits the move model and not the knapsacks. */
  readonly hasFewCosts: boolean;
  /** The pricing of the incumbent's set, if this search found it. */
  incumbentPricing: Pricing | null = null;

  constructor(
    readonly instance: GridInstance,
    options: SolveOptions,
    progress: Progress,
    readonly pricer: PriceSearch,
    highs: Highs,
  ) {
    const { unit, products, clients } = pricer.problem;
    const openingGains = products.map(({ fixedCost }) => -fixedCost);
    // The hurdle keeps every plan's profit at or above 0.
    const facts = {
      unit: unit.size,
      step: +unit.dividesOffers,
      openingGains,
      floor: 0,
      noise: ROUNDING_MARGIN,
    };
    super(facts, options, progress, highs);
    this.hasFewCosts = hasFewCosts(pricer.problem);
    this.cells = clients * products.length;
  }

  override get ticks(): number {
    return super.ticks + this.pricer.passes * this.ticksPerPass;
  }

  override allow(ticks: number): void {
    super.allow(ticks);
    this.pricer.mostPasses = this.pricer.passes + ticks / this.ticksPerPass;
  }

  /** Hands the draft to the checker, if it would be the incumbent. */
  submit(draft: GridDraft, pricing: Pricing): void {
    const before = this.cutoff.incumbent;
    if (!(draft.feasibleProfit - before > 1e-12 * Math.abs(draft.profit))) return;
    this.charge(this.instance.cost.length);
    this.progress.submit(draft.toPlan(this.instance));
    if (this.cutoff.incumbent > before) this.incumbentPricing = pricing;
  }

  private get ticksPerPass(): number {
    return this.cells / 2 + 10 * this.pricer.problem.products.length ** 2 + TICKS.perPass;
  }
}
