// A plan that takes one whole column of each unit of a pool.
import { LinkingTotals, type Assignment } from '../assignment';
import type { LinkingLimits } from '../linking-limits';
import { SparseSums, type Pool } from '../prices/pool';
import { PLANNING } from '../tuning';

export class PoolDraft extends LinkingTotals {
  /** Per unit: its column. */
  readonly choices: Int32Array;

  /** Starts with each unit's weightiest column. */
  constructor(
    linking: LinkingLimits,
    readonly base: Assignment,
    readonly pool: Pool,
  ) {
    super(linking, base.open, base.limits);
    this.takeOver(base);
    const { columnStarts, weights } = pool;
    this.choices = new Int32Array(pool.keys.length);
    for (let unit = 0; unit < this.choices.length; unit++) {
      let heaviest = columnStarts[unit];
      for (let column = heaviest + 1; column < columnStarts[unit + 1]; column++)
        if (weights[column] > weights[heaviest]) heaviest = column;
      this.book((this.choices[unit] = heaviest), 1);
    }
  }

  choose(unit: number, column: number): void {
    if (column === this.choices[unit]) return;
    this.book(this.choices[unit], -1);
    this.book((this.choices[unit] = column), 1);
  }

  restore(choices: Int32Array): void {
    for (let unit = 0; unit < choices.length; unit++) this.choose(unit, choices[unit]);
  }

  /** Rounds the pool's weights by error diffusion: a unit takes the column that best cancels the errors so far. */
  round(prices: Float64Array): void {
    const { pool, linking } = this;
    const { columnStarts, weights } = pool;
    const importance = prices.map(
      (price, row) =>
        (Math.abs(price) + PLANNING.unpricedImportance * linking.priceScales[row]) /
        linking.typical[row],
    );
    const errors = new Float64Array(prices.length);
    const error = new SparseSums(prices.length);
    const writeError = (unit: number, column: number) => {
      error.clear();
      error.addColumn(pool, column, 1);
      for (let other = columnStarts[unit]; other < columnStarts[unit + 1]; other++)
        if (weights[other] > 0) error.addColumn(pool, other, -weights[other]);
    };
    for (let unit = 0; unit < this.choices.length; unit++) {
      if (weights[this.choices[unit]] > 1 - 1e-9) continue;
      let [best, least] = [this.choices[unit], Infinity];
      for (let column = columnStarts[unit]; column < columnStarts[unit + 1]; column++) {
        if (weights[column] <= 0) continue;
        writeError(unit, column);
        let growth = 0;
        for (let at = 0; at < error.count; at++) {
          const row = error.touched[at];
          growth += importance[row] * error.sums[row] * (error.sums[row] + 2 * errors[row]);
        }
        if (growth < least) [best, least] = [column, growth];
      }
      writeError(unit, best);
      for (let at = 0; at < error.count; at++)
        errors[error.touched[at]] += error.sums[error.touched[at]];
      this.choose(unit, best);
    }
  }

  toAssignment(): Assignment {
    const { flipStarts, flips } = this.pool;
    const plan = this.base.copy();
    for (const column of this.choices)
      for (let at = flipStarts[column]; at < flipStarts[column + 1]; at++)
        plan.offers[flips[at]] ^= 1;
    plan.takeOver(this);
    return plan;
  }

  private book(column: number, sign: number): void {
    const { gains, entryStarts, rows, values } = this.pool;
    this.goal += sign * gains[column];
    for (let entry = entryStarts[column]; entry < entryStarts[column + 1]; entry++)
      this.addToRow(rows[entry], sign * values[entry]);
  }
}
