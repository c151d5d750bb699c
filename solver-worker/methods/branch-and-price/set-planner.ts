// The one way to plan a set of open products: price it, then let the pricer's own search and HiGHS
// take ever longer turns, until its bound no longer matters or nothing is left to learn.
import type { SetSteps } from './pricer';
import type { SearchContext } from './search-context';
import { PRODUCT_SEARCH } from './tuning';

export class SetPlanner {
  private isPriced = false;
  /** Of the pricer's own search. */
  private ticks = 0;
  private nextMip = 0;

  /** `knownBound` is the master's. */
  constructor(
    private readonly context: SearchContext,
    private readonly open: Float64Array,
    private readonly steps: SetSteps,
    private readonly knownBound = Infinity,
  ) {}

  /** No plan of this set is worth more. */
  get bound(): number {
    const bound = Math.min(this.steps.bound, this.knownBound);
    return this.isPriced ? this.context.cutoff.roundDownFor(this.open, bound) : bound;
  }

  get isExhausted(): boolean {
    return this.steps.isExhausted;
  }

  advance(): void {
    const { context, steps } = this;
    if (!this.isPriced) {
      this.isPriced = steps.price();
      this.nextMip = steps.ticksBeforeMip;
    } else if (this.ticks < this.nextMip || this.bound <= context.cutoff.proven) {
      const before = context.ticks;
      steps.search();
      this.ticks += context.ticks - before;
    } else {
      this.nextMip *= PRODUCT_SEARCH.mipSpacing;
      steps.runMip();
    }
  }
}

/** Where no product has a fixed cost, a minimum or a rival, there is nothing to search over. */
export function planOnlySet(context: SearchContext, open: Float64Array, steps: SetSteps): void {
  const planner = new SetPlanner(context, open, steps);
  while (planner.bound > context.cutoff.proven && !planner.isExhausted && !context.shouldStop())
    planner.advance();
  context.cutoff.publish(planner.bound);
}
