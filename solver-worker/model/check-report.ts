// What the checker says of a plan, and the arithmetic that all its parts judge by.

/** Forgives binary rounding alone: 1.1 × 100 must not exceed 110. */
const RELATIVE_TOLERANCE = 1e-12;
/** A bad plan can break a rule at each of a million clients. */
const MOST_VIOLATIONS_LISTED = 1000;

export type ViolationKind =
  | 'hurdle'
  | 'budget'
  | 'contact-limit'
  | 'minimum'
  | 'cannibal-pair'
  | 'ineligible'
  | 'closed'
  | 'repeated-product'
  | 'limit'
  | 'conflict'
  | 'only-with';

export interface Violation {
  readonly rule: ViolationKind;
  /** Of one of the campaign's own rules. */
  readonly name?: string;
  /** By how much the rule is missed, in its measure. */
  readonly amount: number;
  readonly message: string;
}

export interface ProductTotals {
  readonly open: boolean;
  readonly offers: number;
  readonly spend: number;
  readonly revenue: number;
  /** Revenue less spend and, if open, the fixed cost. */
  readonly contribution: number;
}

/** How one group stands under a rule; with windows, in its worst. */
export interface GroupUse {
  /** Null for the whole campaign. */
  readonly group: string | null;
  readonly min: number | null;
  readonly max: number | null;
  /** The one of the two that is nearer. */
  readonly limit: number | null;
  /** The sum, the mean or the share, past contacts included. Null for the mean of nothing. */
  readonly use: number | null;
  /** In units of the measure. An average or a share is multiplied out. */
  readonly shortfall: number;
}

/** The figures of a rule's tightest group, but the shortfall of all its groups together. */
export interface RuleUse extends GroupUse {
  readonly name: string;
  readonly groupsAtLimit: number;
  readonly groupsMissed: number;
  /** What its shortfall takes from the objective. 0 for a hard rule. */
  readonly penalty: number;
}

export interface CheckReport {
  /** Missing a soft rule is no violation. */
  readonly feasible: boolean;
  readonly violations: readonly Violation[];
  /** Counts those left off the list too. */
  readonly violationCount: number;
  readonly profit: number;
  /** The goal less all penalties. */
  readonly objective: number;
  readonly revenue: number;
  readonly offerCost: number;
  readonly fixedCost: number;
  readonly offers: number;
  readonly clientsReached: number;
  readonly products: readonly ProductTotals[];
  /** In the order of `rulesOf`. */
  readonly rules: readonly RuleUse[];
}

export class Violations {
  readonly listed: Violation[] = [];
  count = 0;

  add(rule: ViolationKind, amount: number, message: () => string, name?: string): void {
    if (++this.count > MOST_VIOLATIONS_LISTED) return;
    this.listed.push({ rule, ...(name === undefined ? {} : { name }), amount, message: message() });
  }
}

export const show = (value: number) => String(Number(value.toPrecision(12)));

/** By how much `value` is above `limit`, beyond the rounding of terms that add up to `size`. */
export function excessOver(value: number, limit: number, size = 0): number {
  const excess = value - limit;
  return excess > RELATIVE_TOLERANCE * Math.max(Math.abs(limit), size) ? excess : 0;
}

/** Sums that keep what rounding drops (Neumaier's), so that millions of decimals add up exactly. */
export class ExactSums {
  /** Per sum: its rounded total, what that dropped, and the total of its terms' sizes. */
  private readonly cells: Float64Array;

  constructor(count: number) {
    this.cells = new Float64Array(3 * count);
  }

  add(sum: number, value: number): void {
    const { cells } = this;
    const before = cells[3 * sum];
    const total = before + value;
    const isSmaller = Math.abs(value) <= Math.abs(before);
    cells[3 * sum] = total;
    cells[3 * sum + 1] += isSmaller ? before - total + value : value - total + before;
    cells[3 * sum + 2] += Math.abs(value);
  }

  total(sum: number): number {
    return this.cells[3 * sum] + this.cells[3 * sum + 1];
  }

  size(sum: number): number {
    return this.cells[3 * sum + 2];
  }

  hasNegative(): boolean {
    for (let sum = 0; 3 * sum < this.cells.length; sum++) if (this.total(sum) < 0) return true;
    return false;
  }

  clear(sum: number): void {
    this.cells[3 * sum] = this.cells[3 * sum + 1] = this.cells[3 * sum + 2] = 0;
  }
}

/** NaN stands for no bound, and for the mean of nothing. */
export type GroupVisitor = (
  group: number,
  min: number,
  max: number,
  use: number,
  shortfall: number,
  /** What an average, a share or a ratio was divided by. */
  divisor?: number,
) => void;

/** How near a figure is to its bounds, as a share of them. Without bounds, the largest is nearest. */
export function roomOf(min: number, max: number, use: number): number {
  const below = (use - min) / (Math.abs(min) || 1);
  const above = (max - use) / (Math.abs(max) || 1);
  if (Number.isNaN(below)) return Number.isNaN(above) ? 2 - Math.atan(use || 0) : above;
  return above < below ? above : below;
}

const orNull = (value: number) => (Number.isFinite(value) ? value : null);

export function groupUse(
  group: string | null,
  min: number,
  max: number,
  use: number,
  shortfall: number,
): GroupUse {
  const limit = Number.isNaN(max) || use - min < max - use ? min : max;
  return {
    group,
    min: orNull(min),
    max: orNull(max),
    limit: orNull(limit),
    use: orNull(use),
    shortfall,
  };
}

/** Boils a rule's groups down to its line of the report. */
export class RuleTally {
  private shortfall = 0;
  private groupsMissed = 0;
  private groupsAtLimit = 0;
  private room = Infinity;
  private tightest = [-1, NaN, NaN, 0];

  readonly add: GroupVisitor = (group, min, max, use, shortfall) => {
    const room = shortfall > 0 ? -1 - shortfall : Math.max(roomOf(min, max, use), 0);
    this.shortfall += shortfall;
    if (shortfall > 0) this.groupsMissed++;
    else if (room <= RELATIVE_TOLERANCE && !(Number.isNaN(min) && Number.isNaN(max)))
      this.groupsAtLimit++;
    if (room >= this.room) return;
    this.room = room;
    this.tightest = [group, min, max, use];
  };

  report(name: string, labelOf: (group: number) => string | null, penalty = 0): RuleUse {
    const { shortfall, groupsMissed, groupsAtLimit } = this;
    const [group, min, max, use] = this.tightest;
    const figures = groupUse(group < 0 ? null : labelOf(group), min, max, use, shortfall);
    return { name, ...figures, groupsAtLimit, groupsMissed, penalty: penalty * shortfall };
  }
}
