import { BlockRows } from '../../formulation/block-rows';
import { emptyPlan, type Plan } from '../../model/plan';
import type { RunningTotals } from '../running-totals';
import type { Context } from './context';

/** The one draft plan, which lives in the shards. */
export class Draft {
  /** Whoever worked on it last. */
  owner: object | null = null;
  totals!: RunningTotals;
  private plan: Plan | undefined;
  private rows: BlockRows | undefined;

  constructor(private readonly context: Context) {}

  get blockRows(): BlockRows {
    return (this.rows ??= new BlockRows(this.context.formulation));
  }

  /** It holds until the next call. */
  toPlan(): Plan {
    this.plan ??= emptyPlan(this.context.formulation.instance);
    this.context.team.run('publish', this.plan.offers);
    return this.plan;
  }

  adopt({ offers }: Plan, limits = this.totals.limits): void {
    this.totals = this.context.ledger.total(this.context.team.run('adopt', offers), limits);
  }
}
