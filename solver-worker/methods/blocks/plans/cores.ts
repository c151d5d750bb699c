// HiGHS's turns at a set of products. A core is the few offers that may change, while the rest stay.
import { BlockRows } from '../../../formulation/block-rows';
import { runMip, timeLimitOf } from '../../highs/run-mip';
import { MOST_BINARIES } from '../../milp/milp';
import { WholeModel } from '../../milp/whole-model';
import type { Assignment } from '../assignment';
import type { BlockContext } from '../block-context';
import { marginFactors } from '../packing/coefficients';
import { BLOCK_SEARCH } from '../tuning';

export interface Core {
  readonly offers: readonly number[];
  /** By their numbers in the formulation. */
  readonly blocks: readonly number[];
}

/** A little less than the whole gap, as HiGHS rounds too. */
const GAP_FOR_HIGHS = 0.99;

/** Every offer that a plan within `slack` of the prices' bound could change. Null if over `most`. */
export function coreWithin(
  context: BlockContext,
  plan: Assignment,
  prices: Float64Array,
  slack: number,
  most: number,
): Core | null {
  const { packing, team, search } = context;
  const { length } = packing.shards;
  const factors = marginFactors(packing.coefficients, prices, plan.open);
  // Shards are fair samples, so one that holds far more than its part finds an oversized core out early.
  const mostOfOne = Math.min((2 * most) / length + 200, MOST_BINARIES);
  const fixing = {
    packing,
    factors,
    plan: plan.offers,
    slack,
    most: mostOfOne,
    mostNodes: BLOCK_SEARCH.cutNodes,
  };
  const parts = team.run('listUnfixed', fixing, length);
  search.charge(10 * Math.min(plan.offers.length, 10 * most));
  if (!parts.every((part) => part !== null)) return null;
  const core = {
    offers: parts.flatMap(({ offers }) => offers),
    blocks: parts.flatMap(({ blocks }) => blocks),
  };
  return core.offers.length <= Math.min(most, MOST_BINARIES) ? core : null;
}

export interface CoreRun {
  readonly mostNodes: number;
  /** Hears each plan that beats the one before. It holds until the next. */
  readonly onPlan: (offers: Uint8Array, objective: number) => void;
  /** Hears each bound on the plans that differ only within the core. True ends the run. */
  readonly onBound: (bound: number) => boolean;
}

/** Gives HiGHS's best plan, if any, and whether it searched the core to the end. */
export function solveCore(context: BlockContext, plan: Assignment, core: Core, run: CoreRun) {
  const { formulation, search } = context;
  const { progress, highs, cutoff } = search;
  const { open, goal } = plan;
  const model = new WholeModel(formulation, new BlockRows(formulation), {
    goal,
    activities: plan.activities.map((_, row) => plan.limits[row] - plan.slack(row)),
    blocks: core.blocks,
    free: new Set(core.offers),
    taken: plan.offers,
    open,
  });
  let best: Assignment | null = null;
  let { objective } = plan;
  let isFinished = true;
  const bound = runMip(highs, model.data, {
    options: {
      mip_rel_gap: GAP_FOR_HIGHS * Math.min(cutoff.gap, 1),
      mip_abs_gap: 0,
      ...timeLimitOf(progress),
    },
    start: objective > -Infinity ? model.columnsOf(plan.offers, open) : undefined,
    onSolution(values) {
      if (!(model.objectiveOf(values) > objective)) return;
      objective = model.objectiveOf(values);
      const { offers } = (best ??= plan.copy());
      model.offers.forEach((offer, column) => (offers[offer] = Math.round(values[column])));
      // HiGHS may go on for long, and a stop should keep what it has.
      run.onPlan(offers, objective);
    },
    shouldStop(boundSoFar, nodes) {
      isFinished &&= !(
        run.onBound(boundSoFar * model.unit) ||
        nodes > run.mostNodes ||
        search.shouldStop()
      );
      return !isFinished;
    },
  });
  run.onBound(bound * model.unit);
  return {
    offers: (best as Assignment | null)?.offers ?? null,
    isFinished: isFinished && bound < Infinity,
  };
}
