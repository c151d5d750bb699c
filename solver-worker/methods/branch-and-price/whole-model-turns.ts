import type { Instance } from '../../model/instance';
import { runWholeModel } from '../milp/milp';
import type { SearchContext } from './search-context';
import { WHOLE_MODEL } from './tuning';

/**
 * Where each product makes only a few offers, prices mislead about set after set, and the whole MILP
 * is the better tool. It gets ever longer turns, so that whichever is faster ends the search.
 */
export class WholeModelTurns {
  private scale = 1;

  constructor(
    private readonly context: SearchContext,
    private readonly instance: Instance,
  ) {}

  takeIfDue(setsTaken: number): void {
    const { context, instance } = this;
    const { mostOffers, leastSets, wideGap, ticks, nodes, growth } = WHOLE_MODEL;
    const { objective, bound } = context.progress.findings;
    const isWide = setsTaken > 1 && bound - objective > wideGap * Math.abs(bound);
    if (
      instance.eligible.length > mostOffers ||
      (setsTaken < leastSets && !isWide) ||
      context.ticks < ticks * this.scale
    )
      return;
    const { highs, options, progress, cutoff } = context;
    const mostNodes = nodes * this.scale;
    runWholeModel(
      highs,
      instance,
      options,
      progress,
      progress.findings.plan,
      (done) => cutoff.isGapProven || done > mostNodes,
    );
    while (ticks * this.scale <= context.ticks) this.scale *= growth;
  }
}
