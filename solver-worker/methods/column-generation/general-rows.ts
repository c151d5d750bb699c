// A member's rows that fit no counter: minimums, averages, "only with", decimals and soft limits.
import { GENERAL_HEAD, GENERAL_ROW, LIMIT, ONLY_GROWS, SHORTFALL } from './block-code';

/** With fewer candidates, the search is quicker than a sharper bound. */
const LEAST_CANDIDATES_TO_PRICE = 6;

/** Keeps the rows' loads at each depth of a search. */
export class GeneralRows {
  /** 0 for a member without any. */
  count = 0;
  /** Set by `leastPenalty`: the fewest further offers that can meet the hard rows. */
  need = 0;
  private cells: Float64Array = new Float64Array();
  private rows = 0;
  private penalties = 0;
  private shortfallCount = 0;
  private starts = 0;
  private ofItem = 0;
  private loads = new Float64Array(1024);
  private readonly relief: number[] = [];
  private readonly largestRelief: number[] = [];
  private readonly missed: number[] = [];

  /** `start` is -1 for a member without any. Items count from `first`. */
  open(cells: Float64Array, start: number, first: number, size: number): void {
    this.count = start < 0 ? 0 : cells[start];
    if (this.count === 0) return;
    this.cells = cells;
    this.shortfallCount = cells[start + 1];
    this.rows = start + GENERAL_HEAD;
    this.penalties = this.rows + GENERAL_ROW * this.count;
    this.starts = this.penalties + this.shortfallCount;
    this.ofItem = this.starts - first;
    if (this.loads.length < (size + 2) * this.count) this.loads = new Float64Array(2 * (size + 2) * this.count);
    this.loads.fill(0, 0, this.count);
  }

  /** Whether the item can make up for others, and so be worth taking at a loss. */
  relieves(item: number): boolean {
    const { cells, ofItem, starts } = this;
    for (let at = starts + cells[ofItem + item]; at < starts + cells[ofItem + item + 1]; at += 2) {
      if (cells[at + 1] < 0) return true;
    }
    return false;
  }

  /** False if it breaks a hard row that no later offer can mend. */
  admits(item: number, depth: number): boolean {
    const { cells, ofItem, starts, loads, count } = this;
    for (let at = starts + cells[ofItem + item]; at < starts + cells[ofItem + item + 1]; at += 2) {
      const row = this.rows + GENERAL_ROW * cells[at];
      const isFinal = cells[row + ONLY_GROWS] === 1 && cells[row + SHORTFALL] < 0;
      if (isFinal && loads[depth * count + cells[at]] + cells[at + 1] > cells[row + LIMIT]) return false;
    }
    return true;
  }

  /** Makes the next depth's loads. */
  take(item: number, depth: number): void {
    const { cells, ofItem, starts, loads, count } = this;
    const next = (depth + 1) * count;
    for (let row = 0; row < count; row++) loads[next + row] = loads[next - count + row];
    for (let at = starts + cells[ofItem + item]; at < starts + cells[ofItem + item + 1]; at += 2) {
      loads[next + cells[at]] += cells[at + 1];
    }
  }

  /** What the member pays at least if it may still take `list[from..to]`; infinite if a hard row fails. */
  leastPenalty(depth: number, list: Int32Array, from: number, to: number): number {
    const { cells, ofItem, starts, loads, count, relief, largestRelief, missed } = this;
    for (let row = 0; row < count; row++) relief[row] = largestRelief[row] = 0;
    for (let place = from; place < to; place++) {
      const item = list[place];
      for (let at = starts + cells[ofItem + item]; at < starts + cells[ofItem + item + 1]; at += 2) {
        if (cells[at + 1] >= 0) continue;
        relief[cells[at]] -= cells[at + 1];
        largestRelief[cells[at]] = Math.max(largestRelief[cells[at]], -cells[at + 1]);
      }
    }
    for (let shortfall = 0; shortfall < this.shortfallCount; shortfall++) missed[shortfall] = 0;
    this.need = 0;
    for (let row = 0, at = this.rows; row < count; row++, at += GENERAL_ROW) {
      const excess = loads[depth * count + row] - cells[at + LIMIT];
      if (excess <= 0) continue;
      const shortfall = cells[at + SHORTFALL];
      if (shortfall >= 0) missed[shortfall] = Math.max(missed[shortfall], excess - relief[row]);
      else if (excess > relief[row]) return Infinity;
      else this.need = Math.max(this.need, Math.ceil(excess / largestRelief[row] - 1e-9));
    }
    let penalty = 0;
    for (let shortfall = 0; shortfall < this.shortfallCount; shortfall++) {
      penalty += missed[shortfall] * cells[this.penalties + shortfall];
    }
    return penalty;
  }

  /**
   * Bounds what `list[from..to]` can add, less the member's penalties, by putting a price on one
   * growing row at a time: that of the first candidate that no longer fits.
   */
  pricedBound(depth: number, list: Int32Array, from: number, to: number, margins: Float64Array): number {
    const { cells, count } = this;
    let lowest = Infinity;
    for (let row = 0; row < count && to - from >= LEAST_CANDIDATES_TO_PRICE; row++) {
      const at = this.rows + GENERAL_ROW * row;
      const shortfall = cells[at + SHORTFALL];
      if (cells[at + ONLY_GROWS] === 0) continue;
      const room = cells[at + LIMIT] - this.loads[depth * count + row];
      let price = 0;
      for (let place = from, used = 0; place < to && price === 0 && margins[list[place]] > 0; place++) {
        const value = this.valueIn(row, list[place]);
        if (value > 0 && (used += value) > room) price = margins[list[place]] / value;
      }
      if (shortfall >= 0) price = Math.min(price, cells[this.penalties + shortfall]);
      let bound = price * room;
      for (let place = from; place < to; place++) {
        bound += Math.max(0, margins[list[place]] - price * this.valueIn(row, list[place]));
      }
      lowest = Math.min(lowest, bound);
    }
    return lowest;
  }

  /** Sets part of a row aside for other members. */
  reserve(row: number, amount: number): void {
    this.loads[row] = amount;
  }

  valueIn(row: number, item: number): number {
    const { cells, ofItem, starts } = this;
    for (let at = starts + cells[ofItem + item]; at < starts + cells[ofItem + item + 1]; at += 2) {
      if (cells[at] === row) return cells[at + 1];
    }
    return 0;
  }
}
