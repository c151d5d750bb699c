import { sharedUint8 } from '../../model/shared-array';
import { RunningTotals } from '../running-totals';
import { FEASIBILITY_TOLERANCE } from '../tolerance';
import type { LinkingLimits, RowFacts } from './linking-limits';
import type { PoolPart } from './prices/pool';

/** What some offers add up to in the linking rows, and in the totals that shares divide by. */
export class RowTotals extends RunningTotals {
  constructor(
    private readonly rows: Pick<RowFacts, 'totals' | 'totalFactors'>,
    limits: Float64Array,
  ) {
    super(limits);
  }

  override slack(row: number): number {
    const { totals, totalFactors } = this.rows;
    const own = this.limits[row] - this.activities[row];
    if (totals[row] < 0) return own;
    const share = totalFactors[row] * this.activities[totals[row]];
    return own - share + FEASIBILITY_TOLERANCE * Math.abs(share);
  }

  /** The row after the last is the goal. */
  add(row: number, amount: number): void {
    if (row === this.limits.length) this.goal += amount;
    else this.addToRow(row, amount);
  }
}

/**
 * The totals of a plan under search, at one set of open products. Its goal is that of the offers, less
 * the penalties inside blocks.
 */
export class LinkingTotals extends RowTotals {
  constructor(
    protected readonly linking: LinkingLimits,
    /** Per product. */
    readonly open: Uint8Array,
    limits = linking.limitsAt(open),
  ) {
    super(linking, limits);
  }

  /** `-Infinity` if a hard linking row is broken. The checker has the last word. */
  get objective(): number {
    const { linking } = this;
    return this.goal + linking.openingGain(this.open) - linking.penaltyAt((row) => this.slack(row));
  }

  get brokenRows(): number {
    let count = 0;
    for (let row = 0; row < this.linking.count; row++)
      count += +(this.linking.shortfalls[row] < 0 && this.slack(row) < 0);
    return count;
  }

  addChanges({ changedRows, changes }: Pick<PoolPart, 'changedRows' | 'changes'>): void {
    for (let at = 0; at < changes.length; at++) this.add(changedRows[at], changes[at]);
  }

  takeOver({ activities, goal }: LinkingTotals): void {
    this.activities.set(activities);
    this.goal = goal;
  }
}

/** A plan under search, with its totals. It may still break any row. */
export class Assignment extends LinkingTotals {
  /** Per offer of the instance, on shared memory. */
  readonly offers: Uint8Array;

  /** It starts empty. */
  constructor(linking: LinkingLimits, open: Uint8Array, offerCount: number, limits?: Float64Array) {
    super(linking, open, limits);
    this.offers = sharedUint8(offerCount);
  }

  /** At another set of products, it may hold offers of closed ones. */
  copy(open = this.open): Assignment {
    const copy = new Assignment(
      this.linking,
      open,
      this.offers.length,
      open === this.open ? this.limits : undefined,
    );
    copy.offers.set(this.offers);
    copy.takeOver(this);
    return copy;
  }
}
