/**
 * The one bookkeeper of a plan under search: its goal, and what it adds up to in each row that ties
 * clients together. The checker has the last word.
 */
export class RunningTotals {
  goal = 0;
  readonly activities: Float64Array;
  /** Per row: what rounding has added to it (Kahan's), as a million equal amounts drift. */
  private readonly errors: Float64Array;

  /** `limits` are the most that counts as keeping each row, as `tolerance.ts` has eased them. */
  constructor(readonly limits: Float64Array) {
    this.activities = new Float64Array(limits.length);
    this.errors = new Float64Array(limits.length);
  }

  /** Negative where the row is broken. */
  slack(row: number): number {
    return this.limits[row] - this.activities[row];
  }

  addToRow(row: number, amount: number): void {
    const corrected = amount - this.errors[row];
    const activity = this.activities[row] + corrected;
    this.errors[row] = activity - this.activities[row] - corrected;
    this.activities[row] = activity;
  }

  protected clearRow(row: number): void {
    this.activities[row] = this.errors[row] = 0;
  }
}
