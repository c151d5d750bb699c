// The moves from a draft: each gives one unit another of its columns.
import { Growing } from '../../../model/growing';
import type { LinkingLimits } from '../linking-limits';
import { scoreOf, SparseSums } from '../prices/pool';
import { CHAINS } from '../tuning';
import type { PoolDraft } from './draft';

export class Moves {
  readonly count: number;
  /** Per move. Its cost is its reduced cost: what it loses in priced gain. */
  readonly units: Int32Array;
  readonly columns: Int32Array;
  readonly costs: Float64Array;
  /** Per move and one more, and then per entry: what it adds to a linking row. */
  readonly entryStarts: Int32Array;
  readonly rows: Int32Array;
  readonly values: Float64Array;
  /** The moves by rising cost. */
  readonly order: Int32Array;
  /** List `2r` has the moves that lower row `r`, and `2r + 1` those that raise it, by rising cost. */
  readonly listStarts: Int32Array;
  readonly lists: Int32Array;

  /** It takes units from `firstUnit` on, and stops past `most` moves. */
  constructor(
    limits: LinkingLimits,
    draft: PoolDraft,
    prices: Float64Array,
    firstUnit = 0,
    most = Infinity,
  ) {
    const { pool, choices } = draft;
    const [units, columns, entryStarts, rows] = [0, 1, 2, 3].map(() => new Growing(Int32Array));
    const [costs, values] = [0, 1].map(() => new Growing(Float64Array));
    const change = new SparseSums(prices.length);
    const listStarts = (this.listStarts = new Int32Array(2 * prices.length + 1));
    // A total moves each of many shares by so little that only those near their limits can notice.
    const shareRows = limits.shareRows.filter(
      (row) =>
        prices[row] > 0 ||
        draft.slack(row) <
          CHAINS.nearLimit *
            Math.abs(limits.totalFactors[row]) *
            limits.typical[limits.totals[row]],
    );
    entryStarts.push(0);
    for (let seen = 0; seen < choices.length && units.length < most; seen++) {
      const unit = (firstUnit + seen) % choices.length;
      const current = scoreOf(pool, choices[unit], prices);
      for (let column = pool.columnStarts[unit]; column < pool.columnStarts[unit + 1]; column++) {
        if (column === choices[unit]) continue;
        change.addColumn(pool, column, 1);
        change.addColumn(pool, choices[unit], -1);
        for (const row of shareRows) {
          const total = change.sums[limits.totals[row]];
          if (total !== 0) change.add(row, limits.totalFactors[row] * total);
        }
        for (let at = 0; at < change.count; at++) {
          const row = change.touched[at];
          if (change.sums[row] === 0 || row >= limits.count) continue;
          rows.push(row);
          values.push(change.sums[row]);
          listStarts[2 * row + +(change.sums[row] > 0)]++;
        }
        change.clear();
        units.push(unit);
        columns.push(column);
        costs.push(current - scoreOf(pool, column, prices));
        entryStarts.push(rows.length);
      }
    }
    this.count = units.length;
    [this.units, this.columns, this.entryStarts, this.rows] = [
      units.items,
      columns.items,
      entryStarts.items,
      rows.items,
    ];
    [this.costs, this.values] = [costs.items, values.items];
    this.order = sortedByKey(costs.items, this.count);

    for (let list = 1; list < listStarts.length; list++) listStarts[list] += listStarts[list - 1];
    this.lists = new Int32Array(rows.length);
    for (let rank = this.count - 1; rank >= 0; rank--) {
      const move = this.order[rank];
      for (let entry = this.entryStarts[move]; entry < this.entryStarts[move + 1]; entry++)
        this.lists[--listStarts[2 * this.rows[entry] + +(this.values[entry] > 0)]] = move;
    }
  }

  /** In ticks. */
  get work(): number {
    return 20 * this.count + 3 * this.lists.length;
  }
}

/** A comparing sort takes several times as long, so each place rides in the low bits of its key. */
function sortedByKey(keys: Float64Array, count: number): Int32Array {
  const tagged = keys.slice(0, count);
  const halves = new Int32Array(tagged.buffer);
  for (let at = 0; at < count; at++) halves[2 * at] = at;
  tagged.sort();
  const order = new Int32Array(count);
  for (let at = 0; at < count; at++) order[at] = halves[2 * at];
  return order;
}
