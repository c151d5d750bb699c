import { BlockRows } from '../../formulation/block-rows';
import { formulate } from '../../formulation/formulation';
import { runMip } from '../highs/run-mip';
import { MIP_ROUNDING } from '../milp/milp';
import { WholeModel } from '../milp/whole-model';
import type { SearchContext } from './context';
import { openProductsOf } from './sensitivities';

/** Above this, HiGHS spends many seconds on the root alone. */
const MOST_CELLS = 6000;
/** Fewer sets than this say that the gap is inside them, where knapsacks beat HiGHS. */
const LEAST_SETS = 10;
const FIRST_TICKS = 2.5e7;
const FIRST_NODES = 300;
const GROWTH = 4;

/**
 * Where each product makes only a few offers, prices mislead about set after set, and the whole MILP
 * is the better tool. It gets ever longer turns, so that whichever is faster ends the search.
 */
export class WholeModelTurns {
  private scale = 1;

  constructor(private readonly context: SearchContext) {}

  takeIfDue(setsTaken: number): void {
    const { cells, ticks } = this.context;
    if (cells > MOST_CELLS || setsTaken < LEAST_SETS || ticks < FIRST_TICKS * this.scale) return;
    this.run(FIRST_NODES * this.scale);
    while (FIRST_TICKS * this.scale <= ticks) this.scale *= GROWTH;
  }

  private run(mostNodes: number): void {
    const { instance, highs, progress, options, cutoffs } = this.context;
    const formulation = formulate(instance);
    const blockRows = new BlockRows(formulation);
    const model = new WholeModel(formulation, blockRows);
    const { plan } = progress.findings;
    const open = plan ? openProductsOf(instance, plan) : [];
    const openings = instance.forced.map((_, product) => +open.includes(product));
    const bound = runMip(highs, model.data, {
      options: { mip_rel_gap: Math.min(options.gap, 1), mip_abs_gap: 0 },
      start: plan ? model.columnsOf(plan.offers, openings) : undefined,
      onSolution(values) {
        const offers = new Uint8Array(instance.eligible.length);
        model.offers.forEach((offer, column) => (offers[offer] = Math.round(values[column])));
        progress.submit({ offers });
      },
      shouldStop(boundSoFar, nodes) {
        if (Number.isFinite(boundSoFar)) progress.tighten(boundSoFar * model.unit);
        return cutoffs.isGapProven || nodes > mostNodes || progress.shouldStop();
      },
    });
    progress.tighten(bound * model.unit, MIP_ROUNDING * model.unit);
  }
}
