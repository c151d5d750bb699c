// The whole sets that the search has taken over from the master. Each step of a set waits until its
// bound is the best one left.
import { NodeQueue } from './node-queue';
import type { SetSink, SetSteps } from './pricer';
import type { SearchContext } from './search-context';
import { SetPlanner } from './set-planner';

export class SetQueue implements SetSink {
  readonly queue = new NodeQueue();
  /** How many sets it has been given. */
  count = 0;

  /** `tree` has the open nodes, if their bounds are valid. */
  constructor(
    private readonly context: SearchContext,
    private readonly tree: NodeQueue | null,
  ) {}

  /**
   * Whether it is the sets' turn and not the tree's. They go first within half the gap: where many
   * sets nearly tie, one good plan proves them all.
   */
  get isPlanning(): boolean {
    const bound = this.queue.openBound;
    const other = this.tree?.openBound ?? -Infinity;
    return (
      (bound > -Infinity && bound >= other) ||
      (bound > this.context.cutoff.proven && this.isNearBest(bound))
    );
  }

  /** `knownBound` is the master's. A set that is far from the best waits among the nodes at first. */
  add(weights: Float64Array, steps: SetSteps, knownBound = Infinity): void {
    const planner = new SetPlanner(this.context, weights, steps, knownBound);
    const advance = () => {
      planner.advance();
      if (planner.isExhausted) this.queue.close(planner.bound);
      else this.queue.add(planner.bound, advance);
    };
    this.count++;
    (this.tree && !this.isNearBest(planner.bound) ? this.tree : this.queue).add(
      planner.bound,
      advance,
    );
  }

  private isNearBest(bound: number): boolean {
    const lead = (Math.min(this.context.cutoff.gap, 1) / 2) * Math.max(bound, 0);
    return bound + lead >= (this.tree?.openBound ?? -Infinity);
  }
}
