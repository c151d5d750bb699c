// Writes one part's share of the next pool, a unit at a time.
import { Growing } from '../../../model/growing';
import type { ChangeSink } from '../packing/open-block';
import { POOL } from '../tuning';
import { ColumnList, SparseSums, type Pool, type PoolPart } from './pool';

export interface PoolTerms {
  /** Per linking row. A column is kept if it would be its unit's best at some prices within the radii. */
  readonly prices: Float64Array;
  readonly radii: Float64Array;
  /** Per offer. The writer changes it. */
  readonly base: Uint8Array;
  readonly previous: Pool | null;
}

/** What is left of two amounts that cancel, as a share of a typical one. */
const CANCELLED = 1e-14;

export class PoolWriter {
  /** The column under way: what it adds to each row and to the goal, and its flips. */
  readonly added: SparseSums;
  /** Takes a change straight into the base plan. */
  readonly committing: ChangeSink;
  private readonly goal: number;
  /** The columns that the current unit may get. */
  private readonly drafts = new ColumnList();
  private readonly scores: number[] = [];
  private readonly signatures: number[] = [];
  private readonly order: number[] = [];
  private selected = 0;
  private readonly kept = new ColumnList();
  private readonly keys = new Growing(Int32Array);
  private readonly columnStarts = new Growing(Int32Array);
  private readonly changes: SparseSums;
  /** The units of the previous pool that are still to come. */
  private next = 0;
  private end = 0;

  constructor(
    private readonly terms: PoolTerms,
    private readonly typical: Float64Array,
  ) {
    this.goal = terms.prices.length;
    [this.added, this.changes] = [0, 1].map(() => new SparseSums(this.goal + 1));
    this.committing = { added: this.changes, flip: (offer) => void (terms.base[offer] ^= 1) };
  }

  startPart(part: number): void {
    const { previous } = this.terms;
    this.next = previous ? previous.partStarts[part] : 0;
    this.end = previous ? previous.partStarts[part + 1] : 0;
    this.kept.clear();
    this.changes.clear();
    this.keys.length = 0;
    this.columnStarts.length = 1;
  }

  /** Its unit in the previous pool, or -1. Keys must come in rising order. */
  previousUnit(key: number): number {
    return this.next < this.end && this.terms.previous?.keys[this.next] === key ? this.next : -1;
  }

  /** Starts a unit with its earlier columns, or else with the base plan's own set if that is allowed. */
  startUnit(key: number, allowsBase: boolean): void {
    const { drafts } = this;
    const { previous } = this.terms;
    const unit = this.previousUnit(key);
    drafts.clear();
    if (!previous || unit < 0) return allowsBase ? drafts.endColumn(0, 1) : undefined;
    this.next++;
    const { entryStarts, flipStarts } = previous;
    for (
      let column = previous.columnStarts[unit];
      column < previous.columnStarts[unit + 1];
      column++
    ) {
      for (let at = entryStarts[column]; at < entryStarts[column + 1]; at++)
        drafts.addEntry(previous.rows[at], previous.values[at]);
      for (let at = flipStarts[column]; at < flipStarts[column + 1]; at++)
        drafts.flips.push(previous.flips[at]);
      drafts.endColumn(previous.gains[column], previous.weights[column]);
    }
  }

  flip(offer: number): void {
    this.drafts.flips.push(offer);
  }

  endColumn(): void {
    const { added, drafts, goal } = this;
    for (let at = 0; at < added.count; at++) {
      const row = added.touched[at];
      if (row !== goal && Math.abs(added.sums[row]) > CANCELLED * this.typical[row])
        drafts.addEntry(row, added.sums[row]);
    }
    drafts.endColumn(added.sums[goal], 0);
    added.clear();
  }

  /** A unit that is left with one column goes into the base plan. */
  endUnit(key: number): void {
    const { drafts, kept, order } = this;
    if (drafts.count === 0) return;
    this.select();
    if (this.selected === 1) return this.commit(order[0]);
    const entryStarts = drafts.entryStarts.items;
    const flipStarts = drafts.flipStarts.items;
    for (let place = 0; place < this.selected; place++) {
      const column = order[place];
      for (let at = entryStarts[column]; at < entryStarts[column + 1]; at++)
        kept.addEntry(drafts.rows.items[at], drafts.values.items[at]);
      for (let at = flipStarts[column]; at < flipStarts[column + 1]; at++)
        kept.flips.push(drafts.flips.items[at]);
      kept.endColumn(drafts.gains.items[column], drafts.weights.items[column]);
    }
    this.keys.push(key);
    this.columnStarts.push(kept.count);
  }

  endPart(): PoolPart {
    const { kept, changes } = this;
    const changedRows = changes.touched.slice(0, changes.count);
    const amounts = new Float64Array(changedRows.length);
    for (let at = 0; at < amounts.length; at++) amounts[at] = changes.sums[changedRows[at]];
    return {
      keys: this.keys.copy(),
      columnStarts: this.columnStarts.copy(),
      ...kept.copy(),
      changedRows,
      changes: amounts,
    };
  }

  /** Leaves in `order` the best column, those in use, and the nearest others that differ from them. */
  private select(): void {
    const { drafts, scores, signatures, order } = this;
    const weights = drafts.weights.items;
    this.rank();
    let count = 0;
    let total = 0;
    for (let at = 0; at < drafts.count; at++) {
      const column = order[at];
      total += weights[column];
      let twin = 0;
      while (twin < count && Math.abs(signatures[order[twin]] - signatures[column]) > 1e-11) twin++;
      if (twin < count) weights[order[twin]] += weights[column];
      else if (
        count === 0 ||
        weights[column] > 0 ||
        (count < POOL.mostColumns &&
          scores[order[0]] - scores[column] < this.reachOf(column, order[0]))
      )
        order[count++] = column;
    }
    this.selected = count;
    if (total === 0) weights[order[0]] = 1;
  }

  /** By falling priced gain. Columns that add the same to every row get the same signature. */
  private rank(): void {
    const { drafts, scores, signatures, order, typical } = this;
    const { prices } = this.terms;
    const starts = drafts.entryStarts.items;
    const rows = drafts.rows.items;
    const values = drafts.values.items;
    for (let column = 0; column < drafts.count; column++) {
      let score = drafts.gains.items[column];
      let signature = 0;
      for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
        const row = rows[entry];
        score -= prices[row] * values[entry];
        signature += (values[entry] / typical[row]) * scatter(row);
      }
      scores[column] = score;
      signatures[column] = signature;
      let at = column;
      for (; at > 0 && scores[order[at - 1]] < score; at--) order[at] = order[at - 1];
      order[at] = column;
    }
  }

  /** The most that a column can gain on another while the prices stay within their radii. */
  private reachOf(column: number, other: number): number {
    const { added, drafts } = this;
    const starts = drafts.entryStarts.items;
    const rows = drafts.rows.items;
    const values = drafts.values.items;
    for (let entry = starts[column]; entry < starts[column + 1]; entry++)
      added.add(rows[entry], values[entry]);
    for (let entry = starts[other]; entry < starts[other + 1]; entry++)
      added.add(rows[entry], -values[entry]);
    let reach = 0;
    for (let at = 0; at < added.count; at++)
      reach += this.terms.radii[added.touched[at]] * Math.abs(added.sums[added.touched[at]]);
    added.clear();
    return reach;
  }

  private commit(column: number): void {
    const { drafts, changes } = this;
    const entryStarts = drafts.entryStarts.items;
    const flipStarts = drafts.flipStarts.items;
    for (let at = entryStarts[column]; at < entryStarts[column + 1]; at++)
      changes.add(drafts.rows.items[at], drafts.values.items[at]);
    changes.add(this.goal, drafts.gains.items[column]);
    for (let at = flipStarts[column]; at < flipStarts[column + 1]; at++)
      this.terms.base[drafts.flips.items[at]] ^= 1;
  }
}

/** A number from 1 to 2 that looks random. */
export function scatter(row: number): number {
  const mixed = Math.imul(row + 1, 0x9e3779b1);
  return 1 + (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 0) / 2 ** 32;
}
