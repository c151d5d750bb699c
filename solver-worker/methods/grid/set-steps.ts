// The grid's steps for one set of open products.
import type { SetSteps } from '../branch-and-price/pricer';
import type { GridContext } from './grid-context';
import type { KnapsackCuts } from './knapsack-cut';
import { CoreSearch } from './plans/core-search';
import { type Pricing } from './pricing/price-search';
import { hurdlePrice } from './pricing/prices';
import { NEWTON, SETS, TICKS } from './tuning';

export class GridSetSteps implements SetSteps {
  private lowestBound: number;
  private cores: CoreSearch | null = null;

  constructor(
    private readonly context: GridContext,
    private pricing: Pricing,
    private readonly knapsackCuts: KnapsackCuts,
  ) {
    this.lowestBound = pricing.bound;
  }

  get bound(): number {
    return Math.min(this.lowestBound, this.cores?.bound ?? Infinity);
  }

  get isExhausted(): boolean {
    return this.cores?.isExhausted ?? false;
  }

  get ticksBeforeMip(): number {
    const { context, pricing } = this;
    const hurdleBinds = pricing.prices[hurdlePrice(pricing.weights.length)] > 0;
    const trait = context.hasFewCosts ? 'fewCosts' : hurdleBinds ? 'hurdleBinds' : 'otherwise';
    return SETS.ticksBeforeMip[trait] + SETS.scansBeforeMip * TICKS.perCellScanned * context.cells;
  }

  price(): boolean {
    this.pricing = this.priceTo(SETS.relativeTolerance);
    this.lowestBound = Math.min(
      this.lowestBound,
      this.pricing.bound,
      this.knapsackCuts.tighten(this.pricing),
    );
    return true;
  }

  dive(): void {
    const worthwhile = this.context.cutoff.value * (1 + SETS.gainWorthADive);
    if (this.pricing.bound <= worthwhile) return;
    const pricing = this.priceTo(SETS.gainWorthADive / 20);
    if (pricing.bound <= worthwhile) return;
    const cores = new CoreSearch(this.context, pricing);
    if (!cores.hasPlan) cores.search();
  }

  search(): void {
    if (this.cores) this.cores.search();
    else this.cores = new CoreSearch(this.context, this.pricing);
  }

  runMip(): void {
    this.cores?.runMip();
  }

  private priceTo(relativeTolerance: number): Pricing {
    const { pricer, cutoff } = this.context;
    const least = pricer.problem.unit.dividesOffers ? SETS.wholeTolerance : SETS.relativeTolerance;
    return pricer.price(this.pricing.weights, {
      tolerance: (bound) => Math.max(least, relativeTolerance * bound),
      cutoff: cutoff.value,
      imbalance: NEWTON.imbalance,
      from: this.pricing,
    });
  }
}
